"""The baselines' responses to a change, on cases worked by hand."""

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.algorithms.responses import kalman, reconstruct
from ktdmoea.algorithms.table import ALGORITHMS
from tests.helpers.responses import change_of


def test_dtaea_keeps_ca_on_a_rise_and_moves_the_dominated_to_da_on_a_fall():
    solver = kt.Solver("DTAEA", "F2", 2, pop_size=40)
    solver.step(30)
    before = solver.X
    solver.change(3)
    assert (before == solver.trace["CA"].X).all() and len(solver.trace["DA"].X) == 40
    solver.step(30)
    before = set(map(tuple, solver.X))
    solver.change(2)
    kept, da = (set(map(tuple, solver.trace[name].X)) for name in ("kept", "DA"))
    assert kept < before and before - kept <= da and not kept & da


def test_reconstruction_prefers_parents_in_sparse_subspaces():
    X = [[0, 0, 0]] * 30 + [[1, 0, 0]] * 10 + [[0.5, 0.9, 0.9]] * 960
    mutants = reconstruct(change_of(X, 3, 2))[40:]
    assert (mutants[:, 0] > 0.5).mean() == pytest.approx(1 - 0.75**2, abs=0.05)


def test_the_kalman_filter_matches_its_matrix_form():
    A, state, P, memory = np.array([[1.0, 1], [0, 1]]), np.array([0.2, 0]), np.eye(2), {}
    for z in (0.2, 0.3, 0.35, 0.5):
        change = change_of(np.full((20, 3), z), 2, 3)
        change.memory = memory
        kalman(change)
        state, P = A @ state, A @ P @ A.T + 0.04 * np.eye(2)
        gain = P[:, 0] / (P[0, 0] + 0.01)
        state, P = state + gain * (z - state[0]), P - np.outer(gain, P[0])
        np.testing.assert_allclose(change.trace["predicted"], (A @ state)[0])
    assert change.trace["p_filter"] > 0.5  # the filter came nearer than chance


def test_dnsga2_replaces_a_fifth():
    change = change_of(np.zeros((50, 3)), 2, 3)
    assert ALGORITHMS["DNSGA-II"].response(change).any(axis=1).sum() == 10
