"""Bounded SBX and polynomial mutation (both index 20), and samples of the box."""

import numpy as np
from numpy.random import Generator

from ktdmoea.jit import Array, helper, kernel

ROOT = 1 / 21  # 1 / (distribution index + 1)


def breed(X: Array, parents: Array, size: int, lower: Array, upper: Array, rng: Generator) -> Array:
    """`size` offspring by SBX and mutation. Each row of `parents` names two rows of X."""
    u = rng.random((3, len(parents), X.shape[1]))
    return _breed(X, parents, lower, upper, u)[:size]


def mutate(X: Array, lower: Array, upper: Array, rng: Generator, *, one_variable: bool = False) -> Array:
    """Polynomial mutants of the rows of X: at rate 1/n, or in exactly one variable each."""
    size, n_var = X.shape
    if one_variable:
        u = np.ones(X.shape)
        u[np.arange(size), rng.integers(n_var, size=size)] = rng.random(size) / n_var
    else:
        u = rng.random(X.shape)
    return _mutate(np.array(X, dtype=float, order="C"), lower, upper, u)


def uniform(size: int, lower: Array, upper: Array, rng: Generator) -> Array:
    """Uniform samples of the box."""
    return np.minimum(lower + rng.random((size, len(lower))) * (upper - lower), upper)


def latin_hypercube(size: int, lower: Array, upper: Array, rng: Generator) -> Array:
    """A Latin hypercube sample of the box.

    scipy's sampler spawns a child generator, so its draws would not follow from the state of `rng` alone.
    """
    strata = rng.permuted(np.tile(np.arange(size)[:, None], len(lower)), axis=0)
    return np.minimum(lower + (strata + rng.random(strata.shape)) / size * (upper - lower), upper)


@helper
def _power_21(x: float) -> float:
    x4 = (x * x) * (x * x)
    return ((x4 * x4) * (x4 * x4)) * (x4 * x)


@helper
def _spread(alpha: float, u: float) -> float:
    t = u * alpha
    return (t if t <= 1 else 1 / (2 - t)) ** ROOT


@helper
def cross(a: float, b: float, lower: float, upper: float, u: float) -> tuple[float, float]:
    """SBX on one variable. The quarter that u falls in says whether to cross and to swap."""
    low, high = min(a, b), max(a, b)
    gap = high - low
    if u >= 0.5 or gap <= 1e-14 * (upper - lower):
        return a, b
    swap = u >= 0.25
    u = 4 * u - swap
    alpha_low = 2 - _power_21(gap / (gap + 2 * (low - lower)))
    alpha_high = 2 - _power_21(gap / (gap + 2 * (upper - high)))
    beta_low = _spread(alpha_low, u)
    beta_high = beta_low if alpha_high == alpha_low else _spread(alpha_high, u)
    c = min(max(0.5 * (low + high - beta_low * gap), lower), upper)
    d = min(max(0.5 * (low + high + beta_high * gap), lower), upper)
    return (d, c) if swap else (c, d)


@helper
def mutate_row(x: Array, lower: Array, upper: Array, u: Array) -> None:
    """Mutate, in place, each variable whose u is below 1/n. The rest of u gives the step."""
    for k in range(len(x)):
        r = u[k] * len(x)
        if r < 1 and upper[k] > lower[k]:
            span = upper[k] - lower[k]
            if r < 0.5:
                step = (2 * r + (1 - 2 * r) * _power_21((upper[k] - x[k]) / span)) ** ROOT - 1
            else:
                step = 1 - (2 - 2 * r + (2 * r - 1) * _power_21((x[k] - lower[k]) / span)) ** ROOT
            x[k] = min(max(x[k] + step * span, lower[k]), upper[k])


@kernel
def _breed(X: Array, parents: Array, lower: Array, upper: Array, u: Array) -> Array:
    children = np.empty((2 * len(parents), X.shape[1]))
    for p in range(len(parents)):
        a, b = parents[p, 0], parents[p, 1]
        for k in range(X.shape[1]):
            c, d = cross(X[a, k], X[b, k], lower[k], upper[k], u[0, p, k])
            children[2 * p, k], children[2 * p + 1, k] = c, d
        mutate_row(children[2 * p], lower, upper, u[1, p])
        mutate_row(children[2 * p + 1], lower, upper, u[2, p])
    return children


@kernel
def _mutate(X: Array, lower: Array, upper: Array, u: Array) -> Array:
    for i in range(len(X)):
        mutate_row(X[i], lower, upper, u[i])
    return X
