"""Weight vectors, and the subspace of each solution (Chen, Li and Yao 2018).

The plain twins are `normalise` and `associate` in tests/twins.py.
"""

from functools import lru_cache
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from ktdmoea.jit import Array, helper, kernel


def lattice(n_obj: int, divisions: int) -> Array:
    """Every way to share `divisions` among the objectives, in falling lexicographic order."""
    slots = divisions + n_obj - 1
    bars = np.array(list(combinations(range(slots), n_obj - 1)))[::-1]
    return np.diff(bars, axis=1, prepend=-1, append=slots) - 1


def most_divisions(n_obj: int, size: int) -> int:
    """The finest lattice with at most `size` points; 0 if there is none."""
    divisions = 0
    while comb(divisions + n_obj, n_obj - 1) <= size:
        divisions += 1
    return divisions


class Weights(NamedTuple):
    """The weight vectors, and what `associate` needs to search only those with falling entries."""

    vectors: Array
    directions: Array  # the vectors with falling entries, at unit length
    shares: Array  # their lattice points
    offsets: Array  # where the layer of each starts in `vectors`
    skips: Array  # [j, r]: lattice points that come earlier when r is left after objective j


@lru_cache(maxsize=64)
def weights(n_obj: int, pop_size: int) -> Weights:
    """At most `pop_size` vectors. A lattice coarser than 2m divisions gets an inner layer, if one fits."""
    outer = most_divisions(n_obj, pop_size)
    shares = lattice(n_obj, outer)
    vectors, n_outer = shares / outer, len(shares)
    if outer < 2 * n_obj and (inner := most_divisions(n_obj, pop_size - n_outer)):
        shares = np.vstack([shares, lattice(n_obj, inner)])
        vectors = np.vstack([vectors, shares[n_outer:] / inner / 2 + 1 / (2 * n_obj)])
    falling = np.flatnonzero((np.diff(shares, axis=1) <= 0).all(axis=1))
    directions = vectors[falling] / np.sqrt((vectors[falling] ** 2).sum(axis=1, keepdims=True))
    skips = [[comb(r + p - 1, p) for r in range(outer + 1)] for p in range(n_obj - 1, 0, -1)]
    offsets = np.where(falling < n_outer, 0, n_outer)
    return Weights(vectors, directions, np.ascontiguousarray(shares[falling]), offsets, np.array(skips))


def associate(F: Array, pop_size: int) -> tuple[Array, Array]:
    """Each row's subspace (its nearest weight line) and scalar value g, after normalising F."""
    return _associate(np.ascontiguousarray(F, dtype=float), *weights(F.shape[1], pop_size))


@kernel
def normalised_columns(F: Array) -> Array:
    """F transposed, with each objective scaled to [0, 1]. A flat objective becomes 0."""
    size, n_obj = F.shape
    columns = np.empty((n_obj, size))
    for j in range(n_obj):
        low = high = F[0, j]
        for i in range(size):
            columns[j, i] = F[i, j]
            low, high = min(low, F[i, j]), max(high, F[i, j])
        span = high - low if high > low else 1.0
        for i in range(size):
            columns[j, i] = (columns[j, i] - low) / span
    return columns


@helper
def _nearest(falling: Array, directions: Array, dot: Array, best: Array, nearest: Array) -> None:
    """For each column of `falling`, the direction on which its projection is longest."""
    n_obj, size = falling.shape
    for c in range(len(directions)):
        first, last = directions[c, 0], directions[c, n_obj - 1]
        for i in range(size):
            dot[i] = first * falling[0, i] + last * falling[n_obj - 1, i]
        for j in range(1, n_obj - 1):
            weight = directions[c, j]
            if weight > 0:  # many weights are 0
                for i in range(size):
                    dot[i] += weight * falling[j, i]
        for i in range(size):
            nearest[i] = max(nearest[i], c * (dot[i] > best[i]))  # c if it is nearer; this form vectorises
            best[i] = max(best[i], dot[i])


@helper
def _nearest_of_two(falling: Array, directions: Array, divisions: int, nearest: Array) -> None:
    """With two objectives, the nearest direction is one of the two between which the solution lies."""
    for i in range(len(nearest)):
        large, small = falling[0, i], falling[1, i]
        c = np.uint64(min(divisions * small / (large + small) if large else 0.0, len(directions) - 2.0))
        after = c + np.uint64(1)
        dot = directions[c, 0] * large + directions[c, 1] * small
        nearest[i] = after if directions[after, 0] * large + directions[after, 1] * small > dot else c


@kernel
def _associate(
    F: Array, vectors: Array, directions: Array, shares: Array, offsets: Array, skips: Array
) -> tuple[Array, Array]:
    # The weights are symmetric in the objectives, so the nearest one orders its entries as the solution
    # does (rearrangement inequality). Sort each solution, and search 8 vectors instead of 294 at m = 7.
    size, n_obj = F.shape
    columns = normalised_columns(F)
    places = np.zeros((n_obj, size), np.int64)  # where each objective stands in its solution's falling order
    for j in range(n_obj):
        for k in range(j):
            for i in range(size):
                places[j, i] += columns[k, i] >= columns[j, i]
            for i in range(size):
                places[k, i] += columns[k, i] < columns[j, i]
    falling = np.empty((n_obj, size))
    for j in range(n_obj):
        for i in range(size):
            falling[np.uint64(places[j, i]), i] = columns[j, i]
    nearest = np.zeros(size, np.int64)
    if n_obj == 2 and shares[0, 0] >= 4:  # there is then no inner layer
        _nearest_of_two(falling, directions, shares[0, 0], nearest)
    else:
        _nearest(falling, directions, np.empty(size), np.zeros(size), nearest)

    subspace, g = np.empty(size, np.int64), np.zeros(size)
    for i in range(size):
        c = np.uint64(nearest[i])
        index, left = offsets[c], 0
        for j in range(n_obj - 1, 0, -1):  # undo the sort, and count the lattice points before this one
            left += shares[c, np.uint64(places[j, i])]
            index += skips[j - 1, np.uint64(left)]
        subspace[i] = index
    for j in range(n_obj):
        for i in range(size):
            g[i] = max(g[i], columns[j, i] / max(vectors[np.uint64(subspace[i]), j], 1e-6))
    return subspace, g
