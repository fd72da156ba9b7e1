"""Variation of integer variables, on which the small steps of SBX and polynomial mutation mostly round to nothing."""

import numpy as np
from numpy.random import Generator

from ktdmoea.jit import Array


def cross_uniformly(X: Array, parents: Array, rng: Generator) -> Array:
    """Two children for each row of `parents`, in the order of `breed`. Each value comes from either parent."""
    own, other = X[parents.ravel()], X[parents[:, ::-1].ravel()]
    return np.where(rng.random(own.shape) < 0.5, own, other)


def round_at_random(X: Array, rng: Generator) -> Array:
    """Each value rounded up or down, so that its mean stays the same."""
    below = np.floor(X)
    return below + (rng.random(X.shape) < X - below)


def nudge(X: Array, variables: Array, lower: Array, upper: Array, rng: Generator) -> Array:
    """Each row with one of these variables moved up or down by 1; from a bound, it moves inwards."""
    rows, chosen, steps = np.arange(len(X)), rng.choice(variables, len(X)), rng.choice([-1, 1], len(X))
    moved, X = X[rows, chosen] + steps, X.copy()
    X[rows, chosen] += np.where((lower[chosen] <= moved) & (moved <= upper[chosen]), steps, -steps)
    return X
