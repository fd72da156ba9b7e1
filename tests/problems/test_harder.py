"""Rotated problems, and fixed pools of objectives."""

import warnings

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.problems.harder import rotation
from tests.helpers.peers import peer, sample


def test_a_rotation_turns_every_vector_by_its_angle():
    R, v = rotation(10, 30), np.random.default_rng(1).normal(size=10)
    np.testing.assert_allclose(R @ R.T, np.eye(10), atol=1e-12)
    assert v @ R @ v / (v @ v) == pytest.approx(np.cos(np.pi / 6))


@pytest.mark.parametrize("angle", [0, 30])
def test_a_rotated_problem_is_the_peers_at_the_turned_point(angle):
    problem = kt.get_problem(f"wfg4-rot{angle}")
    X = sample(problem)
    turned = (0.5 + (X / problem.upper - 0.5) @ rotation(10, angle).T).clip(0, 1) * problem.upper
    np.testing.assert_allclose(problem.evaluate(X, 3), peer("WFG4", turned, 3), atol=1e-9)


@pytest.mark.parametrize(("name", "base"), [("Minus-DTLZ1", "F1"), ("Minus-DTLZ2-M6", "F2"), ("Minus-WFG4", "WFG4")])
def test_a_pool_keeps_its_objectives_and_their_true_ranges(name, base):
    problem = kt.get_problem(name)
    X, pool = sample(problem), problem.max_obj
    F = problem.evaluate(X, pool)
    assert problem.n_var == pool + 9 and (problem.ideal(pool) <= F).all()
    np.testing.assert_allclose(problem.evaluate(X, [4, 1]), -peer(base, X, pool)[:, [4, 1]], atol=1e-9)


def test_the_deepest_point_of_minus_dtlz1_is_its_ideal():
    problem, x = kt.get_problem("Minus-DTLZ1"), np.linspace(0, 0.1, 20001)
    X = np.column_stack([np.ones((len(x), 9)), np.tile(x[:, None], 10)])
    assert problem.evaluate(X, 2)[:, 0].min() == pytest.approx(problem.ideal(2)[0], rel=1e-6)
    with warnings.catch_warnings(action="error"):  # the rounding of that ideal is no cause for a warning
        assert 0 < kt.hypervolume(problem.evaluate(X, 2), problem.reference(2), ideal=problem.ideal(2)) <= 1
