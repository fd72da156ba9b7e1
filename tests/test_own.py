"""Users' own problems and methods."""

import numpy as np
import pytest
from pymoo.problems import get_problem as pymoo_problem

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS

SMALL = {"tau": 4, "pop_size": 17, "warmup": 6}


def corners(X, n_obj):
    return np.column_stack([((X - corner) ** 2).sum(axis=1) for corner in np.eye(X.shape[1])[:n_obj]])


def test_metrics_without_their_inputs_are_left_out():
    problem = kt.Problem.from_function(corners, [0] * 4, [1] * 4)
    assert list(kt.run("KTDMOEA", problem, [2, 3], **SMALL).scores) == ["change", "n_obj", "moment", "evaluations"]
    result = kt.run("KTDMOEA", problem, [2, 3], reference=[3, 4, 5, 6], **SMALL)
    assert "GD" not in result.scores and "MS" not in result.scores
    assert result.scores.HV.iloc[-1] == kt.hypervolume(result.stages[0].last.F, [3, 4, 5])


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


def test_a_swap_is_an_expansion_and_calls_only_the_active_objectives():
    called = set()

    def objective(j):
        return lambda X: called.add(j) or corners(X, 4)[:, j]

    solver = kt.Solver("KTDMOEA", kt.Problem.from_objectives(map(objective, range(4)), 0, [1] * 4), [0, 1], pop_size=30)
    solver.step(10)
    solver.change([0, 2])
    assert "detective" in solver.trace and called == {0, 1, 2}
    assert (corners(solver.X, 4)[:, [0, 2]] == solver.F).all()
    before = solver.X
    solver.change([2, 0])
    assert (before == solver.X).all()


def test_pymoo_problems():
    family = kt.Problem.from_pymoo(lambda m: pymoo_problem("dtlz2", n_var=10, n_obj=m))
    pool, X = kt.Problem.from_pymoo(pymoo_problem("dtlz2", n_var=10, n_obj=4)), np.random.default_rng(0).random((5, 10))
    np.testing.assert_allclose(family.evaluate(X, 3), kt.get_problem("F2").evaluate(X, 3))
    np.testing.assert_allclose(pool.evaluate(X, [3, 0]), kt.get_problem("F2").evaluate(X, 4)[:, [3, 0]])
    with pytest.raises(ValueError, match="fixed n_var"):
        kt.run("KTDMOEA", kt.Problem.from_pymoo(lambda m: pymoo_problem("dtlz2", n_var=m + 9, n_obj=m)), warmup=10**9)


@pytest.mark.parametrize(
    ("lower", "upper", "cause"),
    [
        ([0, 1], [1, 0], "variable 1 are reversed"),
        ([0, 0], [1, np.inf], "finite"),
        ([0, np.nan], [1, 1], "finite"),
        ([0, 0], [1, 1, 1], "same length"),
        (0, 1, "one bound per variable"),
        (0, [1] * 6000, "at most 5000"),
    ],
)
def test_bad_bounds(lower, upper, cause):
    with pytest.raises(ValueError, match=cause):
        kt.Problem.from_function(corners, lower, upper)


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


@pytest.mark.parametrize(
    ("response", "cause"),
    [(lambda c: c.X[1:], "must return 17"), (lambda c: c.X + 2, "within the bounds"), (lambda c: None, "rows of 10")],
)
def test_a_bad_response_is_named(response, cause):
    with pytest.raises(ValueError, match=cause):
        kt.run(kt.Algorithm("mine", "archive", response), "F2", **SMALL)
