"""The altered algorithms of the matched version. The numbers are those of the list in docs/settings.md."""

from dataclasses import dataclass

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.moead import Moead
from ktdmoea.algorithms.optimisers import Nsga2
from ktdmoea.algorithms.transfer import Transfer
from ktdmoea.jit import Array
from ktdmoea.operators.selection import draw
from ktdmoea.operators.variation import uniform


@dataclass(frozen=True)
class Recall(Transfer):
    """Transfer, except that a fall to an m seen before restores the population that was last seen at that m."""

    def __call__(self, change: Change) -> Array:
        seen = change.memory.setdefault("populations", {})
        seen[change.old_n_obj] = change.X
        if change.falls and change.n_obj in seen:
            return seen[change.n_obj]
        return super().__call__(change)


class ShuffledNsga2(Nsga2):
    """6: ties in an objective fall at random, where ours favour parents."""

    def survive(self, pool: Population) -> None:
        super().survive(pool.take(self.rng.permutation(len(pool.X))))


class ReversedMoead(Moead):
    """5, in part: each layer of weights is in reverse order, so a change hands the rows to other subproblems."""

    reverse_weights = True


class MatchedMoead(ReversedMoead):
    """5: also differential evolution with CR = 0.5, and the subproblems in random order."""

    differential = True
    crossover_rate = 0.5

    def draw_generation(self) -> tuple[Array, Array]:
        _, u = super().draw_generation()
        always_crossed = draw(self.environment.problem.n_var, self.size, self.rng)
        u[np.arange(self.size), always_crossed] = 0.0
        return self.rng.permutation(self.size), u


def restart_first_fifth(change: Change) -> Array:
    """6: DNSGA-II replaces the first fifth of its rows, and not a random fifth."""
    X, count = change.X.copy(), round(change.size / 5)
    X[:count] = uniform(count, change.lower, change.upper, change.rng)
    return X
