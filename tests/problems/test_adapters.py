"""Functions of one solution, and pymoo's problems. What the latter return is in test_from_pymoo.py."""

import math

import numpy as np
import pytest
from pymoo.problems import get_problem as pymoo_problem

import ktdmoea as kt
from tests.helpers.problems import Crates, corners, problem_of

SMALL = {"tau": 3, "pop_size": 12, "warmup": 3}


def test_a_pymoo_variable_without_a_bound_is_named():
    with pytest.raises(ValueError, match="variable 2 .* no finite bound in xu"):
        kt.Problem.from_pymoo(Crates(n_var=3, n_obj=3, xl=np.zeros(3), xu=np.array([1, 1, None])))


def test_a_function_of_one_solution():
    def one(x, n_obj):
        return [((x - corner) ** 2).sum() for corner in np.eye(3)[:n_obj]]

    pool = [lambda x, j=j: one(x, 3)[j] for j in range(3)]
    expected = kt.run("KTDMOEA", problem_of(corners), [2, 3], **SMALL).scores
    for problem in (
        problem_of(one, vectorised=False),
        kt.Problem.from_objectives(pool, 0, [1] * 3, reference=4, vectorized=False),
    ):
        assert kt.run("KTDMOEA", problem, [2, 3], **SMALL).scores.equals(expected)
    with pytest.raises(kt.EvaluationError, match="shape.*vectorised=False"):
        kt.Solver("KTDMOEA", problem_of(one))
    with pytest.raises(TypeError, match="vectorised=False"):
        kt.Solver("KTDMOEA", problem_of(lambda x, m: [math.sin(x[0]), 0]))


def test_pymoo_problems():
    family = kt.Problem.from_pymoo(lambda m: pymoo_problem("dtlz2", n_var=10, n_obj=m))
    pool, X = kt.Problem.from_pymoo(pymoo_problem("dtlz2", n_var=10, n_obj=4)), np.random.default_rng(0).random((5, 10))
    np.testing.assert_allclose(family.evaluate(X, 3), kt.get_problem("F2").evaluate(X, 3))
    np.testing.assert_allclose(pool.evaluate(X, [3, 0]), kt.get_problem("F2").evaluate(X, 4)[:, [3, 0]])
    with pytest.raises(ValueError, match="fixed n_var"):
        kt.run("KTDMOEA", kt.Problem.from_pymoo(lambda m: pymoo_problem("dtlz2", n_var=m + 9, n_obj=m)), warmup=10**9)


def test_constraints_on_a_pymoo_problem_may_take_one_solution():
    theirs = pymoo_problem("dtlz2", n_var=4, n_obj=3)
    problem = kt.Problem.from_pymoo(theirs, constraints=lambda x, m: x.sum() - 1, vectorised=False)
    assert problem.violation([[1, 1, 1, 1], [0, 0, 0, 0]], 3).tolist() == [3, 0]


def test_one_simulation_of_one_solution_serves_objectives_and_constraints():
    last = {}

    def objectives(x, n_obj):
        last["stress"] = 0.5 - x[0]
        return x

    problem = kt.Problem.from_function(objectives, 0, [1, 1], constraints=lambda x, m: last["stress"], vectorised=False)
    assert problem.violation([[0.25, 0], [0.75, 0]], 2).tolist() == [0.25, 0]
