"""Altered algorithms that test what would give the published tables. None is a method to use."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.expansion import expand
from ktdmoea.algorithms.moead import Moead, MoeadDe
from ktdmoea.algorithms.optimisers import Nsga2
from ktdmoea.algorithms.transfer import Transfer
from ktdmoea.jit import Array


@dataclass(frozen=True)
class Recall(Transfer):
    """Transfer, except that a fall to an m seen before restores the population that was last seen at that m."""

    def __call__(self, change: Change) -> Array:
        seen = change.memory.setdefault("populations", {})
        seen[change.old_n_obj] = change.X
        if change.falls and change.n_obj in seen:
            return seen[change.n_obj]
        return super().__call__(change)


def true_directions(change: Change) -> Array:
    """Recall, with Algorithm 2 replaced by its right answer on the benchmarks: the newly freed variables' axes."""
    if change.falls:
        return Recall()(change)
    change.memory.setdefault("populations", {})[change.old_n_obj] = change.X
    axes = np.eye(len(change.lower))[change.old_n_obj - 1 : change.n_obj - 1]
    return expand(change, np.vstack([axes, -axes]), theta=2, reach_bound=True)


class ShuffledNsga2(Nsga2):
    """Ties in an objective fall at random, where ours favour parents."""

    def survive(self, pool: Population) -> None:
        super().survive(pool.take(self.rng.permutation(len(pool.X))))


class ForgetfulMoead(Moead):
    def inherit(self, previous: Any) -> None:
        """The ideal point is rebuilt from the population at each change."""


class MoeadDePbi(MoeadDe):
    pbi = True


class MoeadTchebycheff(Moead):
    pbi = False


class GlobalMoead(Moead):
    p_neighbours = 0.0


class UnclippedMoeadDe(MoeadDe):
    """From the first change on, children may leave the box. In the long warm-up they would run off to infinity."""

    def start(self, change: Change | None) -> None:
        super().start(change)
        self.slack = np.inf if change else 0.0


class UnclippedPrediction(MoeadDe):
    """The Kalman filter's predictions may leave the box; children may not."""

    def start(self, change: Change | None) -> None:
        if change and "filter" in change.memory:
            position, velocity, *_ = change.memory["filter"]
            X = np.where(change.memory["filtered"][:, None], position + velocity, self.population.X)
            self.population = Population(X, self.environment(X))
        super().start(change)
