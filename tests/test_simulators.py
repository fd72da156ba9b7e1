"""Functions that fail for some solutions or return the wrong shape, and what the user is told."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from ktdmoea.report.studies.rivals import FROM_PYMOO
from pymoo.core.problem import Problem as PymooProblem
from pymoo.problems import get_problem as pymoo_problem

import ktdmoea as kt
from ktdmoea.algorithms.table import GROUPS
from ktdmoea.study.single import warn_of_zeros

SMALL = {"tau": 8, "pop_size": 24, "warmup": 8}
MAIN = [row.name for group in ("the paper's", "later ones", "ours") for row in GROUPS[group]]


def corners(X, n_obj):
    return np.column_stack([((X - corner) ** 2).sum(axis=1) for corner in np.eye(3)[:n_obj]])


def problem_of(function, **options):
    return kt.Problem.from_function(function, 0, [1] * 3, **{"reference": 4} | options)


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


def test_constraints_on_a_pymoo_problem_may_take_one_solution():
    theirs = pymoo_problem("dtlz2", n_var=4, n_obj=3)
    problem = kt.Problem.from_pymoo(theirs, constraints=lambda x, m: x.sum() - 1, vectorised=False)
    assert problem.violation([[1, 1, 1, 1], [0, 0, 0, 0]], 3).tolist() == [3, 0]


def test_the_best_members_heed_maximise():
    problem = problem_of(lambda X, m: X[:, :1] * [1, -1, 1][:m], maximise=[True, False, True], reference=None)
    first = pickle.loads(pickle.dumps(kt.run("NSGA-II", problem, [2, 3], 1, 1, 12, 0).stages[0].first))
    assert first.best().X[:, 0].tolist() == [first.X[:, 0].max()]


def test_hv_of_0_at_the_end_of_one_stage_gets_a_warning():
    scores = pd.DataFrame({"change": [1, 1, 2, 2], "n_obj": 3, "moment": ["first", "last"] * 2})
    with pytest.warns(UserWarning, match="HV is 0 .* after change 2,"):
        warn_of_zeros(problem_of(corners), scores.assign(HV=[0.3, 0.4, 0.3, 0]))
    with warnings.catch_warnings(action="error"):
        warn_of_zeros(problem_of(corners), scores.assign(HV=[0, 0.4, 0, 0.4]))


def test_pymoos_nsga3_does_not_silence_our_warnings():
    with pytest.warns(UserWarning, match="HV is 0"):
        kt.run(FROM_PYMOO[-1], problem_of(corners, reference=1e-3), [2, 3], **SMALL)


def test_one_simulation_of_one_solution_serves_objectives_and_constraints():
    last = {}

    def objectives(x, n_obj):
        last["stress"] = 0.5 - x[0]
        return x

    problem = kt.Problem.from_function(objectives, 0, [1, 1], constraints=lambda x, m: last["stress"], vectorised=False)
    assert problem.violation([[0.25, 0], [0.75, 0]], 2).tolist() == [0.25, 0]


def test_a_masked_value_is_no_value():
    problem = kt.Problem.from_function(lambda X, n_obj: np.ma.log(X - 0.5), 0, [1, 1])
    with pytest.raises(kt.EvaluationError, match="nan"):
        problem.evaluate([[0.25, 0.75]], 2)
