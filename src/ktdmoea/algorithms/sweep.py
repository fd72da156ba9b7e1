"""One generation of MOEA/D: the compiled loop over the subproblems. Its plain twin is `moead` in tests/twins.py."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ktdmoea.jit import Array, copy, helper, kernel
from ktdmoea.operators.linear import unit
from ktdmoea.operators.subspaces import lattice, most_divisions, weights
from ktdmoea.operators.variation import cross, cross_rows, mutant, mutate_rows
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import evaluate_row
from ktdmoea.problems.engineering import design_number, design_row
from ktdmoea.sequences import Objectives

NEIGHBOURS = 20
P_NEIGHBOURS = 0.9  # otherwise a child's pool is the whole population
REPLACEMENTS = 2
PENALTY = 5.0  # of PBI
DE_SCALE = 0.5


@lru_cache(maxsize=64)
def subproblems(n_obj: int, size: int, pbi: bool, reverse: bool = False) -> tuple[Array, Array, Array]:
    """The weights as columns, repeated to fill N and scaled for `_score`; each one's neighbours; and their columns."""
    W = weights(n_obj, size).vectors
    if reverse:  # each layer by itself
        outer, inner = np.split(W, [len(lattice(n_obj, most_divisions(n_obj, size)))])
        W = np.vstack([outer[::-1], inner[::-1]])
    W = np.resize(W, (size, n_obj))
    columns = W.T.copy()
    neighbours = np.array([_nearest(W, columns, w) for w in W])
    W = unit(W) if pbi else 1 / np.maximum(W, 1e-6)
    return W.T.copy(), neighbours, W[neighbours].transpose(0, 2, 1).copy()


def _nearest(W: Array, columns: Array, w: Array) -> Array:
    """The rows of W nearest to w. Only those that a quick first pass lets through are measured exactly and sorted."""
    rough, last = ((columns - w[:, None]) ** 2).sum(axis=0), min(NEIGHBOURS, len(W)) - 1
    near = np.flatnonzero(rough <= np.partition(rough, last)[last] + 1e-9)
    return near[((W[near] - w) ** 2).sum(axis=1).round(12).argsort(kind="stable")[:NEIGHBOURS]]


def compiled_code(problem: Problem, objectives: Objectives) -> int:
    """The number by which `sweep` evaluates these objectives itself; 0 if it must call the problem's function."""
    return problem.code or -design_number(problem, objectives)


@kernel
def sweep(
    code: int, child: Array, f: Array, X: Array, F: Array, ideal: Array, W: Array, neighbours: Array, near_W: Array,
    lower: Array, upper: Array, order: Array, u: Array,
    differential: bool, crossover_rate: float, pbi: bool,
) -> Iterator[int]:  # fmt: skip
    """One generation, in place. If `code` is 0, it pauses for the caller to write each `child`'s objectives to `f`.

    A row of u serves a child: n numbers for crossover, n for mutation, two for its mates, one for its pool, and
    the rest for whom it replaces.
    """
    size, n_var = X.shape
    scratch, values, scores = np.empty(n_var), np.empty(size), np.empty(size)
    everyone, beaten, replaced = np.arange(size), np.empty(size, np.int64), np.zeros(size, np.int64)
    mates = _mates(neighbours, u, n_var)
    # SBX is quicker for all children at once. A child is bred again if a parent is replaced before its turn.
    children = np.empty((size, n_var))
    if not differential:
        children = mutate_rows(cross_rows(X, mates, lower, upper, u, 1), lower, upper, u.reshape(1, size, -1), n_var)
    _score_own(F, ideal, W, pbi, values)
    for i in order:
        a, b, x = mates[i, 0], mates[i, 1], children[i]
        if differential or replaced[a] or replaced[b]:
            _breed(X, i, a, b, lower, upper, u[i], differential, crossover_rate, x)
        if code > 0:
            evaluate_row(code, x, f, scratch)
        elif code < 0:
            design_row(-code, x, f)
        else:
            copy(x, child)
            yield i
        local = u[i, 2 * n_var + 2] < P_NEIGHBOURS
        pool, pool_W = (neighbours[i], near_W[i]) if local else (everyone, W)
        _place(x, f, X, F, ideal, W, pool, pool_W, u[i], pbi, values, scores, beaten, replaced)


