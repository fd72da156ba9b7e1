"""Bounded SBX and polynomial mutation (both index 20), and samples of the box.

Both need a 21st power and root per variable. `pow` is slow and its last bit varies by platform, so they are plain
arithmetic here. The plain twins, with Deb's formulas, are `sbx` and `polynomial_mutation` in tests/twins.py.
"""

import numpy as np
from numpy.random import Generator

from ktdmoea.jit import Array, copy, helper, kernel

# The bits of a 32-bit float x, read as an integer, are about 2^23 (log2 x + 127). So those of x^(1/21) are about
# bits / 21 + (20 / 21) 2^23 127. That constant is 1014.62e6; a little less centres the error of the guess.
ROOT_OFFSET = 1014.27e6


def breed(X: Array, parents: Array, size: int, lower: Array, upper: Array, rng: Generator) -> Array:
    """`size` offspring by SBX and mutation. Each row of `parents` names two rows of X."""
    u = rng.random((3, len(parents), X.shape[1]))
    return mutate_rows(cross_rows(X, parents, lower, upper, u[0], 2), lower, upper, u[1:], 0)[:size]


def mutate(X: Array, lower: Array, upper: Array, rng: Generator, *, one_variable: bool = False) -> Array:
    """Polynomial mutants of the rows of X: at rate 1/n, or in exactly one variable each."""
    size, n_var = X.shape
    if one_variable:
        u = np.ones(X.shape)
        u[np.arange(size), rng.integers(n_var, size=size)] = rng.random(size) / n_var
    else:
        u = rng.random(X.shape)
    return mutate_rows(np.array(X, dtype=float, order="C"), lower, upper, u[None], 0)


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
def _guess_root(x: float) -> float:
    """x^(1/21) within a few per cent, by dividing its exponent."""
    bits = np.float32(np.float32(x).view(np.int32)) * np.float32(1 / 21) + np.float32(ROOT_OFFSET)
    return np.float64(np.int32(bits).view(np.float32))


@helper
def _improve_root(x: float, y: float) -> float:
    """One step of Halley's method on y^21 = x, which triples the correct digits."""
    power = _power_21(y)
    return y * ((20 * power + 22 * x) / (22 * power + 20 * x))


@helper
def _root_21(x: float) -> float:
    """x^(1/21) by three Halley steps from a guess on the bits. Unlike pow, this vectorises."""
    x = max(x, 1e-30)
    return _improve_root(x, _improve_root(x, _improve_root(x, _guess_root(x))))


@helper
def _spread_21(a: float, b: float, lower: float, upper: float, u: float, second: bool) -> float:
    """The 21st power of SBX's spread factor, which the room up to the bound limits.

    One u does the work of three random numbers: under 1/2 the variable is crossed, from 1/4 on the children
    swap sides, and its place within its quarter gives the spread.
    """
    low, high = min(a, b), max(a, b)
    gap, swap = high - low, u >= 0.25
    room = upper - high if swap != second else low - lower
    t = min(4 * u - swap, 1.0) * (2 - _power_21(gap / (gap + 2 * room)))
    return max(min(t, 1.0) / max(min(2 - t, 1.0), 1e-30), 1e-30)  # t up to 1, and then 1 / (2 - t)


@helper
def _child(a: float, b: float, lower: float, upper: float, u: float, second: bool, spread: float) -> float:
    """The first or second child's value: the parents' midpoint, moved by half their gap times the spread."""
    low, high = min(a, b), max(a, b)
    reach = (high - low) * spread
    child = min(max(0.5 * (low + high + (reach if (u >= 0.25) != second else -reach)), lower), upper)
    crossed, parent = (u < 0.5) & (high - low > 1e-14 * (upper - lower)), b if second else a
    return child if crossed else parent


@helper
def cross(a: float, b: float, lower: float, upper: float, u: float) -> float:
    """One variable of the first SBX child. The quarter that u falls in says whether to cross and swap."""
    return _child(a, b, lower, upper, u, False, _root_21(_spread_21(a, b, lower, upper, u, False)))


@helper
def mutant(x: float, lower: float, upper: float, r: float) -> float:
    """One variable after polynomial mutation, for r in [0, 1)."""
    span, down = upper - lower, r < 0.5
    base, weight = (2 * r, 1 - 2 * r) if down else (2 - 2 * r, 2 * r - 1)
    root = _root_21(base + weight * _power_21((upper - x if down else x - lower) / span))
    return min(max(x + (root - 1 if down else 1 - root) * span, lower), upper) if span > 0 else x


# The two kernels below first gather the variables that change, so that the arithmetic on them vectorises.


@kernel
def cross_rows(X: Array, parents: Array, lower: Array, upper: Array, u: Array, per_pair: int) -> Array:
    """One or two SBX children for each pair of parents. A row of u serves a pair."""
    n_pairs, n_var = len(parents), X.shape[1]
    children = np.empty((per_pair * n_pairs, n_var))
    places, gathered = np.empty((n_pairs * n_var, 2), np.int64), np.empty((7, n_pairs * n_var))
    a, b, low, high, r = gathered[0], gathered[1], gathered[2], gathered[3], gathered[4]
    power, child = gathered[5], gathered[6]
    count = 0
    for p in range(n_pairs):
        for second in range(per_pair):
            copy(X[parents[p, second]], children[per_pair * p + second])
        for k in range(n_var):
            places[np.uint64(count), 0], places[np.uint64(count), 1] = p, k
            count += u[p, k] < 0.5
    for i in range(count):
        pair, var = np.uint64(places[i, 0]), np.uint64(places[i, 1])
        a[i], b[i] = X[np.uint64(parents[pair, 0]), var], X[np.uint64(parents[pair, 1]), var]
        low[i], high[i], r[i] = lower[var], upper[var], u[pair, var]
    for second in range(per_pair):
        for i in range(count):  # `cross` in short passes, which keep the processor busier than one long one
            power[i] = _spread_21(a[i], b[i], low[i], high[i], r[i], second == 1)
            child[i] = _guess_root(power[i])
        for _ in range(3):
            for i in range(count):
                child[i] = _improve_root(power[i], child[i])
        for i in range(count):
            child[i] = _child(a[i], b[i], low[i], high[i], r[i], second == 1, child[i])
        for i in range(count):
            children[np.uint64(per_pair * places[i, 0] + second), np.uint64(places[i, 1])] = child[i]
    return children


@kernel
def mutate_rows(X: Array, lower: Array, upper: Array, u: Array, start: int) -> Array:
    """Mutate, in place, each variable whose u is below 1/n; the rest of that u gives the step.

    The rows of X take their numbers from the layers of u in turn, from column `start` on.
    """
    size, n_var = X.shape
    places, gathered = np.empty((size * n_var, 2), np.int64), np.empty((4, size * n_var))
    x, low, high, r = gathered[0], gathered[1], gathered[2], gathered[3]
    count = 0
    for layer in range(len(u)):
        for row in range(u.shape[1]):
            for k in range(n_var):
                at = np.uint64(count)
                places[at, 0], places[at, 1] = row * len(u) + layer, k
                r[at] = u[layer, row, np.uint64(start + k)] * n_var
                count += r[at] < 1
    for i in range(count):
        var = np.uint64(places[i, 1])
        x[i], low[i], high[i] = X[np.uint64(places[i, 0]), var], lower[var], upper[var]
    for i in range(count):
        x[i] = mutant(x[i], low[i], high[i], r[i])
    for i in range(count):
        X[np.uint64(places[i, 0]), np.uint64(places[i, 1])] = x[i]
    return X
