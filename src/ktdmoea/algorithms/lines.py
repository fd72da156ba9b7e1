"""Sieve's view of a problem: one solution, with one variable at a time moved along its range."""

from typing import NamedTuple

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.jit import Array
from ktdmoea.operators.dominance import non_dominated

BASINS = (12, 12, 4, 2, 1, 1, 1, 1, 1, 1, 1, 1)  # how many local minima each round of `polish` refines


class Line(NamedTuple):
    """The solution `anchor` with `variable` free. `scale` has the typical spread of each objective."""

    change: Change
    anchor: Array
    variable: int
    scale: Array

    def at(self, values: Array) -> Array:
        """The scaled objectives at these values of the variable."""
        return self.members(values).F / self.scale

    def unconstrained(self, values: Array) -> Array:
        """The same as if there were no constraints, which do not alter a variable's role."""
        F = self.change.unpenalised(self.members(values)) / self.scale
        return F[np.isfinite(F).all(axis=1)]  # an infeasible solution may have no values

    def members(self, values: Array) -> Population:
        X = np.tile(self.anchor, (len(values), 1))
        X[:, self.variable] = values
        return Population(X, self.change.evaluate(X))

    def grid(self, count: int) -> Array:
        """Evenly spaced values at a random offset, so that no place in the range is favoured."""
        low, high = self.change.lower[self.variable], self.change.upper[self.variable]
        return np.minimum(low + (np.arange(count) + self.change.rng.random()) / max(count, 1) * (high - low), high)

    def scan(self, count: int) -> Array:
        """`count` values: both bounds, and a grid between them."""
        return np.append(self.grid(count - 2), [self.change.lower[self.variable], self.change.upper[self.variable]])


def trades_off(line: Line, values: Array) -> bool:
    """Whether the variable moves a solution along the front: most of its values are then non-dominated."""
    F = line.unconstrained(np.append(values, line.anchor[line.variable]))
    return len(F) > 1 and bool(non_dominated((F - F[-1]).round(9)).mean() > 0.5)


def trade_off_together(scans: list[tuple[Line, Array]]) -> bool:
    """Whether any two solutions on these lines trade one objective against another.

    On the lines of variables that only set the distance from the front, none do. But if one variable mainly costs
    money and another land, then less of the one and more of the other may lead along the front.
    """
    if len(scans) < 2:
        return False
    F = np.vstack([line.unconstrained(values) for line, values in scans])
    steps = np.diff(F[F.sum(axis=1).argsort(kind="stable")], axis=0)
    return bool((steps < -1e-9).any())


def polish(line: Line, known: Array, budget: int) -> float:
    """The variable's best value for the sum of the objectives, with at most `budget` new evaluations.

    `known` values are already evaluated. What the budget leaves after the refinement goes to a grid, so that
    a large budget searches the whole range, and a small one only around the best known value.
    """
    fresh = line.grid(max(budget - sum(BASINS), 0))
    values, budget = np.unique([*known, line.anchor[line.variable], *fresh]), budget - len(fresh)
    for turn, basins in enumerate(BASINS if len(fresh) else [1] * budget):
        fresh = _refinements(values, line.at(values).sum(axis=1), basins, halve=turn % 3 == 2)
        values = np.unique([*values, *fresh])
    heights = line.at(values).sum(axis=1)
    own = heights[values == line.anchor[line.variable]].min()
    return values[heights.argmin()] if heights.min() < own else line.anchor[line.variable]


def _refinements(x: Array, y: Array, count: int, halve: bool) -> Array:
    """A new value in each of the `count` lowest basins: the vertex of its parabola, or the middle of its wider side."""
    i = 1 + np.flatnonzero((y[1:-1] < y[:-2]) & (y[1:-1] <= y[2:]))
    i = i[y[i].argsort(kind="stable")[:count]]
    left, right = x[i] - x[i - 1], x[i + 1] - x[i]
    if halve:
        return x[i] + np.where(right > left, right, -left) / 2
    fall, rise = (y[i - 1] - y[i]) * right, (y[i + 1] - y[i]) * left
    share = np.divide(fall, fall + rise, out=np.full(len(i), 0.5), where=fall + rise > 0)
    return x[i] + (share * right - (1 - share) * left) / 2
