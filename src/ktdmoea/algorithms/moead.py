"""MOEA/D (Zhang and Li 2007), steady state: each child is evaluated and placed before the next is bred."""

from typing import Any

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.optimisers import Optimiser
from ktdmoea.algorithms.sweep import REPLACEMENTS, compiled_code, subproblems, sweep
from ktdmoea.jit import Array
from ktdmoea.sequences import positions


class Moead(Optimiser):
    """MOEA/D with SBX and PBI on raw objectives."""

    differential = False
    crossover_rate = 1.0  # CR of differential evolution
    pbi = True
    reverse_weights = False

    def start(self, change: Change | None) -> None:
        self.ideal = self.population.F.min(axis=0)
        self.best: dict[int, float] = {}  # the ideal points of earlier stages, by objective

    def inherit(self, previous: Any) -> None:
        """Keep each objective's best value so far. Taken from a narrow population, it narrows PBI's search further."""
        self.best = previous.best | dict(zip(positions(previous.environment.objectives), previous.ideal, strict=True))
        self.ideal = np.minimum(self.ideal, [self.best.get(j, np.inf) for j in positions(self.environment.objectives)])

    def draw_generation(self) -> tuple[Array, Array]:
        """The order in which the subproblems breed, and a row of random numbers for each."""
        return np.arange(self.size), self.rng.random((self.size, 2 * self.environment.problem.n_var + 3 + REPLACEMENTS))

    def step(self) -> None:
        problem, (X, F), ideal = self.environment.problem, self.population, self.ideal.copy()
        X, F = X.copy(), F.copy()
        order, u = self.draw_generation()
        weights = subproblems(F.shape[1], self.size, self.pbi, self.reverse_weights)
        settings = (self.differential, self.crossover_rate, self.pbi)
        state = (X, F, ideal, *weights, problem.lower, problem.upper, order, u, *settings)
        code = compiled_code(problem, self.environment.objectives)
        child, f = np.empty((1, problem.n_var)), np.empty((1, F.shape[1]))
        for _ in sweep(code, child[0], f[0], *state):  # it pauses only to have a user's function evaluated
            f[:] = self.environment(child)
        if code:
            self.environment.evaluations += self.size
        self.population, self.ideal = Population(X, F), ideal


class MoeadDe(Moead):
    """MOEA/D with differential evolution (CR = 1) and Tchebycheff, as MOEA/D-KF uses it."""

    differential = True
    pbi = False

    def inherit(self, previous: Any) -> None:
        """Its response restarts the search, and the ideal point with it."""
