"""Two generators of problems. Each seed draws m, N and the problem's features."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

import ktdmoea as kt

Function = Callable[[np.ndarray], np.ndarray]  # of solutions in the unit box, as rows


class Design(NamedTuple):
    problem: kt.Problem
    plain: Function  # its objectives without a wall or a penalty, all minimised
    sequence: list[int]
    pop_size: int
    features: list[str]


def on_simplex(X: np.ndarray, count: int) -> np.ndarray:
    """Rows of `count` shares that sum to 1: each of the first variables takes its part of what is left."""
    taken = np.column_stack([X[:, : count - 1], np.ones(len(X))])
    left = np.column_stack([np.ones(len(X)), (1 - X[:, : count - 1]).cumprod(axis=1)])
    return taken * left


def curved(power: float, inverted: bool = False) -> Callable[[Generator, int], tuple[Function, int]]:
    """A simplex bent by a power. Further variables set the distance from it."""

    def make(rng: Generator, count: int) -> tuple[Function, int]:
        best = rng.uniform(0.2, 0.8, rng.integers(1, 9))

        def objectives(X: np.ndarray) -> np.ndarray:
            shape = on_simplex(X, count) ** power
            distance = ((X[:, count - 1 :] - best) ** 2).sum(axis=1, keepdims=True)
            return 1 - shape + distance if inverted else shape * (1 + distance)

        return objectives, count - 1 + len(best)

    return make


def degenerate(rng: Generator, count: int) -> tuple[Function, int]:
    """Distances from points on one line, so the front is a curve however many objectives there are."""
    start, end = rng.uniform(0.1, 0.9, (2, rng.integers(2, 13)))
    centres = start + np.outer(rng.permutation(np.linspace(0, 1, count)), end - start)
    return lambda X: np.linalg.norm(X[:, None] - centres, axis=2), len(start)


def disconnected(rng: Generator, count: int) -> tuple[Function, int]:
    """A simplex with waves in its first objective, which leave gaps in the front."""
    flat, n_var = curved(1)(rng, count)
    waves = rng.integers(2, 6)
    return lambda X: flat(X) + np.outer(0.4 * np.sin(np.pi * waves * X[:, 0]) ** 2, np.arange(count) == 0), n_var


def sizing(rng: Generator, count: int) -> tuple[Function, int]:
    """Members' sizes from 1 to 5: every second objective grows with them, and the others fall."""
    n_var = rng.integers(2, 13)
    powers = rng.uniform(0.5, 3, (count, n_var)) * (-1) ** np.arange(count)[:, None]
    rates = rng.uniform(0.3, 1, (count, n_var)) / np.maximum(5**powers, 1)
    return lambda X: (rates * (1 + 4 * X[:, None]) ** powers).mean(axis=2), n_var


FRONTS = {
    "linear": curved(1),
    "convex": curved(2),
    "concave": curved(0.5),
    "inverted": curved(0.5, inverted=True),
    "degenerate": degenerate,
    "disconnected": disconnected,
    "sizing": sizing,
}
CHANCES = {"wall": 0.25, "plateaus": 0.2, "constraint": 0.25, "maximised": 0.3}


