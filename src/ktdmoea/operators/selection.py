"""Who survives, who mates, and who is "evenly selected"."""

import numpy as np
from numpy.random import Generator

from ktdmoea.jit import Array, kernel
from ktdmoea.operators.dominance import crowding, front_ranks, stable_order
from ktdmoea.operators.subspaces import associate, normalised_columns, weights


def update_ca(F: Array, size: int, rng: Generator) -> tuple[Array, Array]:
    """The CA update: the rows of F that survive, and their count in each subspace.

    Taking the worst from the most crowded subspace, again and again, leaves each subspace's best, then
    each one's second best, and so on. So one pass does it, with the subspaces in random order for ties.
    """
    accepted = (front_ranks(F, size) < len(F)).nonzero()[0]
    subspace, g = associate(F.take(accepted, axis=0), size)
    n_subspaces = len(weights(F.shape[1], size).vectors)
    density = np.zeros(n_subspaces, np.int64)
    kept = _fill(subspace, stable_order(g[None])[0], density, rng.permutation(n_subspaces), size)
    return accepted[kept], density


def update_da(F: Array, size: int, ca_density: Array) -> Array:
    """The DA update: the rows of F that best fill the subspaces which CA leaves sparse."""
    subspace, g = associate(F, size)
    return _fill(subspace, stable_order(g[None])[0], ca_density.copy(), np.arange(len(ca_density)), size)


def update_nsga2(F: Array, size: int) -> tuple[Array, Array, Array]:
    """NSGA-II's survivors, by front and then by crowding distance; with the front and distance of each."""
    order = stable_order(F.T)
    ranks = front_ranks(F, size, order)
    distance = crowding(F, ranks, order)
    last = ranks[ranks < len(F)].max()
    whole, split = (ranks < last).nonzero()[0], (ranks == last).nonzero()[0]
    roomiest = split[stable_order(-distance[split][None])[0]]
    kept = np.concatenate([whole, roomiest[: size - len(whole)]])
    return kept, ranks[kept], distance[kept]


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
def _fill(subspace: Array, by_g: Array, density: Array, turn: Array, size: int) -> Array:
    """Keep the `size` smallest keys (density + place by g in the subspace, turn). Adds them to `density`."""
    level = np.empty(len(subspace), np.int64)
    filled = density.copy()
    per_level = np.zeros(len(subspace) + density.max() + 1, np.int64)
    for i in by_g:
        level[i] = filled[subspace[i]]
        filled[subspace[i]] += 1
        per_level[level[i]] += 1
    top, room = 0, size  # every level below `top` fits whole
    while per_level[top] < room:
        room -= per_level[top]
        top += 1
    on_top = np.zeros(len(density), np.bool_)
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
