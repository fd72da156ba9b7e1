"""The true fronts, against closed forms and optproblems."""

import moocore
import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.operators.dominance import dominated_by
from tests.helpers.peers import peer


@pytest.mark.parametrize(
    ("name", "exact"),
    [("F1", 31 / 32), ("F2", 1 - np.pi / 16), ("WFG3", 11 / 15), ("WFG4", 1 - 2 * np.pi / 15)],
)
def test_fronts_have_their_closed_form_hypervolume(name, exact):
    problem = kt.get_problem(name)
    assert kt.hypervolume(problem.front(2), problem.reference(2)) == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize("n_obj", [2, 3, 5, 7])
@pytest.mark.parametrize("name", ["WFG1", "WFG2"])
def test_convex_fronts_are_non_dominated_and_reach_every_extreme(name, n_obj):
    front = kt.get_problem(name).front(n_obj)
    assert len(front) > 4000 and moocore.is_nondominated(front, keep_weakly=True).mean() > 0.999
    assert front.max(axis=0) == pytest.approx(2 * np.arange(1, n_obj + 1))
    assert front.min(axis=0) == pytest.approx(0, abs=1e-9)


def test_wfg2s_front_is_the_non_dominated_part_of_the_peers_optimal_points():
    problem = kt.get_problem("WFG2", n_var=6)
    X = np.column_stack([np.random.default_rng(0).random((6000, 2)), np.full((6000, 4), 0.35)]) * problem.upper
    best = moocore.filter_dominated(peer("WFG2", X, 3))
    assert not dominated_by(problem.front(3), best + 1e-6).any()
    assert kt.generational_distance(best, problem.front(3)) < 0.05
    assert kt.generational_distance(problem.front(3), best) < 0.1
