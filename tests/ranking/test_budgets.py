"""The note on unequal numbers of evaluations."""

import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.ranking.budgets import unequal_budgets
from tests.helpers.scores import made_up, study

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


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


def test_the_note_gives_the_mean_over_the_runs():
    scores = with_costs({25: 400}).query("problem == 'P'")
    scores.loc[(scores.algorithm == "Elm") & (scores.run == 5) & (scores.change == 2), "evaluations"] += 500
    assert "Elm 1,600;" in unequal_budgets(scores)  # four runs of 1,500 and one of 2,000


def test_budgets_within_a_tenth_get_no_note():
    assert "evaluations" not in str(kt.rank(with_costs({25: 140})))  # 980 against 900
    assert "evaluations" in str(kt.rank(with_costs({25: 150})))
    assert not kt.rank(with_costs({25: 140}).query("change == 2 and moment == 'last'")).budgets


@pytest.mark.parametrize("equal", [False, True])
def test_equal_evaluations_end_the_note(equal, tmp_path):
    scores = study(tmp_path, ["Sieve", "NSGA-II"], taus=25, equal_evaluations=equal)
    assert bool(unequal_budgets(scores)) != equal
