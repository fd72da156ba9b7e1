"""LEC's directions, on Pareto sets that are known."""

import numpy as np

import ktdmoea as kt
from ktdmoea.algorithms.lec import axes_across, lec
from tests.helpers.responses import LINE, change_of


def test_lec_expands_across_the_old_set_and_contracts_along_it():
    change = change_of([[a, 0.01, 0.01] for a in np.linspace(0, 1, 60)], 2, 3)
    lec(change)
    assert len(change.trace["directions"]) and np.abs(change.trace["directions"][:, 0]).max() < 1e-9
    grid = [[a, b, 0] for a in np.linspace(0, 1, 10) for b in np.linspace(0.3, 0.8, 6)]
    change = change_of(grid, 3, 2)
    assert lec(change)[:, 1].min() < 0.3
    np.testing.assert_allclose(change.trace["directions"], [[0, -1, 0]], atol=1e-9)


def test_lec_finds_the_new_axis_of_f3():
    result = kt.run("LEC", "F3", [2, 3], tau=1, pop_size=100, warmup=600)
    assert np.abs(result.stages[0].trace["directions"]).tolist() == [np.eye(10)[1].tolist()] * 2


def test_lec_keeps_its_candidates_perpendicular_to_an_oblique_set():
    components = np.array([[0.6, 0.8, 0.0]])
    candidates = axes_across(components, change_of(LINE, 2, 3))
    assert len(candidates) == 6 and np.abs(candidates @ components.T).max() < 1e-12
