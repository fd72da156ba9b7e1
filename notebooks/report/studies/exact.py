"""The exact distance to a benchmark's true front, where its shape gives one. GD has no floor with it."""

import numpy as np

from ktdmoea.jit import Array

# WFG1 and WFG2 have no such formula.
EXACT = ("F1", "F2", "F3", "F4", *(f"WFG{i}" for i in range(3, 10)))


def exact_distances(problem: str, F: Array) -> Array:
    """The distance of each row of F, which is a value of this problem, from its front."""
    if problem not in EXACT:
        raise ValueError(f"the front of {problem} has no exact distance; choose from {', '.join(EXACT)}")
    scale = 2.0 * np.arange(1, F.shape[1] + 1)
    if problem == "F1":
        nearest = _on_simplex(F, 0.5)
    elif problem == "WFG3":  # the degenerate line, on which all positions but the first are 0.5
        start, end = np.zeros(len(scale)), scale * 0.5 ** np.minimum(np.arange(len(scale))[::-1], len(scale) - 2)
        start[-1], end[-1] = scale[-1], 0
        share = ((F - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum()
        nearest = start + share.clip(0, 1)[:, None] * (end - start)
    else:
        nearest = _on_ellipsoid(F, scale if problem.startswith("WFG") else np.ones(len(scale)))
    return np.sqrt(((F - nearest) ** 2).sum(axis=1))


def _on_simplex(F: Array, total: float) -> Array:
    """The nearest points without negative entries that add up to `total`."""
    shifts = (-np.sort(-F, axis=1).cumsum(axis=1) - total) / np.arange(1, F.shape[1] + 1)
    return (F - shifts.max(axis=1, keepdims=True)).clip(min=0)


def _on_ellipsoid(F: Array, axes: Array) -> Array:
    """The nearest points of an ellipsoid to points outside it, by Newton's method on the Lagrange multiplier."""
    t = np.zeros((len(F), 1))
    for _ in range(12):
        squares = (axes * F / (axes**2 + t)) ** 2
        total = squares.sum(axis=1, keepdims=True)
        t += total * (np.sqrt(total) - 1) / (squares / (axes**2 + t)).sum(axis=1, keepdims=True)
    return axes**2 * F / (axes**2 + t)
