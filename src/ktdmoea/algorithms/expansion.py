"""Pareto set expansion, for a rise in the number of objectives: Algorithms 1 and 2."""

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.jit import Array
from ktdmoea.operators.dominance import dominated_by
from ktdmoea.operators.linear import unit
from ktdmoea.operators.selection import extreme_points, select_evenly
from ktdmoea.operators.subspaces import associate
from ktdmoea.operators.variation import mutate


def expand(change: Change, directions: Array, theta: int, *, reach_bound: bool) -> Array:
    """Algorithm 1: spread the old Pareto set along the directions. With none, carry the population over."""
    pareto_set, room = change.pareto_set, change.size - change.old_n_obj
    theta = min(theta, room)
    directions = change.trace["directions"] = directions[: room // theta]  # so that N_base >= 1
    if not len(directions):
        return change.X
    n_base = room // (len(directions) * theta)  # eq. 2
    bases = change.trace["bases"] = pareto_set.X[select_evenly(pareto_set.F, n_base)]  # line 2

    shares = 1 - change.rng.random((theta, n_base, len(directions)))  # rand() in (0, 1]
    if reach_bound:
        every = 1 if theta > 1 else 2  # with one step per base, half of them must stay inside
        shares[0, ::every] = 1
    moved = step_along(bases[:, None], directions, shares, change.lower, change.upper)  # line 3
    return np.vstack([moved, pareto_set.X[select_evenly(pareto_set.F, change.size - len(moved))]])  # line 4


def search_directions(change: Change, *, random_extreme: bool, one_variable: bool) -> Array:
    """Algorithm 2: unit directions in which the Pareto set grows, as rows. There may be none."""
    pareto_set = change.pareto_set
    extremes = extreme_points(pareto_set.F)  # line 1
    if random_extreme:
        extremes = change.rng.choice(extremes, 1)  # line 2
    old = change.population(pareto_set.X)
    for extreme in extremes:
        around = np.tile(old.X[extreme], (change.size, 1))
        mutants = mutate(around, change.lower, change.upper, change.rng, one_variable=one_variable)  # line 3
        detective = change.population(mutants)
        ends = promising(detective, old, change.size)
        change.trace |= {"extreme": old.take(np.array([extreme])), "detective": detective, "ends": ends}
        if len(directions := directions_to(ends.X, old.X[extreme])):
            break
    return directions


def promising(detective: Population, old: Population, size: int) -> Population:
    """Lines 4 to 10: the detective solutions that nothing dominates, in subspaces new to the old set."""
    found = detective.best()  # line 4
    found = found.take(np.flatnonzero(~dominated_by(found.F, old.F)))  # lines 5 to 8
    subspace, _ = associate(np.vstack([old.F, found.F]), size)  # line 9
    return found.take(np.flatnonzero(~np.isin(subspace[len(old.F) :], subspace[: len(old.F)])))  # line 10


def directions_to(ends: Array, origin: Array) -> Array:
    """Lines 13 and 14: the distinct unit directions from `origin` to the rows of `ends`."""
    directions = unit(ends[(ends != origin).any(axis=1)] - origin)
    _, first = np.unique(directions.round(12) + 0.0, axis=0, return_index=True)  # + 0.0 merges -0.0 and 0.0
    return directions[np.sort(first)]


def step_along(X: Array, directions: Array, shares: Array, lower: Array, upper: Array) -> Array:
    """Eq. 3: go a share of the way from X to the bounds. The arguments broadcast; the result has rows."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        para = np.where(directions > 0, upper - X, lower - X) / directions  # eq. 4
    reach = np.where(directions == 0, np.inf, para).min(axis=-1)  # C
    return (X + (reach * shares)[..., None] * directions).clip(lower, upper).reshape(-1, len(lower))
