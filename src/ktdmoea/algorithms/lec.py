"""LEC, the authors' successor to KTDMOEA ("Learning to Expand/Contract Pareto Sets", IEEE TEVC).

It learns its directions from the principal components of the old Pareto set.
"""

import numpy as np

from ktdmoea.algorithms.change import Change
from ktdmoea.algorithms.expansion import expand, step_along
from ktdmoea.jit import Array
from ktdmoea.operators.dominance import dominated_by
from ktdmoea.operators.linear import principal_axes, product, unit
from ktdmoea.operators.selection import update_ca
from ktdmoea.operators.variation import latin_hypercube


def lec(change: Change) -> Array:
    """Expand across the old set's m - 1 leading components, or contract along them."""
    old = change.population(change.pareto_set.X)
    along, across = np.split(principal_axes(old.X), [change.old_n_obj - 1])
    probe = old.take(change.rng.integers(len(old.X), size=1))

    if not change.falls:
        directions = across  # empty when the components already span the box
        if len(across):
            ones = np.ones(len(across))
            directions = unit(product(latin_hypercube(change.size, -ones, ones, change.rng), across))
            directions = directions[~dominated_by(change.evaluate(_steps(change, probe.X, directions, 1)), old.F)]
        return expand(change, directions, theta=2, reach_bound=True)

    candidates = np.vstack([along, -along])
    F = change.evaluate(_steps(change, probe.X, candidates, max(change.size // len(candidates), 1)))
    improves = (probe.F >= F).all(axis=1) & (probe.F > F).any(axis=1)
    directions = change.trace["directions"] = candidates[improves.reshape(-1, len(candidates)).any(axis=0)]
    if not len(directions):
        return change.X
    bases = old.X[change.rng.permutation(len(old.X))[: max(change.size // 20, 1)]]
    repeats = -(-change.size // (len(directions) * len(bases)))  # rounded up, so that the pool holds N
    pool = old.join(change.population(_steps(change, bases, directions, repeats)))
    return pool.X[update_ca(pool.F, change.size, change.rng)[0]]


def _steps(change: Change, X: Array, directions: Array, repeats: int) -> Array:
    shares = 1 - change.rng.random((repeats, len(X), len(directions)))
    return step_along(X[:, None], directions, shares, change.lower, change.upper)
