"""Constraints in problems, algorithms and metrics, on problems whose constrained front is known."""

import pickle

import numpy as np
import pytest
from pymoo.core.evaluator import Evaluator
from pymoo.core.population import Population
from pymoo.core.problem import Problem as PymooProblem
from pymoo.problems import get_problem as pymoo_problem

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS

SMALL = {"tau": 3, "pop_size": 12, "warmup": 3}


def coordinates(X, n_obj):
    return X[:, :n_obj]


def outside_sphere(X, n_obj):
    return 1 - (X[:, :n_obj] ** 2).sum(axis=1)


def sphere(constraints=outside_sphere, **options):
    """Unconstrained, the origin is best. Constrained, the front is the unit sphere."""
    return kt.Problem.from_function(coordinates, 0, [1.5] * 3, constraints=constraints, reference=2, **options)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_finds_the_constrained_front_and_shows_true_values(name):
    result = kt.run(name, sphere(), [2, 3, 2], tau=25, pop_size=36, warmup=25)
    for stage in result.stages:
        for solutions in (stage.first, stage.last):
            X, F = solutions
            assert (X[:, : stage.objectives] == F).all()
            assert (solutions.violation == outside_sphere(X, stage.objectives).clip(min=0)).all()
    last = result.stages[-1].last
    assert not last.violation.any() and np.median(np.linalg.norm(last.F, axis=1)) < 1.1
    assert result.scores.HV.iloc[-1] < 1 - np.pi / 16  # that of the whole front


@pytest.mark.parametrize("name", ["Sieve", "Sieve-HV"])
def test_sieve_tells_the_variables_roles_and_stays_spread_when_the_old_front_turns_infeasible(name):
    f2 = kt.get_problem("F2")
    options = {"constraints": lambda X, m: 1.05 * m**0.5 - f2.evaluate(X, m).sum(axis=1), "reference": 2.5}
    result = kt.run(name, kt.Problem.from_function(f2.evaluate, 0, [1] * 10, **options), [2, 4], 15, 1, 100, 60)
    assert set(result.stages[0].trace["roles"].position) == {0, 1, 2}
    assert result.stages[0].last.F.max(axis=0).min() > 1.25  # the front reaches 2.1 in every objective


@pytest.mark.parametrize("name", ["KTDMOEA", "DTAEA", "NSGA-II", "MOEA/D", "Sieve-HV"])
def test_a_tiny_feasible_region_is_found_from_outside(name):
    solver = kt.Solver(name, sphere(lambda X, m: np.abs(X - 0.7).sum(axis=1) - 0.02), pop_size=30)
    assert solver.violation.all()
    resumed = pickle.loads(pickle.dumps(solver))
    solver.step(100)
    resumed.step(100)
    assert not solver.violation.any() and (resumed.F == solver.F).all()


def test_a_response_sees_unpenalised_objectives_as_minimised():
    def respond(change):
        assert (change.unpenalised(change.population(change.X)) == change.X).all()
        return change.X

    turned = kt.Problem.from_function(lambda X, m: -X[:, :m], 0, [1] * 3, constraints=outside_sphere, maximise=True)
    solver = kt.Solver(kt.Algorithm("mine", "nsga2", respond), turned, pop_size=12)
    solver.change(3)
    assert solver.violation.any()


def test_maximising_under_constraints_is_minimising_in_the_users_signs():
    options = {"constraints": outside_sphere, "reference": -2, "maximise": True}
    turned = kt.Problem.from_function(lambda X, m: -X[:, :m], 0, [1.5] * 3, **options)
    a, b = (kt.run("NSGA-II", problem, [3, 2], **SMALL) for problem in (sphere(), turned))
    assert a.scores.equals(b.scores) and (a.stages[0].first.F == -b.stages[0].first.F).all()


