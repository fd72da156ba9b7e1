"""The WFG problems where optproblems has no equal: an unpaired variable, and WFG1 without its bias."""

import numpy as np
import pytest

import ktdmoea as kt
from tests.helpers.peers import peer


@pytest.mark.parametrize("name", ["WFG2", "WFG3"])
def test_an_unpaired_distance_variable_is_a_term_of_its_own(name):
    # The mean has five terms. A variable at 0 has y = 1, and a pair of them has the value 2/3.
    problem = kt.get_problem(name)
    X = np.column_stack([np.linspace(0, 1, 7), np.full((7, 9), 0.35)]) * problem.upper
    on_front = peer(name, X[:, :9], 2)
    np.testing.assert_allclose(problem.evaluate(X, 2), on_front, atol=1e-9)
    X[:, 9] = 0
    np.testing.assert_allclose(problem.evaluate(X, 2), on_front + 1 / 5, atol=1e-9)
    X[:, 1:3] = 0
    np.testing.assert_allclose(problem.evaluate(X, 2), on_front + (1 + 2 / 3) / 5, atol=1e-9)


def test_wfg1_without_its_bias_is_wfg1_at_the_matching_positions():
    problem = kt.get_problem("WFG1-unbiased")
    X = np.column_stack([np.random.default_rng(0).uniform(0.7, 1, (20, 2)), np.ones((20, 8))])  # the distance is 1
    biased = np.column_stack([X[:, :2] ** 50, X[:, 2:]])
    np.testing.assert_allclose(
        problem.evaluate(X * problem.upper, 3), peer("WFG1", biased * problem.upper, 3), atol=1e-9
    )
    assert (problem.front(3) == kt.get_problem("WFG1").front(3)).all()
