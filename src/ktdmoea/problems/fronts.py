"""True fronts of about 10,000 points, from the shape functions: one point on each ray of a lattice."""

import numpy as np

from ktdmoea.jit import Array, kernel
from ktdmoea.operators.linear import unit
from ktdmoea.operators.subspaces import lattice, most_divisions
from ktdmoea.problems.shapes import disconnected, linear, mixed

POINTS = 10_000


def simplex(n_obj: int) -> Array:
    """The finest lattice on the unit simplex with at most 10,000 points."""
    divisions = most_divisions(n_obj, POINTS)
    return lattice(n_obj, divisions) / divisions


def dtlz_front(number: int, n_obj: int) -> Array:
    return simplex(n_obj) / 2 if number == 1 else unit(simplex(n_obj))


def wfg_front(number: int, n_obj: int) -> Array:
    """For WFG3 this is the degenerate line; with three or more objectives the real front is larger."""
    if number <= 2:
        h = _shapes(number, _convex_positions(number, simplex(n_obj)))
    elif number == 3:
        h = _shapes(3, np.column_stack([np.linspace(0, 1, POINTS), np.full((POINTS, n_obj - 2), 0.5)]))
    else:
        h = unit(simplex(n_obj))
    return h * np.arange(2, 2 * n_obj + 1, 2)


def _convex_positions(number: int, rays: Array) -> Array:
    """The positions at which each ray first meets WFG1's or WFG2's shape, where that is not dominated."""
    grid = np.linspace(0, 1, 2**18 + 1)
    shrink, last = _shapes(number, grid[:, None].copy()).T
    n_obj = rays.shape[1]
    x, total = np.empty((len(rays), n_obj - 1)), np.ones(len(rays))
    for j in range(1, n_obj):  # each position shrinks the first j entries of h, and sets the next
        height = last if j == n_obj - 1 else shrink[::-1]
        head = rays[:, :j].sum(axis=1)
        share = np.divide(head, head + total * rays[:, j], out=np.zeros(len(rays)), where=head > 0)
        at = np.searchsorted(np.maximum.accumulate(shrink / (shrink + height)), share).clip(max=len(grid) - 1)
        x[:, n_obj - 1 - j], total = grid[at], total * shrink[at] + height[at]
    record_low = last <= np.minimum.accumulate(last)
    return x[record_low[at]] if number == 2 else x


@kernel
def _shapes(number: int, x: Array) -> Array:
    h = np.empty((len(x), x.shape[1] + 1))
    for i in range(len(x)):
        if number == 1:
            mixed(x[i], h[i])
        elif number == 2:
            disconnected(x[i], h[i])
        else:
            linear(x[i], h[i], 1.0)
    return h
