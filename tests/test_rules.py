"""Each rule of the verdicts, on made-up data in which its claim is true, undecided and false."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from ktdmoea.report.claims import judging, stated
from ktdmoea.report.claims.rules import FAILS, HOLDS, OPEN, PARTLY, Rules, TooFew, judge_parts, judge_relations
from ktdmoea.report.evidence.closeness import is_close
from ktdmoea.report.figures.ranks import tied_groups
from ktdmoea.report.supplement import authors

RULES = Rules(alpha=0.05, tolerance=1e-4)
INDEX = pd.MultiIndex.from_product([[f"P{i}" for i in range(13)], [5, 200], range(12)], names=["problem", "tau", "run"])
BOTH_WAYS = pytest.mark.parametrize(("gain", "verdict"), [(0.1, HOLDS), (0, OPEN), (-0.1, FAILS)])


def scores(**levels):
    """Each algorithm at its level. All share one noise, so that equal levels tie."""
    noise = np.random.default_rng(0).normal(0, 0.01, len(INDEX))
    return pd.DataFrame({name: level + noise for name, level in levels.items()}, INDEX)


def runs(level):
    return pd.Series(level + np.linspace(-0.01, 0.01, 31))


def test_every_claim_has_a_rule_and_a_question():
    assert sorted(stated.NUMBERED) == list(range(1, len(stated.CLAIMS) + 1))
    assert all(callable(getattr(judging.Judge, claim.rule)) for claim in stated.CLAIMS)
    assert all((c.answers or c.section).startswith(sum(stated.QUESTIONS.values(), ())) for c in stated.CLAIMS)


def test_partly_needs_a_true_part():
    assert [judge_parts(p) for p in ([1, 1], [1, -1], [0, 0], [0, -1])] == [HOLDS, PARTLY, OPEN, FAILS]
    assert judge_relations([1], [0]) == judge_relations([1, -1], [0, -1]) == OPEN


@BOTH_WAYS
def test_ranked_claims(gain, verdict):
    assert RULES.ranked(RULES.ranking(scores(a=0, b=gain)), "b", {"a": 1}).verdict == verdict
    assert RULES.ranked(RULES.ranking(scores(a=0, b=-gain), "GD"), "b", {"a": 1}).verdict == verdict
    assert RULES.leads_in_each({"τ": RULES.ranking(scores(a=0, z=-1, KTDMOEA=gain))}).verdict == verdict
    assert RULES.all_lead(RULES.ranking(scores(a=0, b=gain, c=gain)), ["b", "c"]).verdict == verdict
    assert RULES.quicker(RULES.ranking(scores(a=1, KTDMOEA=1 - gain), "seconds"), ["a"], 1).verdict == verdict
    assert RULES.quicker(RULES.ranking(scores(a=1, KTDMOEA=1 + gain), "seconds"), ["a"], -1).verdict == verdict


def test_noise_does_not_decide_a_rank():
    assert RULES.ranked(RULES.ranking(scores(a=0, b=-5e-10)), "b", {"a": 0}).verdict == HOLDS


@BOTH_WAYS
def test_claims_on_pictures(gain, verdict):
    assert RULES.most_runs({"F2": runs(0.8 + gain) >= 0.8}, "cover").verdict == verdict
    assert RULES.below_control({"WFG4": runs(0.6 - gain)}, runs(0.6)).verdict == verdict  # 0: as bare as the control
    assert RULES.improves({"F2": runs(gain), "A": runs(gain), "B": runs(-1)}, ["A", "B"], "GD").verdict == verdict


@BOTH_WAYS
def test_diversity_and_convergence_on_most_problems(gain, verdict):
    both = pd.concat({"MS": scores(DTAEA=0, KTDMOEA=gain), "GD": scores(DTAEA=0, KTDMOEA=0)}, axis=1)
    assert RULES.most_problems(both, "MS", "GD").verdict == verdict
    both["GD", "KTDMOEA"] += 1
    assert RULES.most_problems(both, "MS", "GD").verdict == FAILS


@BOTH_WAYS
def test_the_gain_under_fast_change(gain, verdict):
    gains = pd.DataFrame({5: 0.2 + gain * np.linspace(1, 1.5, 13), 200: 0.2})
    assert RULES.fast_change({"2-7-2": gains}).verdict == verdict
    assert RULES.fast_change({"2-7-2": gains - 1}).verdict != HOLDS  # a smaller loss is no gain


@BOTH_WAYS
def test_losses_under_slow_change_in_one_sequence_only(gain, verdict):
    up = scores(DTAEA=gain, KTDMOEA=0)
    assert RULES.slow_change(up, scores(DTAEA=0, KTDMOEA=0)).verdict == verdict
    assert RULES.slow_change(up, scores(DTAEA=1, KTDMOEA=0)).verdict == FAILS  # a broken KTDMOEA loses in both


@BOTH_WAYS
def test_a_concession(gain, verdict):
    one_problem = scores(DTAEA=gain, KTDMOEA=0).loc[["P0"]]
    assert RULES.loses({"2-7-2": one_problem}).verdict == verdict


def test_a_rule_that_could_never_pass_gives_no_verdict():
    three = runs(1)[:3]
    for rule in (lambda: RULES.most_runs({"F2": three > 0}, "cover"), lambda: RULES.below_control({"A": three}, three)):
        with pytest.raises(TooFew, match="3 runs are too few"):
            rule()


@BOTH_WAYS
def test_hv_over_the_generations(gain, verdict):
    assert RULES.highest_in_each({"F1": scores(a=0, z=-1, KTDMOEA=gain)[:31]}).verdict == verdict


def test_no_difference():
    assert RULES.no_difference(RULES.ranking(scores(a=0, b=0, z=-1)), ["a", "b"]).verdict == HOLDS
    assert RULES.no_difference(RULES.ranking(scores(a=0, b=1, z=-1)), ["a", "b"]).verdict == FAILS


@pytest.mark.parametrize(("wins", "close"), [(55, False), (59, True), (61, True), (65, False)])
def test_a_result_near_the_threshold_is_close(wins, close):
    table = pd.DataFrame({"a": np.where(np.arange(100) < wins, 1, -1), "b": 0})  # a sign test, with z = (wins - 50) / 5
    assert is_close(RULES.ranking(table), "a", "b") == close


def test_overlapping_groups_of_ranks_stay_apart():
    ranks = pd.Series({"a": 1.0, "b": 1.4, "c": 1.8, "d": 3.0, "e": 3.0, "f": 5.0})
    ranking = SimpleNamespace(mean_ranks=ranks, relation=lambda a, b: abs(ranks[a] - ranks[b]) > 0.5)
    assert tied_groups(ranking) == [(1.0, 1.4), (1.4, 1.8), (3.0, 3.0)]


@pytest.mark.parametrize(("metric", "number"), [("HV", 22), ("GD", 23)])
@pytest.mark.parametrize(
    ("lead", "mark", "verdict"),
    [(1, 0, HOLDS), (0, 0, "cannot tell"), (-1, 0, FAILS), (0, 1, HOLDS), (0, -1, FAILS), (1, -1, HOLDS)],
)
def test_means_that_print_alike_decide_nothing_but_their_marks_do(metric, number, lead, mark, verdict, monkeypatch):
    leads = {"KTDMOEA": lead, "DTAEA": 0} | dict.fromkeys(("NSGA-II", "DNSGA-II", "MOEA/D", "MOEA/D-KF"), -300)
    rows = pd.DataFrame(product(range(99), leads), columns=["change", "algorithm"])
    rows["mean"] = 0.5 + rows.algorithm.map(leads) / (1000 if metric == "HV" else -1000)
    rows["mark"] = mark * (rows.algorithm == "DTAEA")
    rows = rows.assign(sequence="2-7-2", moment="last", metric=metric, problem="F2", tau=5)
    monkeypatch.setattr(authors, "FOR_MEANS", {number: stated.CLAIMS[number - 1]})
    monkeypatch.setattr(authors, "FOR_MARKS", {})
    paper = SimpleNamespace(alpha=0.05, cache={}, problems=["F2"], lacks=None)
    assert authors.verdicts(paper, rows) == {number: verdict}


@pytest.mark.parametrize(
    ("marks", "verdict"), [([-1, -1, -1, 1], HOLDS), ([-1, -1, 0, 0], OPEN), ([1, 1, 1, 0], FAILS)]
)
def test_a_concession_is_judged_by_the_authors_marks_alone(marks, verdict, monkeypatch):
    sequences = [(12, "2-7-2"), (15, "7-2-7")]
    rows = [
        {"table": table, "sequence": sequence, "tau": tau, "algorithm": name, "mark": mark * (name == "DTAEA")}
        for (table, sequence), name in product(sequences, ["DTAEA", "KTDMOEA"])
        for tau, mark in zip([5, 25, 50, 200], marks, strict=True)
    ]
    tables = pd.DataFrame(rows).assign(moment="last", metric="HV", problem="F4", change="all", mean=0.5)
    monkeypatch.setattr(authors, "FOR_MARKS", {47: stated.CLAIMS[46]})
    paper = SimpleNamespace(alpha=0.05, cache={}, problems=["F4"], lacks=None)
    assert authors.by_marks(paper, tables)[47].verdict == verdict
