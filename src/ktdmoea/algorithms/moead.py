"""MOEA/D (Zhang and Li 2007), steady state: each child is evaluated and placed before the next is bred."""

from functools import lru_cache
from typing import Any

import numpy as np
from numba.extending import overload

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.optimisers import Optimiser
from ktdmoea.jit import Array, helper, kernel
from ktdmoea.operators.linear import unit
from ktdmoea.operators.subspaces import weights
from ktdmoea.operators.variation import cross, mutate_row
from ktdmoea.problems.benchmarks import evaluate_row
from ktdmoea.sequences import positions

NEIGHBOURS = 20
REPLACEMENTS = 2
P_NEIGHBOURS = 0.9  # otherwise the pool is the whole population
PENALTY = 5.0  # of PBI
DE_SCALE = 0.5


class Moead(Optimiser):
    """MOEA/D with SBX and PBI on raw objectives."""

    differential = False
    pbi = True

    def start(self, change: Change | None) -> None:
        self.ideal = self.population.F.min(axis=0)
        self.best: dict[int, float] = {}  # the ideal points of earlier stages, by objective

    def inherit(self, previous: Any) -> None:
        """Keep each objective's best value so far. Taken from a narrow population, it narrows PBI's search further."""
        self.best = previous.best | dict(zip(positions(previous.environment.objectives), previous.ideal, strict=True))
        self.ideal = np.minimum(self.ideal, [self.best.get(j, np.inf) for j in positions(self.environment.objectives)])

    def step(self) -> None:
        problem, (X, F), ideal = self.environment.problem, self.population, self.ideal.copy()
        X, F = X.copy(), F.copy()
        W, neighbours = subproblems(F.shape[1], self.size, self.pbi)
        u = self.rng.random((self.size, 2 * problem.n_var + 3 + REPLACEMENTS))
        state = (X, F, ideal, W, neighbours, problem.lower, problem.upper, u, self.differential, self.pbi)
        if problem.code:
            _sweep(problem.code, *state)
            self.environment.evaluations += self.size
        else:
            _sweep.py_func(self.environment, *state)  # the same loop, in Python around the user's function
        self.population, self.ideal = Population(X, F), ideal


class MoeadDe(Moead):
    """MOEA/D with differential evolution (CR = 1) and Tchebycheff, as MOEA/D-KF uses it."""

    differential = True
    pbi = False

    def inherit(self, previous: Any) -> None:
        """Its response restarts the search, and the ideal point with it."""


@lru_cache(maxsize=64)
def subproblems(n_obj: int, size: int, pbi: bool) -> tuple[Array, Array]:
    """The weights, repeated to fill N and scaled for `_value`, and the neighbourhood of each."""
    W = np.resize(weights(n_obj, size).vectors, (size, n_obj))
    neighbours = [((W - w) ** 2).sum(axis=1).round(12).argsort(kind="stable")[:NEIGHBOURS].copy() for w in W]
    return unit(W) if pbi else 1 / np.maximum(W, 1e-6), np.array(neighbours)


@helper
def _value(f: Array, ideal: Array, W: Array, i: int, pbi: bool) -> float:
    """The scalar value of f on subproblem i: PBI, or Tchebycheff."""
    along = square = 0.0
    if not pbi:
        for j in range(len(f)):
            along = max(along, (f[j] - ideal[j]) * W[i, j])
        return along
    for j in range(len(f)):
        along += (f[j] - ideal[j]) * W[i, j]
        square += (f[j] - ideal[j]) ** 2
    return along + PENALTY * np.sqrt(max(square - along * along, 0.0))


@helper
def _breed(X: Array, i: int, pool: Array, lower: Array, upper: Array, u: Array, differential: bool, x: Array) -> None:
    n_var = len(x)
    first = int(u[2 * n_var] * len(pool))
    a, b = pool[first], pool[(first + 1 + int(u[2 * n_var + 1] * (len(pool) - 1))) % len(pool)]
    if differential:
        for k in range(n_var):
            x[k] = min(max(X[i, k] + DE_SCALE * (X[a, k] - X[b, k]), lower[k]), upper[k])
    else:
        for k in range(n_var):
            x[k] = cross(X[a, k], X[b, k], lower[k], upper[k], u[k], False)
    mutate_row(x, lower, upper, u[n_var:])


@helper
def _beaten(f: Array, F: Array, ideal: Array, W: Array, values: Array, pool: Array, pbi: bool, beaten: Array) -> int:
    """Update the ideal point, and list the members of the pool that f beats. NaN marks a stale value."""
    for j in range(len(f)):
        if f[j] < ideal[j]:
            ideal[j] = f[j]
            values[:] = np.nan
    n_beaten = 0
    for p in range(len(pool)):
        i = np.uint64(pool[p])
        if np.isnan(values[i]):
            values[i] = _value(F[i], ideal, W, i, pbi)
        beaten[n_beaten] = pool[p]
        n_beaten += _value(f, ideal, W, i, pbi) < values[i]
    return n_beaten


def _evaluate(objectives: Any, x: Array, f: Array, scratch: Array) -> None:
    f[:] = objectives(x[None])[0]


@overload(_evaluate, strict=False, inline="always")
def _evaluate_compiled(objectives: Any, x: Any, f: Any, scratch: Any) -> Any:
    return lambda objectives, x, f, scratch: evaluate_row(objectives, x, f, scratch)


@kernel
def _sweep(
    objectives: Any, X: Array, F: Array, ideal: Array, W: Array, neighbours: Array,
    lower: Array, upper: Array, u: Array, differential: bool, pbi: bool,
) -> None:  # fmt: skip
    """One generation, in place. `objectives` is a benchmark's code if compiled, and a function if not."""
    size, n_var = X.shape
    x, f, scratch = np.empty(n_var), np.empty(F.shape[1]), np.empty(n_var)
    everyone, beaten, values = np.arange(size), np.empty(size, np.int64), np.full(size, np.nan)
    for i in range(size):
        pool = neighbours[i] if u[i, 2 * n_var + 2] < P_NEIGHBOURS else everyone
        _breed(X, i, pool, lower, upper, u[i], differential, x)
        _evaluate(objectives, x, f, scratch)
        n_beaten = _beaten(f, F, ideal, W, values, pool, pbi, beaten)
        for r in range(min(n_beaten, REPLACEMENTS)):  # a random choice among the beaten
            pick = r + int(u[i, 2 * n_var + 3 + r] * (n_beaten - r))
            loser, beaten[pick] = beaten[pick], beaten[r]
            for k in range(n_var):
                X[loser, k] = x[k]
            for j in range(len(f)):
                F[loser, j] = f[j]
            values[loser] = np.nan
