"""A generator of problems with whole and mixed variables. Each seed draws the kind, m, N and the sizes."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from designs import FRONTS, Design, Function
from numpy.random import Generator

import ktdmoea as kt


class Model(NamedTuple):
    """All objectives are minimised, and all lower bounds are 0."""

    objectives: Function
    upper: np.ndarray
    integer: Any = True
    constraint: Function | None = None


def knapsack(rng: Generator, n_obj: int) -> Model:
    """Yes or no to each project, within a budget."""
    n_var = rng.integers(15, 81)
    gains, costs = rng.integers(10, 100, (n_var, n_obj)), rng.integers(10, 100, n_var)
    budget = rng.uniform(0.25, 0.6) * costs.sum()
    return Model(lambda X: -X @ gains, np.ones(n_var), constraint=lambda X: X @ costs - budget)


def sites(rng: Generator, n_obj: int) -> Model:
    """Yes or no to each depot: their cost, and each group of customers' mean distance from the nearest one."""
    n_var = rng.integers(12, 41)
    costs, places = rng.uniform(1, 3, n_var), rng.random((n_var, 2))
    customers = rng.random((n_obj - 1, 1, 1, 2)) + rng.normal(0, 0.25, (n_obj - 1, 8, 1, 2))
    distances = np.linalg.norm(customers - places, axis=3)

    def objectives(X: np.ndarray) -> np.ndarray:
        nearest = np.where(X[:, None, None] > 0, distances, 2).min(axis=3)
        return np.column_stack([X @ costs, nearest.mean(axis=2)])

    return Model(objectives, np.ones(n_var), constraint=lambda X: 1 - X.sum(axis=1))


def couplings(rng: Generator, n_obj: int) -> Model:
    """Yes or no to each feature. Pairs of them help or harm each objective, so there are many local optima."""
    n_var = rng.integers(15, 51)
    effects = rng.normal(size=(n_obj, n_var, n_var)) * (rng.random((n_var, n_var)) < rng.uniform(0.05, 0.5))
    return Model(lambda X: (X @ effects * X).sum(axis=2).T, np.ones(n_var))


def crews(rng: Generator, n_obj: int) -> Model:
    """The size of each crew, from a limited staff: their wages, and several kinds of waiting time."""
    n_var = rng.integers(5, 21)
    upper, wages, work = rng.integers(3, 21, n_var), rng.uniform(1, 3, n_var), rng.random((n_var, n_obj - 1)) ** 3
    staff = rng.uniform(0.3, 0.7) * upper.sum()
    return Model(
        lambda X: np.column_stack([X @ wages, 1 / (1 + X) @ work]), upper, constraint=lambda X: X.sum(axis=1) - staff
    )


def catalogue(rng: Generator, n_obj: int) -> Model:
    """Each pipe's place in a catalogue of sizes. Every second objective grows with them, and the others fall."""
    n_var, sizes = rng.integers(5, 21), np.cumprod(rng.uniform(1.1, 1.4, rng.integers(4, 13)))
    powers = rng.uniform(1, 4, (n_obj, 1)) * (-1) ** np.arange(n_obj)[:, None]
    rates = rng.uniform(0.1, 1, (n_obj, n_var))
    return Model(
        lambda X: (rates * sizes[X.astype(int)][:, None] ** powers).sum(axis=2), np.full(n_var, len(sizes) - 1)
    )


def lattice(rng: Generator, n_obj: int) -> Model:
    """One of the fronts of `design`, on which some variables or all take from 5 to 1001 whole values."""
    objectives, n_var = FRONTS[str(rng.choice(list(FRONTS)))](rng, n_obj)
    integer, upper = rng.random(n_var) < rng.choice([0.5, 1]), rng.choice([4, 10, 30, 1000], n_var)
    integer[rng.integers(n_var)] = True
    return Model(lambda X: objectives(X / upper), upper, integer)


def plants(rng: Generator, n_obj: int) -> Model:
    """Yes or no to each plant, and its real-valued load. They must meet a demand, and an open one has fixed costs."""
    count = rng.integers(4, 16)
    capacities, (fixed, running) = rng.uniform(0.3, 1, count), rng.random((2, count, n_obj))
    demand = rng.uniform(0.2, 0.5) * capacities.sum()

    def output(X: np.ndarray) -> np.ndarray:
        return X[:, :count] * X[:, count:] * capacities

    return Model(
        lambda X: X[:, :count] @ fixed / 2 + output(X) ** 2 @ running,
        np.ones(2 * count),
        np.arange(2 * count) < count,
        lambda X: demand - output(X).sum(axis=1),
    )


KINDS: tuple[Callable[[Generator, int], Model], ...] = (knapsack, sites, couplings, crews, catalogue, lattice, plants)


def whole(seed: int) -> Design:
    """The kinds take turns."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    n_obj, pop_size = int(rng.integers(3, 7)), int(rng.choice([20, 30, 50, 100, 200]))
    objectives, upper, integer, constraint = kind(rng, n_obj)
    problem = kt.Problem.from_function(
        lambda X, m: objectives(X)[:, :m],
        0,
        upper,
        integer=integer,
        constraints=constraint and (lambda X, m: constraint(X)),
    )
    sequence = [n_obj, int(rng.integers(2, n_obj))] if rng.random() < 0.25 else [2, n_obj]
    return Design(problem, objectives, sequence, pop_size, [kind.__name__])
