"""`kt.Solver`: its first population, its count of evaluations, and its checkpoints."""

import pickle

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS

SMALL = {"tau": 3, "pop_size": 21, "warmup": 4}


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_evaluation_is_counted_and_own_functions_run_like_built_in_ones(name):
    built_in, rows = kt.get_problem("F2"), []

    def function(X, n_obj):
        rows.append(len(X))
        return built_in.evaluate(X, n_obj)

    own = kt.run(name, kt.Problem.from_function(function, 0, [1] * 10), [2, 4, 3], **SMALL)
    assert own.scores.evaluations.iloc[-1] == sum(rows)
    assert (own.stages[-1].last.X == kt.run(name, built_in, [2, 4, 3], **SMALL).stages[-1].last.X).all()


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_pickled_solver_continues_exactly(name):
    problem = kt.Problem.from_function(lambda X, m: (X[:, :m] - X[:, -1:]) ** 2 - X[:, 1 : m + 1], 0, [1] * 6)
    solver = kt.Solver(name, problem, 2, pop_size=15)
    solver.step(2)
    solver.change(4)
    twin = pickle.loads(pickle.dumps(solver))
    for one in (solver, twin):
        one.step(2)
        one.change(3)
        one.step(2)
    assert (solver.X == twin.X).all() and solver.evaluations == twin.evaluations


MODEL = {"cost": 0}  # this module can be imported, so a checkpoint holds only the names of its functions


def costs(X, n_obj):
    return X[:, :n_obj] + MODEL["cost"]


def stress(X, n_obj):
    return MODEL["stress"]


def noisy_limit(X, n_obj):
    return X[:, 0] - 0.9 + MODEL["noise"].normal(0, 0.01, len(X))


@pytest.mark.parametrize("name", ["KTDMOEA", "DTAEA", "NSGA-II", "MOEA/D", "Sieve-HV"])
def test_a_checkpoint_goes_on_from_the_values_of_an_edited_problem(name, monkeypatch):
    solver = kt.Solver(name, kt.Problem.from_function(costs, 0, [1] * 3), pop_size=12)
    solver.step(5)
    saved = pickle.dumps(solver)
    monkeypatch.setitem(MODEL, "cost", 2)
    resumed = pickle.loads(saved)
    resumed.step(1)
    assert np.array_equal(resumed.F, resumed.X[:, :2] + 2)
    assert resumed.evaluations >= solver.evaluations + 2 * 12


@pytest.mark.parametrize("vectorised", [True, False])
def test_a_checkpoint_that_parts_objectives_from_constraints_is_refused(vectorised):
    shared = MODEL

    def objectives(X, n_obj):  # it is copied, with its own `shared`
        shared["stress"] = np.stack([X[..., 0] - 2, -1 - X[..., 0]], axis=-1)  # always met, and with a constant sum
        return X[..., :n_obj]

    problem = kt.Problem.from_function(objectives, 0, [1] * 3, constraints=stress, vectorised=vectorised)
    solver = kt.Solver("NSGA-II", problem, pop_size=12)
    resumed = pickle.loads(pickle.dumps(solver))
    for act in (resumed.step, lambda: resumed.change(3)):
        with pytest.raises(ValueError, match="other values than before the checkpoint"):
            act()
    assert np.array_equal(resumed.X, solver.X)


def test_a_checkpoint_with_noisy_constraints_goes_on(monkeypatch):
    monkeypatch.setitem(MODEL, "noise", np.random.default_rng(0))
    solver = kt.Solver("NSGA-II", kt.Problem.from_function(costs, 0, [1] * 3, constraints=noisy_limit), pop_size=12)
    resumed = pickle.loads(pickle.dumps(solver))
    resumed.step(2)
    assert resumed.generation == 2


def test_known_solutions_are_topped_up():
    known, usual = np.full((3, 10), 0.5), kt.Solver("DTAEA", "F2", pop_size=12).X
    X = kt.Solver("DTAEA", "F2", pop_size=12, initial=known).X
    assert (X[:3] == known).all() and (X[3:] == usual[3:]).all()
    assert (kt.run("NSGA-II", "F2", [2, 3], 1, 1, 12, 0, initial=known[0]).stages[0].before.X[0] == 0.5).all()
    for bad, cause in [
        (known + 1, "within the bounds"),
        (known[:, :4], "shape"),
        (np.zeros((13, 10)), "at most"),
        ("x", "numbers"),
    ]:
        with pytest.raises(ValueError, match=f"initial.*{cause}"):
            kt.Solver("DTAEA", "F2", pop_size=12, initial=bad)


@pytest.mark.parametrize("name", ["MOEA/D", "DTAEA", "Sieve-HV"])
def test_a_checkpoint_of_a_constrained_problem_continues_exactly(name):
    options = {"constraints": lambda X, m: 2 - X @ [0.3, 0.7, 1.1], "integer": [True, False, False]}
    solver = kt.Solver(name, kt.Problem.from_function(costs, 0, [3, 1, 1], **options), pop_size=12)
    solver.change(3)
    solver.step(1)
    twin = pickle.loads(pickle.dumps(solver))
    solver.step(3)
    twin.step(3)
    assert np.array_equal(solver.X, twin.X) and solver.evaluations == twin.evaluations
