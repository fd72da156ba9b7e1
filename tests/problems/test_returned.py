"""Functions that fail for some solutions or return the wrong shape, and what the user is told."""

import numpy as np
import pytest
from pymoo.core.problem import Problem as PymooProblem

import ktdmoea as kt
from ktdmoea.algorithms.table import GROUPS
from tests.helpers.problems import corners, problem_of

SMALL = {"tau": 8, "pop_size": 24, "warmup": 8}
MAIN = [row.name for group in ("the paper's", "later ones", "ours") for row in GROUPS[group]]


def outside(X, n_obj):
    """The feasible region moves at a change."""
    return X[:, n_obj - 1] - 0.4


def failing(value):
    return lambda X, n_obj: np.where(outside(X, n_obj)[:, None] > 0, value, corners(X, n_obj))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", MAIN)
@pytest.mark.parametrize("value", [np.nan, -np.inf])
def test_a_solution_that_is_ruled_out_needs_no_objectives(name, value):
    result = kt.run(name, problem_of(failing(value), constraints=outside), [2, 3, 2], **SMALL)
    for stage in result.stages:
        X, F = stage.last.feasible()
        assert len(X) > 12 and (corners(X, stage.objectives) == F).all()
    if not name.startswith("Sieve"):  # which also looks at the objectives of infeasible solutions
        assert result.scores.equals(kt.run(name, problem_of(corners, constraints=outside), [2, 3, 2], **SMALL).scores)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["Sieve-HV", "DTAEA", "MOEA/D"])
def test_a_constraint_may_be_infinite_and_the_others_then_undefined(name):
    constraints = [lambda X, m: np.where(outside(X, m) > 0, np.inf, 0), lambda X, m: -failing(np.nan)(X, m)]
    last = kt.run(name, problem_of(failing(np.nan), constraints=constraints), [2, 3], **SMALL).stages[0].last
    assert np.isfinite(last.best().F).all() and len(last.feasible().X) > 12


def test_sieve_survives_a_stage_in_which_everything_fails():
    problem = problem_of(lambda X, m: corners(X, m) * [1, np.nan][m - 2], constraints=lambda X, m: X[:, 0] * 0 + m - 2)
    with pytest.warns(UserWarning, match="no solution of custom was feasible"):
        assert kt.run("Sieve-HV", problem, [2, 3, 2], **SMALL).scores.HV.iloc[-1] > 0.8


def test_so_it_is_for_a_pymoo_problem():
    class Fragile(PymooProblem):
        def _evaluate(self, X, out):
            out["F"], out["G"] = failing(np.nan)(X, 3), outside(X, 3)

    problem = kt.Problem.from_pymoo(Fragile(n_var=3, n_obj=3, n_ieq_constr=1, xl=0, xu=1), reference=4)
    assert kt.run("Sieve-HV", problem, [2, 3], **SMALL).scores.HV.min() > 0.5
    assert np.isnan(problem.evaluate([1, 1, 1], 3)).all()


@pytest.mark.parametrize("constraints", [None, lambda X, m: X[:, 1] - 0.9])
def test_elsewhere_the_error_stays_and_names_the_remedy(constraints):
    with pytest.raises(kt.EvaluationError, match="not finite.*`constraints`") as caught:
        kt.Solver("KTDMOEA", problem_of(failing(np.nan), constraints=constraints))
    assert caught.value.x[1] > 0.4


@pytest.mark.parametrize(
    ("function", "options", "cause"),
    [
        (lambda X, m: corners(X, m).T, {}, "a row per solution"),
        (lambda X, m: corners(X, 3).T, {}, "a row per solution"),
        (lambda X, m: corners(X, 3), {}, "the first n_obj"),
        (lambda x, m: x, {"vectorised": False}, "the first n_obj"),
        (corners, {"constraints": lambda X, m: [X[:, 0], X[:, 1]]}, "a row per solution"),
    ],
)
def test_a_wrong_shape_gets_its_own_advice(function, options, cause):
    with pytest.raises(kt.EvaluationError, match=cause) as caught:
        kt.Solver("KTDMOEA", problem_of(function, **options))
    assert "vectorised" not in str(caught.value)


def test_a_masked_value_is_no_value():
    problem = kt.Problem.from_function(lambda X, n_obj: np.ma.log(X - 0.5), 0, [1, 1])
    with pytest.raises(kt.EvaluationError, match="nan"):
        problem.evaluate([[0.25, 0.75]], 2)


@pytest.mark.parametrize("met", [bool, np.bool_])
def test_a_truth_value_among_the_constraints_is_refused(met):
    def limits(x, n_obj):
        return [x[1] - 0.9, met(x[2] <= 0.2)]

    one_by_one = problem_of(lambda x, m: x[:m], constraints=limits, vectorised=False)
    in_rows = problem_of(corners, constraints=lambda X, m: [limits(x, m) for x in X])
    for problem in (one_by_one, in_rows):
        with pytest.raises(kt.EvaluationError, match="not True or False"):
            kt.Solver("NSGA-II", problem)


@pytest.mark.parametrize("width", [1, 2])
def test_results_for_a_single_row_may_be_squeezed(width):
    def scores(shape):
        problem = problem_of(lambda X, m: shape(corners(X, m)), constraints=lambda X, m: shape(X[:, :width] - 0.7))
        return kt.run("MOEA/D", problem, [2, 3], **SMALL).scores

    assert scores(np.squeeze).equals(scores(np.asarray))


def test_a_function_that_fails_on_a_single_row_is_told_so():
    with pytest.raises(IndexError, match="single row") as caught:
        kt.run("MOEA/D", problem_of(lambda X, m: X.squeeze()[:, :m]), [2, 3], **SMALL)
    assert "vectorised=False" not in caught.value.__notes__[0]
