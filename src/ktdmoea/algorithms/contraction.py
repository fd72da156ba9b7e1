"""Pareto set contraction, for a fall in the number of objectives: Algorithm 3."""

import numpy as np

from ktdmoea.algorithms.change import Change
from ktdmoea.algorithms.expansion import step_along
from ktdmoea.jit import Array
from ktdmoea.operators.linear import unit
from ktdmoea.operators.selection import extreme_points, select_evenly


def contract(change: Change, *, extrapolate: bool, growing: bool) -> Array:
    """Algorithm 3: keep what is still non-dominated, stretch it to the bounds, and fill the gaps."""
    kept = change.population(change.pareto_set.X).best()  # lines 1 and 2
    extremes = kept.take(extreme_points(kept.F))  # line 3
    origins, directions = spread_directions(extremes.X, kept.X)  # line 5
    spread = step_along(origins, directions, np.ones(1), change.lower, change.upper)  # line 6, eq. 5
    change.trace |= {"kept": kept, "extreme": extremes, "directions": directions, "spread": spread}
    if len(kept.X) + len(spread) > change.size:
        kept = kept.take(select_evenly(kept.F, change.size - len(spread)))
    return fill(change, np.vstack([kept.X, spread]), extrapolate=extrapolate, growing=growing)  # line 8


def spread_directions(extremes: Array, X: Array) -> tuple[Array, Array]:
    """The extreme points that have a distinct neighbour, and the direction from the closest one to each."""
    origins, away = [], []
    for extreme in extremes:
        gaps = extreme - X[(extreme != X).any(axis=1)]
        if len(gaps):
            origins.append(extreme)
            away.append(gaps[((gaps / np.abs(gaps).max()) ** 2).sum(axis=1).argmin()])
    return np.reshape(origins, (-1, X.shape[1])), unit(np.reshape(away, (-1, X.shape[1])))


def fill(change: Change, X: Array, *, extrapolate: bool, growing: bool) -> Array:
    """Eq. 6: add solutions on the lines through random pairs, until there are N."""
    count, X = len(X), np.resize(X, (max(change.size, len(X)), X.shape[1]))
    while count < change.size:
        u, v, r = change.rng.random((3, 1 if growing else change.size - count))
        a = (u * count).astype(int)
        b = (a + 1 + (v * (count - 1)).astype(int)) % count  # another solution, if there is one
        step = X[a] - X[b] if extrapolate else X[b] - X[a]
        X[count : count + len(r)] = (X[a] + r[:, None] * step).clip(change.lower, change.upper)
        count += len(r)
    return X
