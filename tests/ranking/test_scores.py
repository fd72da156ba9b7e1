"""A study's scores: their settings, their metrics and their types."""

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from tests.helpers.scores import made_up

SCORES = made_up()


@pytest.mark.parametrize("use", [kt.rank, kt.score_table])
def test_scores_with_other_settings_are_refused(use, rank):
    mixed = SCORES.assign(settings=SCORES.algorithm.map({"Oak": "n_var 10", "Elm": "n_var 30"}))
    with pytest.raises(ValueError, match="P, 2-3-2 were made with different settings .'n_var 10' and 'n_var 30'"):
        use(mixed)
    status, said = rank(mixed.to_csv())
    assert status == 2 and "different settings ('n_var 10' and 'n_var 30')" in said


def test_settings_may_differ_between_problems_or_be_unknown_and_other_text_does_not_matter(rank):
    scores = SCORES.assign(settings=SCORES.problem.mask(SCORES.algorithm == "Fir"), version=SCORES.algorithm)
    scores["after"] = scores.change.map({1: "rise", 2: "fall"})
    assert str(kt.rank(scores)) == str(kt.rank(SCORES)) and str(kt.rank(SCORES)) in rank(scores.to_csv())[1]
    assert kt.rank(scores, by=["problem", "after"]).table.loc[("P", "rise"), "Elm"] == pytest.approx(0.6)
    with pytest.raises(ValueError, match="incomplete"):
        kt.rank(scores, by=["problem", "version"])


def test_any_metric_of_a_study_is_ranked_by_its_direction(tmp_path, monkeypatch, capsys):
    scores = SCORES.assign(**{"IGD": SCORES.HV, "IGD+": 1 - SCORES.HV, "odd": SCORES.HV}).query("problem == 'P'")
    monkeypatch.setattr("ktdmoea.commands.folders.shared_runs", lambda *_: (scores, []))
    for metric, best in (("IGD", "Oak"), ("IGD+", "Elm")):
        assert kt.rank(scores, metric).mean_ranks[best] == 1 and f"{best} is" in kt.score_table(scores, metric).tests
        assert main(["rank", str(tmp_path), "--metric", metric.lower()]) == 0
        assert f"{metric}: {kt.rank(scores, metric)}" in capsys.readouterr().out
    assert main(["rank", str(tmp_path), "--metric", "odd"]) == 2 and "--better" in capsys.readouterr().err


@pytest.mark.parametrize(
    "convert",
    [
        pd.DataFrame.convert_dtypes,
        lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
        lambda frame: frame.astype({"algorithm": "category", "problem": "category"}),
    ],
    ids=["nullable", "Arrow", "categorical"],
)
def test_other_types_give_the_same_answer(convert):
    study = SCORES.assign(evaluations=SCORES.change * SCORES.algorithm.map({"Oak": 9, "Elm": 20, "Fir": 9}))
    table = study.query("moment == 'last'")[["algorithm", "problem", "run", "change", "HV"]]
    for use, frame in ((kt.rank, study), (kt.score_table, study), (kt.rank, table)):
        assert str(use(convert(frame).query("algorithm != 'Fir'"))) == str(use(frame.query("algorithm != 'Fir'")))
        with pytest.raises(ValueError, match="incomplete"):
            use(convert(frame.assign(HV=frame.HV.mask(frame.index == 1))))


def test_a_study_without_igd_is_told_how_to_record_it():
    with pytest.raises(ValueError, match='measure="IGD"'):
        kt.rank(SCORES, "igd")
