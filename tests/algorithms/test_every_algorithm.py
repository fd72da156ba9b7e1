"""What every algorithm of the table promises, even from a degenerate population."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ktdmoea as kt
from ktdmoea.algorithms.change import Population
from ktdmoea.algorithms.table import ALGORITHMS


@pytest.mark.parametrize("kind", ["random", "on the bounds", "identical", "one non-dominated"])
@pytest.mark.parametrize("name", ALGORITHMS)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["F1", "F2", "WFG1", "WFG4"]),
    st.integers(8, 25),
    st.permutations(range(2, 8)),
)
def test_every_response_gives_n_finite_solutions_in_bounds(name, kind, seed, problem, size, counts):
    solver, rng = kt.Solver(name, problem, counts[0], seed, size), np.random.default_rng(seed)
    lower, upper, X = solver.problem.lower, solver.problem.upper, solver.X
    if kind == "on the bounds":
        X = np.where(rng.random(X.shape) < 0.5, lower, upper)
    elif kind != "random":
        X[1:] = X[1]
        X[0, : counts[0] - 1] = X[1, : counts[0] - 1]
        X[0, counts[0] - 1 :] = (upper * (0.35 if problem[0] == "W" else 0.5))[counts[0] - 1 :]  # on the front
        X = X if kind == "one non-dominated" else X[[1] * size]
    solver.optimiser.population = Population(X, solver.problem.evaluate(X, counts[0]))
    for act in (lambda: solver.change(counts[1]), lambda: solver.change(counts[2]), solver.step):
        act()
        assert solver.X.shape == (size, 10) and ((lower <= solver.X) & (upper >= solver.X)).all()
        assert np.isfinite(solver.F).all() and (solver.problem.evaluate(solver.X, solver.n_obj) == solver.F).all()
