"""Optimisers: each advances a population by one generation."""

import numpy as np
from numpy.random import Generator

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.environment import Environment
from ktdmoea.jit import Array
from ktdmoea.operators.dominance import non_dominated
from ktdmoea.operators.selection import draw, tournament, update_ca, update_da, update_nsga2
from ktdmoea.operators.subspaces import associate, weights
from ktdmoea.operators.variation import breed, latin_hypercube


class Optimiser:
    """The state of the search in one environment. A new one is made at each change.

    It starts from `population`, evaluates by calling `environment`, and draws its random numbers from `rng`.
    `step` must evaluate before it alters the state, so that a failed evaluation loses nothing.
    """

    def __init__(self, population: Population, environment: Environment, rng: Generator) -> None:
        self.population, self.environment, self.rng = population, environment, rng
        self.size = len(population.X)
        self.pairs = ((self.size + 1) // 2, 2)  # the shape of a mating pool

    def start(self, change: Change | None) -> None:
        """Set up any further state: at the start of a run (`change` is None), and after each response."""

    def inherit(self, previous: "Optimiser") -> None:
        """Take over what outlasts a change. It is called after `start`."""

    def step(self) -> None:
        raise NotImplementedError

    def offspring(self, X: Array, parents: Array) -> Population:
        problem = self.environment.problem
        children = breed(X, parents, self.size, problem.lower, problem.upper, self.rng)
        return Population(children, self.environment(children))


class Archive(Optimiser):
    """KTDMOEA between changes: Algorithm 4, lines 9 and 10."""

    def step(self) -> None:
        offspring = self.offspring(self.population.X, draw(self.size, self.pairs, self.rng))
        pool = self.population.join(offspring)
        self.population = pool.take(update_ca(pool.F, self.size, self.rng)[0])


class TwoArchive(Optimiser):
    """DTAEA (Chen, Li and Yao 2018). The population is CA; DA fills the subspaces that CA neglects."""

    def start(self, change: Change | None) -> None:
        problem, F = self.environment.problem, self.population.F
        n_subspaces = len(weights(F.shape[1], self.size).vectors)
        self.density = np.bincount(associate(F, self.size)[0], minlength=n_subspaces)
        dominated = np.empty((0, problem.n_var))
        if change and change.falls:
            dominated = change.X[~non_dominated(change.evaluate(change.X))]
        X = np.vstack([dominated, latin_hypercube(self.size - len(dominated), problem.lower, problem.upper, self.rng)])
        self.da = Population(X, change.evaluate(X) if change else self.environment(X))
        if change:
            change.trace |= {"CA": self.population, "DA": self.da}

    def step(self) -> None:
        parents = draw(self.size, self.pairs, self.rng)
        occupied = np.count_nonzero(self.density) / len(self.density)
        from_da = self.rng.random(len(parents)) >= occupied
        parents[from_da, 1] += self.size  # DA's rows follow CA's
        offspring = self.offspring(np.concatenate([self.population.X, self.da.X]), parents)
        pool = self.population.join(offspring)
        kept, self.density = update_ca(pool.F, self.size, self.rng)
        self.population = pool.take(kept)
        pool = self.da.join(offspring)
        self.da = pool.take(update_da(pool.F, self.size, self.density))


class Nsga2(Optimiser):
    """NSGA-II (Deb et al. 2002)."""

    def start(self, change: Change | None) -> None:
        kept, ranks, distance = update_nsga2(self.population.F, self.size)
        back = kept.argsort()
        self.ranks, self.distance = ranks[back], distance[back]

    def step(self) -> None:
        parents = tournament(self.ranks, self.distance, self.pairs, self.rng)
        self.survive(self.population.join(self.offspring(self.population.X, parents)))

    def survive(self, pool: Population) -> None:
        kept, self.ranks, self.distance = update_nsga2(pool.F, self.size)
        self.population = pool.take(kept)