def test_showing_infeasible_solutions_costs_no_evaluation():
    rows = []
    solver = kt.Solver("NSGA-II", sphere(lambda X, m: rows.append(len(X)) or 1 + X[:, 0]), pop_size=12)
    solver.step(2)
    assert solver.violation.all() and sum(rows) == solver.evaluations


def test_gd_is_not_a_number_where_nothing_is_feasible():
    problem = sphere(lambda X, m: np.ones(len(X)), front=np.eye)
    with pytest.warns(UserWarning, match="no solution of custom was feasible"):
        scores = kt.run("NSGA-II", problem, [2, 3], **SMALL).scores
    assert scores.GD.isna().all() and (scores[["HV", "MS"]] == 0).all(axis=None)


def test_metrics_count_feasible_solutions_only():
    result = kt.run("NSGA-II", sphere(), [3, 2], **SMALL | {"warmup": 20})
    first, row = result.stages[0].first, result.scores.iloc[0]
    assert 0 < row.feasible == (first.violation == 0).mean() < 1
    assert kt.hypervolume(first.F[first.violation == 0], 2) == row.HV < kt.hypervolume(first.F, 2)


def test_a_stage_with_no_feasible_solution_gets_a_warning(tmp_path):
    problem = sphere(lambda X, m: np.full(len(X), m - 2.5))
    with pytest.warns(UserWarning, match="no solution of custom was feasible.*change 1;"):
        assert kt.run("Sieve-HV", problem, [2, 3, 2], **SMALL).scores.HV.gt(0).tolist() == [False, False, True, True]
    with pytest.warns(UserWarning, match="no solution of custom was feasible"):
        kt.run_study(kt.Study("DTAEA", problem, [2, 3], 2, 1, 12, 2), tmp_path, jobs=1, progress=False)


def test_every_way_to_give_constraints_is_the_same_run():
    def heavy(X):
        return 1 - X.sum(axis=1)

    pool = [lambda X, j=j: X[:, j] for j in range(3)]
    forms = [
        sphere(lambda X, m: heavy(X)),
        sphere([lambda X, m: heavy(X), lambda X, m: -np.ones((len(X), 2))]),
        kt.Problem.from_objectives(pool, 0, [1.5] * 3, constraints=heavy, reference=2),
        kt.Problem.from_function(
            lambda x, m: x[:m], 0, [1.5] * 3, constraints=lambda x, m: 1 - x.sum(), reference=2, vectorised=False
        ),
    ]
    first, *others = (kt.run("KTDMOEA", form, [2, 3], **SMALL).scores for form in forms)
    assert all(first.equals(other) for other in others)


def test_constraints_that_always_hold_change_nothing():
    free, bound = (kt.run("Sieve", sphere(g), [2, 3, 2], **SMALL) for g in (None, lambda X, m: -X))
    assert (free.stages[-1].last.X == bound.stages[-1].last.X).all()


def test_pymoos_constraints_give_pymoos_feasibility():
    class Rod(PymooProblem):
        def _evaluate(self, X, out):
            out["F"], out["H"] = X, X.sum(axis=1) - 1

    for theirs, X in (
        (pymoo_problem("tnk"), np.random.default_rng(0).uniform(0.1, 1.2, (50, 2))),
        (Rod(n_var=2, n_obj=2, n_eq_constr=1, xl=0, xu=1), np.array([[0.5, 0.50009], [0.5, 0.50011], [0.5, 0.4]])),
    ):
        expected = Evaluator().eval(theirs, Population.new(X=X)).get("CV").ravel()
        assert kt.Problem.from_pymoo(theirs).violation(X, 2) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("constraints", "cause"),
    [
        (3, "must be callable"),
        (lambda X, m: X[:, 0] > 1, "real numbers, of at most 0"),
        (lambda X, m: X[:2], "shape"),
        (lambda X, m: X * np.nan, "not finite"),
    ],
)
def test_bad_constraints_are_named(constraints, cause):
    with pytest.raises(ValueError, match=cause):
        kt.Solver("KTDMOEA", sphere(constraints), pop_size=12)