def design(seed: int) -> Design:
    """A front of one of seven shapes, with some awkward features."""
    rng = np.random.default_rng(seed)
    n_obj, pop_size = int(rng.integers(2, 11)), int(rng.choice([20, 30, 50, 100, 200]))
    front = str(rng.choice(list(FRONTS)))
    features = [front, *(name for name, chance in CHANCES.items() if rng.random() < chance)]

    # Only some objectives are in conflict. Each of the others repeats one of those, or nearly does.
    count = int(rng.integers(2, min(n_obj, 5))) if n_obj > 2 and rng.random() < 0.6 else n_obj
    in_conflict, n_var = FRONTS[front](rng, count)
    source = np.append(np.arange(count), rng.choice(count, n_obj - count, p=rng.dirichlet(np.ones(count))))
    disagreement = rng.choice([0, 0.02, 0.2])
    slopes = disagreement * rng.random((n_var, n_obj)) / n_var * (np.arange(n_obj) >= count)
    if count < n_obj:
        features.append("agreeing" if disagreement else "repeated")

    units, offsets = 10 ** rng.uniform(-3, 5, n_obj), rng.uniform(-3, 3, n_obj)
    signs = rng.choice([-1, 1], n_obj) if "maximised" in features else np.ones(n_obj)
    stepped, steps = rng.random(n_obj) < 0.5 * ("plateaus" in features), rng.choice([5, 20, 100])
    walled, edge, height = rng.integers(n_obj), rng.uniform(0.4, 0.9), 10 ** rng.uniform(2, 9) * ("wall" in features)
    wall_power, hole, radius = rng.integers(3), rng.uniform(0, 1, 2), rng.uniform(0.2, 0.5)

    def plain(X: np.ndarray) -> np.ndarray:
        F = in_conflict(X)[:, source] + X @ slopes
        return (np.where(stepped, np.ceil(F * steps) / steps, F) + offsets) * units

    def objectives(X: np.ndarray, m: int) -> np.ndarray:
        F, beyond = plain(X), X[:, 0] - edge
        F[:, walled] += height * units[walled] * (beyond > 0) * np.abs(beyond) ** wall_power
        return (F * signs)[:, :m]

    def in_hole(X: np.ndarray, m: int) -> np.ndarray:
        return radius - np.linalg.norm(X[:, :2] - hole, axis=1)

    problem = kt.Problem.from_function(
        objectives, 0, [1] * n_var, constraints=in_hole if "constraint" in features else None, maximise=signs < 0
    )
    other = int(rng.integers(2, n_obj + 1))
    sequence = [n_obj, other] if other < n_obj and rng.random() < 0.25 else [2, n_obj]
    return Design(problem, plain, sequence, pop_size, features)


def supply(seed: int) -> Design:
    """Sources must meet a demand. The first two objectives agree, and the third favours the sources that they avoid.

    So the population shrinks to a corner, and no single variable leads from there to the new front: less of one
    source falls short of the demand, and more of another only adds to every objective.
    """
    rng = np.random.default_rng(seed)
    n_var, n_obj = int(rng.integers(3, 11)), int(rng.integers(3, 6))
    pop_size = int(rng.choice([20, 30, 50, 100, 200]))
    costs = str(rng.choice(["linear costs", "convex costs"]))
    enforced_by = str(rng.choice(["constraint", "penalty on all objectives", "penalty on one objective"]))

    capacities = rng.uniform(0.3, 1, n_var)
    demand = rng.uniform(0.15, 0.6) * capacities.sum()
    rates = rng.uniform(0.1, 1, (n_var, n_obj))
    rates[:, 0] = np.sort(rates[:, 0])
    rates[:, 1] = rates[:, 0] * rng.uniform(0.8, 1.2, n_var)
    rates[:, 2] = np.sort(rates[:, 2])[::-1]
    power = 1 if costs == "linear costs" else rng.uniform(1.2, 2)
    counts_down = rng.random(n_var) < 0.5  # these variables say how much of a source is left unused
    units = 10 ** rng.uniform(-3, 5, n_obj)
    fined = {"constraint": 0, "penalty on one objective": 1, "penalty on all objectives": n_obj}[enforced_by]
    fines = 10 ** rng.uniform(1, 6) * units * (np.arange(n_obj) < fined)

    def used(X: np.ndarray) -> np.ndarray:
        return np.where(counts_down, 1 - X, X) * capacities

    def shortfall(X: np.ndarray, m: int) -> np.ndarray:
        return demand - used(X).sum(axis=1)

    def plain(X: np.ndarray) -> np.ndarray:
        return used(X) ** power @ rates * units

    def objectives(X: np.ndarray, m: int) -> np.ndarray:
        return (plain(X) + np.outer(shortfall(X, m).clip(min=0), fines))[:, :m]

    constraints = shortfall if enforced_by == "constraint" else None
    problem = kt.Problem.from_function(objectives, 0, [1] * n_var, constraints=constraints)
    return Design(problem, plain, [2, n_obj], pop_size, [costs, enforced_by])
