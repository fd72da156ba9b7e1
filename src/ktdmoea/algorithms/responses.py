"""The baselines' responses to a change."""

import numbers
from dataclasses import dataclass

import numpy as np

from ktdmoea.algorithms.change import Change
from ktdmoea.jit import Array
from ktdmoea.operators.selection import draw
from ktdmoea.operators.subspaces import associate
from ktdmoea.operators.variation import mutate, uniform


def keep(change: Change) -> Array:
    """Carry the population over."""
    return change.X


@dataclass(frozen=True)
class Restart:
    """Replace a random `share` of the population, from 0 to 1, with uniform points (as DNSGA-II does)."""

    share: float = 0.2

    def __post_init__(self) -> None:
        if not isinstance(self.share, numbers.Real) or not 0 <= self.share <= 1:
            raise ValueError(f"share must be a number from 0 to 1, not {self.share!r}")

    def __call__(self, change: Change) -> Array:
        X = change.X.copy()
        replaced = change.rng.permutation(change.size)[: round(self.share * change.size)]
        X[replaced] = uniform(len(replaced), change.lower, change.upper, change.rng)
        return X


def reconstruct(change: Change) -> Array:
    """DTAEA's new CA: all of it if m rises; else its non-dominated part, and mutants from sparse subspaces."""
    if not change.falls:
        return change.X
    kept = change.trace["kept"] = change.population(change.X).best()
    subspace, _ = associate(kept.F, change.size)
    density = np.bincount(subspace)[subspace]
    a, b = draw(len(kept.X), (2, change.size - len(kept.X)), change.rng)
    winners = kept.X[np.where(density[a] <= density[b], a, b)]
    return np.vstack([kept.X, mutate(winners, change.lower, change.upper, change.rng)])


def kalman(change: Change) -> Array:
    """MOEA/D-KF's restart. This is a reconstruction: the method's own paper could not be consulted.

    Each individual restarts at its filter's prediction or at random, in proportion to how near each kind
    of restart came to where the last stage ended.
    """
    memory, X = change.memory, change.X
    p_filter = 0.5
    if "restart" in memory:
        miss, filtered = np.sqrt(((X - memory["restart"]) ** 2).sum(axis=1)), memory["filtered"]
        if filtered.any() and not filtered.all() and miss.any():
            p_filter = miss[~filtered].mean() / (miss[~filtered].mean() + miss[filtered].mean())

    # State (position, velocity), transition [[1, 1], [0, 1]], Q = 0.04 I, R = 0.01.
    # All filters share one covariance [[a, b], [b, c]], since it does not depend on the measurements.
    position, velocity, a, b, c = memory.get("filter", (X, np.zeros_like(X), 1.0, 0.0, 1.0))
    position, a, b, c = position + velocity, a + 2 * b + c + 0.04, b + c, c + 0.04
    gain_position, gain_velocity, surprise = a / (a + 0.01), b / (a + 0.01), X - position
    position, velocity = position + gain_position * surprise, velocity + gain_velocity * surprise
    a, b, c = a - gain_position * a, b - gain_position * b, c - gain_velocity * b

    predicted = (position + velocity).clip(change.lower, change.upper)
    filtered = change.rng.random(change.size) < p_filter
    restart = np.where(filtered[:, None], predicted, uniform(change.size, change.lower, change.upper, change.rng))
    memory.update(filter=(position, velocity, a, b, c), restart=restart, filtered=filtered)
    change.trace |= {"predicted": predicted, "p_filter": p_filter}
    return restart
