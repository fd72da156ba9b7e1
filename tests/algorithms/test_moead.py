"""MOEA/D's ideal point, and its convergence."""

import numpy as np
import pytest

import ktdmoea as kt


def test_moead_keeps_each_objectives_best_value_over_changes():
    solver = kt.Solver("MOEA/D", "WFG6", 3, pop_size=30)
    solver.step(20)
    ideal = solver.optimiser.ideal
    for n_obj in (2, 4):
        solver.change(n_obj)
    assert (solver.optimiser.ideal[:3] <= ideal).all() and solver.optimiser.ideal[3] == solver.F[:, 3].min()


def test_moead_converges_to_its_weight_lines():
    solver = kt.Solver("MOEA/D", "F2", 3, pop_size=91)
    solver.step(300)
    assert np.linalg.norm(solver.F, axis=1) == pytest.approx(1, abs=0.02)
    assert len(np.unique(solver.F.round(2), axis=0)) > 85
