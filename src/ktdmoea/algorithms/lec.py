"""LEC, the authors' successor to KTDMOEA ("Learning to Expand/Contract Pareto Sets", IEEE TEVC 2024).

It learns its directions from the principal components of the old Pareto set. The numbers of algorithms and
sections are that paper's. docs/settings.md says where we depart from its text to meet its tables.
"""

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.expansion import expand, step_along
from ktdmoea.jit import Array
from ktdmoea.operators.dominance import dominated_by
from ktdmoea.operators.linear import leading_axes, product, unit
from ktdmoea.operators.selection import update_ca

NEARLY = 0.9  # an axis with this share of its squared length in a subspace counts as lying in it


def lec(change: Change) -> Array:
    """Expand across the old set's m - 1 leading components, or contract along them."""
    old = change.population(change.pareto_set.X)
    components = leading_axes(old.X, change.old_n_obj - 1)  # line 1 of Algorithms 1 and 2
    probe = old.take(change.rng.integers(len(old.X), size=1))  # line 1 of Algorithms 3 and 4
    if change.falls:
        return _contract(change, old, probe, axes_along(components))
    candidates = axes_across(components, change)
    ends = step_along(probe.X, candidates, np.ones(1), change.lower, change.upper)
    promising = ~dominated_by(change.evaluate(ends), old.F) & (ends != probe.X).any(axis=1)  # Algorithm 3
    return expand(change, candidates[promising], theta=2, reach_bound=True)  # section III-C1


def axes_across(components: Array, change: Change) -> Array:
    """For Algorithm 1: at most N coordinate axes, of both signs, made perpendicular to the components."""
    along = (components**2).sum(axis=0)
    variables = np.flatnonzero(along < NEARLY)
    if len(variables) > change.size // 2:
        variables = change.rng.permutation(variables)[: change.size // 2]
    axes, projections = _project(variables, components)
    return _both_signs(np.where(along[variables, None] < 1 - NEARLY, axes, axes - projections))


def axes_along(components: Array) -> Array:
    """For Algorithm 2: the m - 1 coordinate axes nearest to the components' span, of both signs, put into it."""
    along = (components**2).sum(axis=0)
    variables = np.argsort(-along, kind="stable")[: len(components)]
    axes, projections = _project(variables, components)
    return _both_signs(np.where(along[variables, None] > NEARLY, axes, projections))


def _contract(change: Change, old: Population, probe: Population, candidates: Array) -> Array:
    directions = candidates
    if len(candidates):  # Algorithm 4: N steps in all
        F = change.evaluate(_steps(change, probe.X, candidates, change.size // len(candidates)))
        improves = (probe.F >= F).all(axis=1) & (probe.F > F).any(axis=1)
        directions = candidates[improves.reshape(-1, len(candidates)).any(axis=0)]
    change.trace["directions"] = directions
    if not len(directions):
        return change.X
    bases = old.X[change.rng.permutation(len(old.X))[: max(change.size // 20, 1)]]  # section III-C2: λ = N / 20
    pool = old.join(change.population(_steps(change, bases, directions, change.size // (len(directions) * len(bases)))))
    if len(pool.X) < change.size:
        return np.resize(pool.X, change.X.shape)
    return pool.X[update_ca(pool.F, change.size, change.rng)[0]]


def _steps(change: Change, X: Array, directions: Array, repeats: int) -> Array:
    """Eq. 2, at least once for each solution and direction."""
    shares = 1 - change.rng.random((max(repeats, 1), len(X), len(directions)))
    return step_along(X[:, None], directions, shares, change.lower, change.upper)


def _project(variables: Array, components: Array) -> tuple[Array, Array]:
    """These variables' axes, and their projections on the span of the components."""
    axes = (variables[:, None] == np.arange(components.shape[1])).astype(float)
    return axes, product(components[:, variables].T, components)


def _both_signs(directions: Array) -> Array:
    return unit(np.vstack([directions, -directions])) + 0.0  # + 0.0 turns -0.0 into 0.0
