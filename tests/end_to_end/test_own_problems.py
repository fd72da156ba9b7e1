"""The algorithms on users' problems with odd units, flat objectives or faulty functions."""

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS
from tests.helpers.problems import corners

SMALL = {"tau": 4, "pop_size": 17, "warmup": 6}


@pytest.mark.parametrize("name", ["KTDMOEA", "KTDMOEA-printed", "DTAEA", "NSGA-II", "LEC", "Sieve", "Sieve-HV"])
def test_units_of_variables_and_objectives_do_not_matter(name):
    scales, width = 2.0 ** np.array([-60, 0, 80, 30]), 2.0**-70  # powers of 2 scale without rounding
    plain = kt.Problem.from_function(corners, 0, [1] * 4)
    scaled = kt.Problem.from_function(lambda X, m: corners(X / width, m) * scales[:m], 0, [width] * 4)
    a, b = (kt.run(name, problem, [2, 4, 3], **SMALL).stages[-1].last.X for problem in (plain, scaled))
    assert (a == b / width).all()


@pytest.mark.parametrize("name", ALGORITHMS)
def test_flat_objectives_one_point_fronts_and_fixed_variables(name):
    for function in (lambda X, m: np.ones((len(X), m)), lambda X, m: np.tile(X[:, :1], m)):
        for lower, upper in (([-5, 2], [-1, 2]), ([0], [1])):
            problem = kt.Problem.from_function(function, lower, upper, reference=2, ideal=-5)
            result = kt.run(name, problem, [2, 6, 3, 2], **SMALL)
            X = result.stages[-1].last.X
            assert (result.scores.HV > 0).all() and ((lower <= X) & (upper >= X)).all()


@pytest.mark.parametrize(
    "fault", [lambda F: F * np.nan, lambda F: F + np.inf, lambda F: F[:, :1], lambda F: None, lambda F: F * 1j]
)
@pytest.mark.parametrize("name", ["KTDMOEA", "DTAEA", "NSGA-II", "MOEA/D", "MOEA/D-KF"])
def test_a_bad_value_shows_its_x_and_leaves_the_solver_usable(name, fault):
    faults = []
    problem = kt.Problem.from_function(lambda X, m: (faults.pop() if faults else np.array)(corners(X, m)), 0, [1] * 4)
    solver = kt.Solver(name, problem, 2, pop_size=12)
    for act in (solver.step, lambda: solver.change(3)):
        X, F = solver.X, solver.F
        faults.append(fault)
        with pytest.raises(kt.EvaluationError) as caught:
            act()
        assert str(caught.value.x.tolist()) in str(caught.value)
        assert (X == solver.X).all() and (F == solver.F).all()
        act()
    assert (corners(solver.X, 3) == solver.F).all()


def test_a_function_cannot_alter_the_population():
    def careless(X, n_obj):
        F = corners(X, n_obj)
        X[:] = 99
        return F

    assert kt.run("DTAEA", kt.Problem.from_function(careless, 0, [1] * 4), [2, 3], **SMALL).stages[0].last.X.max() <= 1
