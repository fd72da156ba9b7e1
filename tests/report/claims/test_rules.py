"""Each rule of the verdicts, on made-up data in which its claim is true, undecided and false."""

import numpy as np
import pandas as pd
import pytest

from report.claims.rules import FAILS, HOLDS, OPEN, PARTLY, Rules, TooFew, judge_cases, judge_parts, judge_relations

RULES = Rules(alpha=0.05, tolerance=1e-4)
INDEX = pd.MultiIndex.from_product([[f"P{i}" for i in range(13)], [5, 200], range(12)], names=["problem", "tau", "run"])
BOTH_WAYS = pytest.mark.parametrize(("gain", "verdict"), [(0.1, HOLDS), (0, OPEN), (-0.1, FAILS)])


def scores(**levels):
    """Each algorithm at its level. All share one noise, so that equal levels tie."""
    noise = np.random.default_rng(0).normal(0, 0.01, len(INDEX))
    return pd.DataFrame({name: level + noise for name, level in levels.items()}, INDEX)


def runs(level):
    return pd.Series(level + np.linspace(-0.01, 0.01, 31))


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


@pytest.mark.parametrize(
    ("claimed", "found", "verdict"),
    [
        ([1, 1], [1, 1], "holds"),
        ([1, 0], [1, 1], "holds"),
        ([1, -1], [1, -1], "holds"),
        ([1, 1], [1, 0], "partly"),
        ([1, 0], [1, -1], "does not hold"),
        ([1, 1], [0, -1], "does not hold"),
    ],
)
def test_the_rule_for_ranked_claims(claimed, found, verdict):
    assert judge_relations(claimed, found) == verdict


def test_the_rule_for_other_claims():
    assert [judge_cases(c) for c in ([1, 1], [1, 0], [0, 0])] == ["holds", "partly", "does not hold"]
