"""The altered baselines of the matched setting. The numbers are those of the list in docs/settings.md."""

import numpy as np

from ktdmoea.algorithms.change import Change
from ktdmoea.algorithms.moead import Moead
from ktdmoea.jit import Array
from ktdmoea.operators.selection import draw
from ktdmoea.operators.variation import uniform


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
