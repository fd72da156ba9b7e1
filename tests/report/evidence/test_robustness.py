"""The main findings under other choices, on tiny tables worked by hand."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import ktdmoea as kt
from report.evidence import robustness
from report.runs import FULL_SIZE

SEQUENCE = "2-3-2"  # change 1 is an addition, and change 2 a removal
AGAINST_FOUR = robustness.Finding("first", robustness.KINDS, "HV", robustness.OTHERS)


@pytest.mark.parametrize(("size", "is_usual"), [({"runs": 5}, True), ({"n_var": 24}, False), ({"pop_size": 60}, False)])
def test_choices_are_called_usual_only_at_the_usual_sizes(size, is_usual):
    paper = SimpleNamespace(extent=FULL_SIZE._replace(**size))
    assert ("usual" in robustness.baseline_name(paper)) == is_usual


def paper_with(rows):
    """A notebook whose results are these rows, in any sequence and subfolder."""

    def scores(algorithms, sequence, taus, part):
        return rows[rows.algorithm.isin(algorithms)].assign(sequence=sequence)

    return SimpleNamespace(scores=scores, cache={}, alpha=0.05, lacks=lambda part: False, extent=FULL_SIZE)


def on_eight_problems(scores):
    """Each algorithm has one score, or one for each problem. It holds for HV and GD, straight after both changes."""
    rows = [
        {"algorithm": name, "problem": problem, "change": change, "moment": "first", "HV": score, "GD": score}
        for (name, own), change in product(scores.items(), [1, 2])
        for problem, score in enumerate(np.broadcast_to(own, 8))
    ]
    return paper_with(pd.DataFrame(rows))


@pytest.mark.parametrize("rival", robustness.OTHERS)
@pytest.mark.parametrize(
    ("scores", "mean", "wins", "losses", "p", "relation"),
    [
        ([0.6] * 8, -0.1, 0, 8, 2 / 2**8, -1),
        ([0.4] * 4 + [0.6] * 4, 0, 4, 4, 1, 0),
        ([0.1] * 7 + [0.5], 0.35, 7, 0, 2 / 2**7, 1),  # the largest mean, but the fewest wins
    ],
    ids=["behind", "level", "ahead"],
)
def test_the_lead_is_that_over_the_worst_rival(rival, scores, mean, wins, losses, p, relation):
    """KTDMOEA is 0.2 ahead of the other three on every problem."""
    paper = on_eight_problems({"KTDMOEA": 0.5} | dict.fromkeys(robustness.OTHERS, 0.3) | {rival: scores})
    lead = robustness.lead(paper, AGAINST_FOUR, SEQUENCE)
    assert (lead.wins, lead.losses, lead.relation) == (wins, losses, relation)
    assert (lead.mean, lead.p) == pytest.approx((mean, p))


def test_a_lower_distance_is_a_lead():
    paper = on_eight_problems({"KTDMOEA": 0.2, "DTAEA": 0.5})
    lead = robustness.lead(paper, robustness.Finding("first", robustness.KINDS, "GD"), SEQUENCE)
    assert lead.relation == 1 and lead.mean == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("order", "outcome"),
    [
        ("KTDMOEA DTAEA NSGA-II DNSGA-II MOEA/D MOEA/D-KF", 1),  # DTAEA is not one of the four
        ("KTDMOEA MOEA/D DTAEA NSGA-II DNSGA-II MOEA/D-KF", 0),
        ("MOEA/D DTAEA KTDMOEA NSGA-II DNSGA-II MOEA/D-KF", -1),
    ],
    ids=["ahead", "level", "behind"],
)
@pytest.mark.parametrize(("metric", "step"), [("HV", -0.1), ("GD", 0.1)])
def test_the_outcome_by_ranks_is_that_against_the_worst_rival(metric, step, order, outcome):
    """All 16 blocks have this order. The critical difference is 2.85 * sqrt(42 / 96) = 1.89, so two places count."""
    paper = on_eight_problems({name: 0.5 + step * place for place, name in enumerate(order.split())})
    assert robustness.by_ranks(paper, AGAINST_FOUR._replace(metric=metric), SEQUENCE) == outcome


@pytest.mark.parametrize(
    ("moment", "kinds", "both_archives", "gap"),
    [
        ("first", ("additions",), False, 0.7 - 0.5),
        ("first", ("removals",), False, 0.3 - 0.4),
        ("first", robustness.KINDS, False, 0.5 - 0.45),
        ("last", ("additions",), False, 0.9 - 0.6),
        ("first", ("additions",), True, 0.7 - 0.75),
    ],
)
def test_a_gap_is_between_means_at_its_moment_and_kind_of_change(moment, kinds, both_archives, gap):
    rows = [
        ("KTDMOEA", 1, "first", 0.6),
        ("KTDMOEA", 1, "first", 0.8),
        ("KTDMOEA", 2, "first", 0.2),
        ("KTDMOEA", 2, "first", 0.4),
        ("KTDMOEA", 1, "last", 0.9),
        ("DTAEA", 1, "first", 0.5),
        ("DTAEA", 2, "first", 0.4),
        ("DTAEA", 1, "last", 0.6),
        ("DTAEA", 1, "first, both archives", 0.75),
    ]
    paper = paper_with(pd.DataFrame(rows, columns=["algorithm", "change", "moment", "HV"]).assign(problem="P"))
    finding = robustness.Finding(moment, kinds, "HV", both_archives=both_archives)
    assert robustness.gaps(paper, finding, SEQUENCE).DTAEA["P"] == pytest.approx(gap)


def test_a_choice_changes_one_thing_and_only_in_the_findings_that_it_concerns():
    spread = robustness.Finding("last", robustness.KINDS, "MS")
    changes = [{}, {"metric": "coverage"}, {"both_archives": True}, {"part": "choices-24"}]
    assert robustness.versions(spread) == [spread._replace(**change) for change in changes]


@pytest.mark.parametrize("n_obj", [2, 3, 6])
def test_the_old_pareto_set_lies_on_f2s_front_and_spans_it(n_obj):
    """F2's front is the unit sphere. With one more objective, the freed variable is 0.5, which is an angle of 45°."""
    problem, X = kt.get_problem("F2"), robustness.old_pareto_set(n_obj)
    F, after = problem.evaluate(X, n_obj), problem.evaluate(X, n_obj + 1)
    assert len(np.unique(X, axis=0)) == 300 and np.linalg.norm(F, axis=1) == pytest.approx(1)
    assert F.min(axis=0).max() < 0.01 and F.max(axis=0).min() > 0.95
    assert after == pytest.approx(np.column_stack([F[:, 0] / 2**0.5, F[:, 0] / 2**0.5, F[:, 1:]]))
