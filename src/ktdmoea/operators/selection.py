"""Who survives, who mates, and who is "evenly selected"."""

import math

import numpy as np
from numpy.random import Generator

from ktdmoea.jit import Array, helper, kernel
from ktdmoea.operators.dominance import crowding, front_ranks, ranks_and_order, stable_order
from ktdmoea.operators.subspaces import associate, normalised_columns, weights


def update_ca(F: Array, size: int, rng: Generator) -> tuple[Array, Array]:
    """The CA update: the rows of F that survive, and their count in each subspace.

    Taking the worst from the most crowded subspace, again and again, leaves each subspace's best, then
    each one's second best, and so on. So one pass does it, with the subspaces in random order for ties.
    """
    accepted = (front_ranks(F, size) < len(F)).nonzero()[0]
    subspace, g = associate(F if len(accepted) == len(F) else F.take(accepted, axis=0), size)
    density = np.zeros(len(weights(F.shape[1], size).vectors), np.int64)
    return accepted.take(_fill(subspace, g, density, rng.permutation(len(density)), size)), density


def update_da(F: Array, size: int, ca_density: Array) -> Array:
    """The DA update: the rows of F that best fill the subspaces which CA leaves sparse."""
    return _fill(*associate(F, size), ca_density.copy(), np.arange(len(ca_density)), size)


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
        last = max(last, ranks[i] * (ranks[i] < len(ranks)))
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


@helper
def _places(subspace: Array, g: Array, latest: Array, chain: Array, place: Array) -> None:
    """Each solution's place by g among those of its subspace, from 0. Ties go to the earlier row."""
    for i in range(len(g)):
        s, ahead = np.uint64(subspace[i]), 0
        chain[i] = earlier = latest[s]  # a list of the subspace's rows so far, counted from 1
        latest[s] = i + 1
        while earlier:
            k = np.uint64(earlier - 1)
            ahead += g[k] <= g[i]
            place[k] += g[k] > g[i]
            earlier = chain[k]
        place[i] = ahead


@kernel
def _fill(subspace: Array, g: Array, density: Array, turn: Array, size: int) -> Array:
    """Keep the `size` smallest keys (density + place by g in the subspace, turn). Adds them to `density`."""
    level, kept = np.empty(len(g), np.int64), np.empty(len(g) + 1, np.int64)
    _places(subspace, g, np.zeros(len(density), np.int64), kept, level)
    most = 0
    for s in range(len(density)):
        most = max(most, density[s])
    members, per_level = np.zeros(len(density), np.int64), np.zeros(len(g) + most + 1, np.int64)
    for i in range(len(g)):
        level[i] += density[np.uint64(subspace[i])]
        members[np.uint64(subspace[i])] += 1
        per_level[np.uint64(level[i])] += 1
    top, room = 0, size  # every level below `top` fits whole
    while per_level[top] < room:
        room -= per_level[top]
        top += 1
    on_top = np.empty(len(density), np.int64)
    for s in turn:
        on_top[s] = (room > 0) & (density[s] <= top) & (top < density[s] + members[s])
        room -= on_top[s]
    n_kept = 0
    for i in range(len(g)):
        stays = level[i] < top + on_top[np.uint64(subspace[i])]
        kept[np.uint64(n_kept)] = i
        n_kept += stays
        density[np.uint64(subspace[i])] += stays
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
