"""A change of objectives on a problem that is small enough to work by hand."""

import numpy as np

import ktdmoea as kt


def plane(X, n_obj):
    """With 2 objectives the Pareto set is the line x2 = x3 = 0; with 3 it is the plane x3 = 0."""
    a, b, c = X.T
    return np.column_stack([a + b + c, 1 - a + b + c] if n_obj == 2 else [a + b + c, 1 - a + b + c, 1 - b + c])


def change_of(X, old, new, function=plane, seed=0):
    X, rng = np.array(X, dtype=float), np.random.default_rng(seed)
    box = np.zeros(X.shape[1]), np.ones(X.shape[1])
    return kt.Change(X, function(X, old), new, *box, rng, lambda X: function(X, new))


LINE = [[a, 0, 0] for a in (0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1)]
