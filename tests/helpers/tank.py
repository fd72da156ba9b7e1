"""A user's problem. tests/data/before-corrections holds runs of it, so its code must stay as it is."""

import numpy as np

import ktdmoea as kt

CALLS = {"n": 0}


def tank(X, n_obj):
    CALLS["n"] += len(X)
    return np.column_stack([((X - corner) ** 2).sum(axis=1) for corner in np.eye(3)[:n_obj]])


def problem():
    return kt.Problem.from_function(tank, 0, [1] * 3, name="tank", reference=3, max_obj=3)
