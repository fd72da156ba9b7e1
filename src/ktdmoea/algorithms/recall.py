"""Recall: a probe of the published tables. It is no part of the paper's method."""

from dataclasses import dataclass

from ktdmoea.algorithms.change import Change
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
