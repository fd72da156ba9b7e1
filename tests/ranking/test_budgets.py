"""The warning on unequal settings, and the note on unequal numbers of evaluations."""

import warnings
from itertools import product

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.ranking.budgets import unequal_budgets, unequal_settings
from tests.helpers.paths import ROOT
from tests.helpers.scores import made_up, study

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.mark.parametrize("other", [{"pop_size": 20}, {"warmup": 200}, {"pop_size": 20, "equal_evaluations": True}])
def test_joined_studies_with_other_settings_get_a_warning(other, tmp_path):
    scores = pd.concat([study(tmp_path / "a", "KTDMOEA"), study(tmp_path / "b", "NSGA-II", **other)])
    for use in (kt.rank, kt.score_table):
        with pytest.warns(UserWarning, match="settings seem to differ.*load_results"):
            use(scores)


@pytest.mark.parametrize(
    ("equal", "warmup", "sequence"), list(product([False, True], [0, 9], ["2,3", "2-3-2", "4,2,4"]))
)
def test_one_study_gets_no_warning(equal, warmup, sequence, tmp_path):
    costly = kt.Algorithm("Costly", "archive", kt.Sieve(budget_size=300))
    algorithms = ["KTDMOEA", "DTAEA", "DTAEAv1", "NSGA-II", "MOEA/D-KF", "LEC", "Sieve", "Sieve-HV", costly]
    with warnings.catch_warnings(action="ignore"):  # of an HV of 0
        scores = study(tmp_path, algorithms, "F2", sequence, [1, 5, 9], equal_evaluations=equal, warmup=warmup)
    for pair in product(scores.algorithm.unique(), ["NSGA-II", "DTAEA"]):
        assert not unequal_settings(scores[scores.algorithm.isin(pair)])
    for part in ("moment == 'last'", "change == change.max()", "run == 2"):
        kt.rank(scores.query(part))


def test_a_constrained_problem_gets_no_warning(tmp_path):
    problem = kt.Problem.from_function(
        lambda X, m: X[:, :m], 0, [1] * 40, reference=2, constraints=lambda X, m: 0.5 - X[:, 0]
    )
    kt.rank(study(tmp_path, ["KTDMOEA", "DTAEA", "MOEA/D", "Sieve-HV"], problem, "2,6,2"))


@pytest.mark.parametrize("folder", sorted({p.parent for p in ROOT.glob("results/**/*.parquet")}), ids=lambda p: p.name)
def test_no_stored_study_gets_a_warning(folder):
    assert not unequal_settings(kt.load_results(folder))


def with_costs(per_change, taus=(25,)):
    """After a warm-up of 5,000, a response costs Elm `per_change[tau]` and the others 100. A search costs 400."""
    scores = made_up(taus=taus)
    response = scores.tau.map(per_change).where(scores.algorithm == "Elm", 100)
    return scores.assign(evaluations=5000 + scores.change * (response + 400) - 400 * (scores.moment == "first"))


def test_unequal_budgets_are_stated_beside_the_ranks_and_the_marks(tmp_path, monkeypatch, capsys):
    scores = with_costs({25: 400}).query("problem == 'P'")  # the first score is at 5,100; Elm ends at 6,600
    wanted = "unequal numbers of evaluations. Per run, from the first score on: Elm 1,500; Fir 900; Oak 900."
    table = kt.score_table(scores, against="Elm")
    assert all(wanted in text for text in (str(kt.rank(scores)), str(table), table._repr_html_()))
    monkeypatch.setattr("ktdmoea.commands.folders.shared_runs", lambda *_: (scores, []))
    assert main(["rank", str(tmp_path)]) == 0
    assert f"note: The algorithms spent {wanted}" in (said := capsys.readouterr().out) and "warning" not in said
    assert main(["rank", str(tmp_path), "--out", str(tmp_path)]) == 0
    assert [wanted in path.read_text() for path in tmp_path.glob("*.tex")] == [True] * 4


def test_a_case_with_equal_budgets_does_not_hide_one_without():
    scores = with_costs({5: 400, 25: 100}, taus=(5, 25))
    assert "most of all on P, 2-3-2, tau 5. Per run, from the first score on: Elm 1,500;" in kt.rank(scores).budgets


@pytest.mark.parametrize(("part", "spent"), [("change == 1", "Elm 700; Fir 400"), ("moment == 'last'", "Elm 1,100")])
def test_budgets_are_stated_for_a_part_of_the_scores(part, spent):
    assert spent in kt.rank(with_costs({25: 400}).query(part)).budgets


def test_budgets_within_a_tenth_get_no_note():
    assert "evaluations" not in str(kt.rank(with_costs({25: 140})))  # 980 against 900
    assert "evaluations" in str(kt.rank(with_costs({25: 150})))
    assert not kt.rank(with_costs({25: 140}).query("change == 2 and moment == 'last'")).budgets


@pytest.mark.parametrize("equal", [False, True])
def test_equal_evaluations_end_the_note(equal, tmp_path):
    scores = study(tmp_path, ["Sieve", "NSGA-II"], taus=25, equal_evaluations=equal)
    assert bool(unequal_budgets(scores)) != equal
