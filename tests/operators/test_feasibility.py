"""The penalty on infeasible solutions, and its effect on survival."""

import numpy as np

from ktdmoea.operators.feasibility import penalise
from ktdmoea.operators.selection import update_ca, update_da


def test_feasible_beats_infeasible_and_the_smaller_violation_wins():
    violation = np.array([0, 5e-324, 1e-20, 1.0000001e-20, 1, 2, 1e300])
    penalise(F := np.tile([1e100, -1e100], (7, 1)), violation)
    assert (np.diff(F, axis=0) > 0).all() and F[0].tolist() == [1e100, -1e100]


def test_infeasible_rows_do_not_alter_which_feasible_ones_survive():
    F = np.abs(np.random.default_rng(0).normal(size=(40, 3)))
    F *= [1, 10, 100] / np.linalg.norm(F, axis=1, keepdims=True)  # a penalty in the range would undo the scaling
    penalise(mixed := np.vstack([F, F[:5]]), np.r_[np.zeros(40), np.ones(5)])
    (kept, density), (kept_of_mixed, _) = (update_ca(rows, 10, np.random.default_rng(0)) for rows in (F, mixed))
    assert kept_of_mixed.tolist() == kept.tolist()
    assert update_da(mixed, 10, density).tolist() == update_da(F, 10, density).tolist()
