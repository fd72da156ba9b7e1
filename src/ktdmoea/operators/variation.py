"""Bounded SBX and polynomial mutation (both index 20), and samples of the box."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ktdmoea.jit import Array, helper, kernel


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
    """21 is the distribution index plus 1."""
    x4 = (x * x) * (x * x)
    return ((x4 * x4) * (x4 * x4)) * (x4 * x)


@helper
def _root_21(x: float) -> float:
    """x^(1/21) by three Halley steps from a guess on the bits. Unlike pow, this vectorises."""
    x = max(x, 1e-30)
    bits = np.float32(np.float32(x).view(np.int32)) * np.float32(1 / 21) + np.float32(1014.27e6)
    y: Any = np.float64(np.int32(bits).view(np.float32))
    for _ in range(3):
        power = _power_21(y)
        y *= (20 * power + 22 * x) / (22 * power + 20 * x)
    return y


@helper
def cross(a: float, b: float, lower: float, upper: float, u: float, second: bool) -> float:
    """One variable of the first or second SBX child. The quarter that u falls in says whether to cross and swap."""
    low, high = min(a, b), max(a, b)
    gap, swap = high - low, u >= 0.25
    room = upper - high if swap != second else low - lower
    t = min(4 * u - swap, 1.0) * (2 - _power_21(gap / (gap + 2 * room)))
    reach = gap * _root_21(min(t, 1.0) / max(min(2 - t, 1.0), 1e-30))  # of t up to 1, then of 1 / (2 - t)
    child = min(max(0.5 * (low + high + (reach if swap != second else -reach)), lower), upper)
    return child if (u < 0.5) & (gap > 1e-14 * (upper - lower)) else b if second else a


@helper
def mutate_row(x: Array, lower: Array, upper: Array, u: Array) -> None:
    """Mutate, in place, each variable whose u is below 1/n. The rest of u gives the step."""
    for k in range(len(x)):
        r = u[k] * len(x)
        if r < 1 and upper[k] > lower[k]:
            span = upper[k] - lower[k]
            if r < 0.5:
                step = _root_21(2 * r + (1 - 2 * r) * _power_21((upper[k] - x[k]) / span)) - 1
            else:
                step = 1 - _root_21(2 - 2 * r + (2 * r - 1) * _power_21((x[k] - lower[k]) / span))
            x[k] = min(max(x[k] + step * span, lower[k]), upper[k])


@helper
def _cross_all(a: Array, b: Array, lower: float, upper: float, u: Array, second: bool, c: Array) -> None:
    for i in range(len(c)):
        c[i] = cross(a[i], b[i], lower, upper, u[i], second)


@kernel
def _breed(X: Array, parents: Array, lower: Array, upper: Array, u: Array) -> Array:
    n_pairs, n_var = len(parents), X.shape[1]
    children, crossed = np.empty((2 * n_pairs, n_var)), np.empty(n_pairs, np.int64)
    a, b, r, c = np.empty(n_pairs), np.empty(n_pairs), np.empty(n_pairs), np.empty(n_pairs)
    for k in range(n_var):
        n_crossed = 0  # gather the pairs that cross in this variable, so that the arithmetic vectorises
        for p in range(n_pairs):
            q = np.uint64(n_crossed)
            a[q] = children[2 * p, k] = X[np.uint64(parents[p, 0]), k]
            b[q] = children[2 * p + 1, k] = X[np.uint64(parents[p, 1]), k]
            r[q], crossed[q] = u[0, p, k], p
            n_crossed += u[0, p, k] < 0.5
        for second in range(2):
            _cross_all(a, b, lower[k], upper[k], r, second == 1, c[:n_crossed])
            for i in range(n_crossed):
                children[2 * crossed[i] + second, k] = c[i]
    for i in range(len(children)):
        mutate_row(children[i], lower, upper, u[1 + i % 2, i // 2])
    return children


@kernel
def _mutate(X: Array, lower: Array, upper: Array, u: Array) -> Array:
    for i in range(len(X)):
        mutate_row(X[i], lower, upper, u[i])
    return X
