"""The compiled generation of MOEA/D, against its plain twin."""

import copy

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.algorithms.sweep import subproblems
from ktdmoea.operators.subspaces import weights
from tests import twins


@pytest.mark.parametrize(("name", "rate"), [("MOEA/D", None), ("MOEA/D-matched", 0.5)])
def test_a_generation_of_moead_matches_its_twin(name, rate):
    solver = kt.Solver(name, "F2", 3, pop_size=36)
    order, u = copy.deepcopy(solver.optimiser).draw_generation()
    W = weights(3, 36).vectors[:: -1 if rate else 1]
    neighbours = subproblems(3, 36, True, bool(rate))[1].tolist()
    X, F, ideal = solver.X.tolist(), solver.F.tolist(), solver.F.min(axis=0).tolist()
    twins.moead(lambda x: solver.problem.evaluate(x, 3)[0], X, F, ideal, W, neighbours, order, u.tolist(), rate)
    solver.step()
    np.testing.assert_allclose(solver.X, X, atol=1e-9)
    assert (order.tolist() == sorted(order)) == (rate is None)
