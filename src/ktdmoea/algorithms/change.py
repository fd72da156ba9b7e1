"""What a response sees, and what it may do."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator

from ktdmoea.jit import Array
from ktdmoea.operators.dominance import non_dominated
from ktdmoea.operators.rows import repeats, row_bytes


class Population(NamedTuple):
    """Solutions as rows of X, and their objectives as rows of F."""

    X: Array
    F: Array

    def take(self, rows: Array) -> "Population":
        """The members at these indices."""
        return Population(self.X.take(rows, axis=0), self.F.take(rows, axis=0))

    def join(self, other: "Population") -> "Population":
        return Population(np.concatenate([self.X, other.X]), np.concatenate([self.F, other.F]))

    def best(self) -> "Population":
        """The non-dominated members."""
        return self.take(np.flatnonzero(non_dominated(self.F)))


class Solutions(Population):
    """A population as users get it. It unpacks into X and F, and `violation` is 0 for a feasible member."""

    violation: Array
    signs: Array | None  # -1 for a maximised objective
    names: list[str]  # of the objectives
    constrained: bool

    def __new__(
        cls, X: Array, F: Array, violation: Array, signs: Array | None, names: list[str], constrained: bool
    ) -> "Solutions":
        solutions = super().__new__(cls, X, F)
        solutions.violation = violation
        solutions.signs, solutions.names, solutions.constrained = signs, names, constrained
        return solutions

    def __getnewargs__(self) -> tuple[Any, ...]:
        return *self, self.violation, self.signs, self.names, self.constrained

    def take(self, rows: Array) -> "Solutions":
        return Solutions(*super().take(rows), self.violation.take(rows), self.signs, self.names, self.constrained)

    def feasible(self) -> "Solutions":
        """The members that meet all constraints."""
        return self.take(np.flatnonzero(self.violation == 0))

    def best(self) -> "Solutions":
        """The feasible members that no other feasible one dominates, each design once."""
        feasible = self.feasible()
        F = feasible.F if self.signs is None else feasible.F * self.signs
        best = feasible.take(np.flatnonzero(non_dominated(F))) if len(F) else feasible
        return best.take(np.flatnonzero(~repeats(best.X)))

    def to_frame(self) -> pd.DataFrame:
        """A row per member: the variables x1, x2, ..., the objectives by name, and with constraints `violation`."""
        variables = pd.DataFrame(self.X, columns=[f"x{k + 1}" for k in range(self.X.shape[1])])
        table = variables.join(pd.DataFrame(self.F, columns=self.names))
        return table.assign(violation=self.violation) if self.constrained else table


@dataclass
class Change:
    """A change of objectives. A response takes one and returns the new X: `size` rows within the bounds.

        def jitter(change):
            noise = change.rng.normal(0, 0.1, change.X.shape) * (change.upper - change.lower)
            return np.clip(change.X + noise, change.lower, change.upper)

    Draw random numbers from `rng` only, and keep anything for the next change in `memory`.

    X: the population before the change.
    F: its objectives before the change.
    n_obj: the number of objectives after the change.
    lower, upper: the bounds of the variables.
    objectives: the new objectives; call `evaluate` instead.
    memory: kept from change to change within a run.
    trace: intermediate sets, for figures.
    unpenalised: evaluated members' objectives, feasible or not.
    by_hypervolume: whether the optimiser selects so, and Sieve with it.
    designs: what rows of X stand for. X is real-valued, and its designs have whole values for integer variables.
    spent: the evaluations of this change so far.
    """

    X: Array
    F: Array
    n_obj: int
    lower: Array
    upper: Array
    rng: Generator
    objectives: Callable[[Array], Array]
    memory: dict[str, Any] = field(default_factory=dict)
    trace: dict[str, Any] = field(default_factory=dict)
    unpenalised: Callable[[Population], Array] = attrgetter("F")
    by_hypervolume: bool = False
    designs: Callable[[Array], Array] = np.asarray
    spent: int = field(default=0, init=False)
    _known: dict[bytes, Array] = field(default_factory=dict, repr=False)

    @property
    def size(self) -> int:
        """N, the population size."""
        return len(self.X)

    @property
    def old_n_obj(self) -> int:
        return self.F.shape[1]

    @property
    def falls(self) -> bool:
        """Whether m falls. A swap at the same count brings a new objective, so it is treated as a rise."""
        return self.n_obj < self.old_n_obj

    @property
    def pareto_set(self) -> Population:
        """PS_t: the non-dominated part of the old population, with its old objectives."""
        return Population(self.X, self.F).best()

    def evaluate(self, X: Array) -> Array:
        """The new objectives of X. Each evaluation is counted; a design seen in an earlier call is free."""
        X = self.checked(X)
        keys = row_bytes(self.designs(X)).tolist()
        if unseen := [i for i, key in enumerate(keys) if key not in self._known]:
            self._known.update(zip((keys[i] for i in unseen), self.objectives(X[unseen]), strict=True))
            self.spent += len(unseen)
        return np.array([self._known[key] for key in keys]).reshape(len(X), self.n_obj)

    def population(self, X: Array) -> Population:
        """X with its new objectives."""
        return Population(self.checked(X), self.evaluate(X))

    def checked(self, X: Any) -> Array:
        """A copy of X, if its rows are solutions within the bounds."""
        X = np.array(X, dtype=float, order="C")
        if X.shape[1:] != self.lower.shape:
            raise ValueError(f"a response must give rows of {len(self.lower)} variables, not shape {X.shape}")
        inside = ((self.lower <= X) & (self.upper >= X)).all(axis=1)
        if not inside.all():
            raise ValueError(f"a response must stay within the bounds (clip it), unlike x = {X[~inside][0].tolist()}")
        return X


Response = Callable[[Change], Array]
