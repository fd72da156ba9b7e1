"""Who survives, who mates, and who is "evenly selected". `ktdmoea.jit` explains the kernels' idioms.

The plain twins are `update_ca` and `update_da` in tests/twins.py.
"""

import math

import numpy as np
from numpy.random import Generator

from ktdmoea.jit import Array, kernel
from ktdmoea.operators.dominance import crowding, front_ranks, ranks_and_order, stable_order
from ktdmoea.operators.feasibility import contenders
from ktdmoea.operators.subspaces import associate, normalised_columns, weights


def update_ca(F: Array, size: int, rng: Generator) -> tuple[Array, Array]:
    """The CA update: the rows of F that survive, and their count in each subspace.

    Taking the worst from the most crowded subspace, again and again, leaves each subspace's best, then
    each one's second best, and so on. So one pass does it, with the subspaces in random order for ties.
    """
    if (rows := contenders(F, size)) is None:
        accepted = np.flatnonzero(front_ranks(F, size) < len(F))
    else:
        accepted = rows[front_ranks(F[rows], size) < len(rows)]
    subspace, g = associate(F if len(accepted) == len(F) else F.take(accepted, axis=0), size)
    density = np.zeros(len(weights(F.shape[1], size).vectors), np.int64)
    kept = _fill(subspace, stable_order(g[None])[0], density, rng.permutation(len(density)), size)
    return accepted.take(kept), density


def update_da(F: Array, size: int, ca_density: Array) -> Array:
    """The DA update: the rows of F that best fill the subspaces which CA leaves sparse."""
    rows = contenders(F, size)
    subspace, g = associate(F if rows is None else F[rows], size)
    kept = _fill(subspace, stable_order(g[None])[0], ca_density.copy(), np.arange(len(ca_density)), size)
    return kept if rows is None else rows[kept]


def update_nsga2(F: Array, size: int) -> tuple[Array, Array, Array]:
    """NSGA-II's survivors, by front and then by crowding distance; with the front and distance of each."""
    ranks, order = ranks_and_order(F, size)
    distance = crowding(F, ranks, order)
    kept = _by_front(ranks, stable_order(-distance[None])[0], size)
    return kept, ranks.take(kept), distance.take(kept)


def tournament(ranks: Array, distance: Array, shape: tuple[int, ...], rng: Generator) -> Array:
    """The winners of binary tournaments on front, and then on crowding distance."""
    return _winners(ranks, distance, rng.random((2, math.prod(shape)))).reshape(shape)


def draw(size: int, shape: int | tuple[int, ...], rng: Generator) -> Array:
    """Uniform indices below `size`, at half the cost of `rng.integers`."""
    return (rng.random(shape) * size).astype(np.int64)


def extreme_points(F: Array) -> Array:
    """The rows with the largest value of each objective, in the objectives' order, without repeats."""
    return np.array(list(dict.fromkeys(F.argmax(axis=0))))


def select_evenly(F: Array, size: int) -> Array:
    """`size` rows spread over F: the extreme points, then always the farthest. Rows repeat if F is short."""
    columns = normalised_columns(np.array(F, dtype=float, order="C"))
    return np.resize(_farthest_first(columns, extreme_points(F), min(size, len(F))), size)


@kernel
def _by_front(ranks: Array, roomiest: Array, size: int) -> Array:
    """The fronts before the last ranked one, and then that front's members in the order of `roomiest`."""
    last, kept, count = 0, np.empty(len(ranks) + 1, np.int64), 0
    for i in range(len(ranks)):
        last = max(last, ranks[i] if ranks[i] < len(ranks) else 0)
    for i in range(len(ranks)):
        kept[np.uint64(count)] = i
        count += ranks[i] < last
    for p in range(len(ranks)):
        kept[np.uint64(count)] = roomiest[p]
        count += ranks[np.uint64(roomiest[p])] == last
    return kept[: min(size, count)]


@kernel
def _winners(ranks: Array, distance: Array, u: Array) -> Array:
    winners = np.empty(u.shape[1], np.int64)
    for i in range(len(winners)):
        a, b = np.uint64(u[0, i] * len(ranks)), np.uint64(u[1, i] * len(ranks))
        winners[i] = a if (ranks[a] < ranks[b]) | ((ranks[a] == ranks[b]) & (distance[a] >= distance[b])) else b
    return winners


@kernel
def _fill(subspace: Array, by_g: Array, density: Array, turn: Array, size: int) -> Array:
    """The `size` solutions on the lowest levels, which are added to `density`.

    A solution's level is the number of members that its subspace holds before it, in order of g. Counting the
    levels spares a sort. On the level that does not fit whole, the subspaces get their places in `turn`.
    """
    level, filled, most = np.empty(len(subspace), np.int64), np.empty(len(density), np.int64), 0
    for s in range(len(density)):
        filled[s], most = density[s], max(most, density[s])
    per_level = np.zeros(len(subspace) + most + 1, np.int64)
    for i in by_g:
        level[i] = filled[subspace[i]]
        filled[subspace[i]] += 1
        per_level[level[i]] += 1
    top, room = 0, size  # every level below `top` fits whole
    while per_level[top] < room:
        room -= per_level[top]
        top += 1
    on_top = np.empty(len(density), np.int64)
    for s in turn:
        on_top[s] = (room > 0) & (density[s] <= top) & (top < filled[s])
        room -= on_top[s]
    kept, n_kept = np.empty(size + 1, np.int64), 0
    for i in range(len(subspace)):
        stays = level[i] < top + on_top[subspace[i]]
        kept[n_kept] = i
        n_kept += stays
        density[subspace[i]] += stays
    return kept[:size]


@kernel
def _farthest_first(columns: Array, first: Array, size: int) -> Array:
    chosen = np.empty(size, np.int64)
    nearest = np.full(columns.shape[1], np.inf)
    for p in range(size):
        new = chosen[p] = first[p] if p < len(first) else nearest.argmax()
        for i in range(len(nearest)):
            square = 0.0
            for j in range(len(columns)):
                square += (columns[j, i] - columns[j, new]) ** 2
            nearest[i] = min(nearest[i], square)
        nearest[new] = -1
    return chosen