@kernel
def _mates(neighbours: Array, u: Array, n_var: int) -> Array:
    """Two different members of each child's pool."""
    mates = np.empty((len(u), 2), np.int64)
    for i in range(len(u)):
        local = u[i, 2 * n_var + 2] < P_NEIGHBOURS
        count = neighbours.shape[1] if local else len(u)
        a = int(u[i, 2 * n_var] * count)
        b = a + 1 + int(u[i, 2 * n_var + 1] * (count - 1))
        b = b - count if b >= count else b
        mates[i, 0], mates[i, 1] = (neighbours[i, a], neighbours[i, b]) if local else (a, b)
    return mates


@helper
def _breed(
    X: Array, i: int, a: int, b: int, lower: Array, upper: Array, u: Array,
    differential: bool, crossover_rate: float, x: Array,
) -> None:  # fmt: skip
    n_var = len(x)
    if differential:
        for k in range(n_var):
            moved = min(max(X[i, k] + DE_SCALE * (X[a, k] - X[b, k]), lower[k]), upper[k])
            x[k] = moved if u[k] < crossover_rate else X[i, k]
    else:
        for k in range(n_var):
            x[k] = cross(X[a, k], X[b, k], lower[k], upper[k], u[k])
    for k in range(n_var):
        r = u[n_var + k] * n_var
        if r < 1:
            x[k] = mutant(x[k], lower[k], upper[k], r)


@helper
def _pbi(along: float, square: float) -> float:
    """PBI from a point's length along the weight line, and its squared length in all."""
    return along + PENALTY * np.sqrt(max(square - along * along, 0.0))


@helper
def _score_own(F: Array, ideal: Array, W: Array, pbi: bool, values: Array) -> None:
    """Each member's scalar value on its own subproblem: PBI, or Tchebycheff."""
    for i in range(len(F)):
        along = square = 0.0
        for j in range(len(ideal)):
            gap = F[i, j] - ideal[j]
            along = along + gap * W[j, i] if pbi else max(along, gap * W[j, i])
            square += gap * gap
        values[i] = _pbi(along, square) if pbi else along


@helper
def _score(f: Array, ideal: Array, W: Array, pbi: bool, scores: Array) -> None:
    """The same for one solution on many subproblems, the columns of W."""
    count, square = W.shape[1], 0.0
    for j in range(len(f)):
        gap = f[j] - ideal[j]
        square += gap * gap
        for p in range(count):
            along = scores[p] if j else 0.0
            scores[p] = along + gap * W[j, p] if pbi else max(along, gap * W[j, p])
    if pbi:
        for p in range(count):
            scores[p] = _pbi(scores[p], square)


@helper
def _place(
    x: Array, f: Array, X: Array, F: Array, ideal: Array, W: Array, pool: Array, pool_W: Array, u: Array,
    pbi: bool, values: Array, scores: Array, beaten: Array, replaced: Array,
) -> None:  # fmt: skip
    """Update the ideal point, and let the child replace a random few of the pool's members that it beats."""
    moved = False
    for j in range(len(f)):
        moved |= f[j] < ideal[j]
        ideal[j] = min(ideal[j], f[j])
    if moved:
        _score_own(F, ideal, W, pbi, values)
    _score(f, ideal, pool_W, pbi, scores)
    n_beaten = 0
    for p in range(len(pool)):
        beaten[np.uint64(n_beaten)] = p
        n_beaten += scores[p] < values[np.uint64(pool[p])]
    for r in range(min(n_beaten, REPLACEMENTS)):  # the first steps of a shuffle
        pick = r + int(u[2 * len(x) + 3 + r] * (n_beaten - r))
        place, beaten[pick] = beaten[pick], beaten[r]
        loser = pool[place]
        copy(x, X[loser])
        copy(f, F[loser])
        values[loser], replaced[loser] = scores[place], 1
