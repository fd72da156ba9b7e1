"""`kt.Solver`: its first population, its count of evaluations, and its checkpoints."""

import pickle

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.algorithms import hypervolume, optimisers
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


def test_a_checkpoint_loads_after_its_optimiser_has_moved(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(hypervolume.Hypervolume, "__module__", optimisers.__name__)
        patch.setattr(optimisers, "Hypervolume", hypervolume.Hypervolume, raising=False)
        checkpoint = pickle.dumps(kt.Solver("Sieve-HV", "F2", pop_size=8))
    assert type(pickle.loads(checkpoint).optimiser) is hypervolume.Hypervolume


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
