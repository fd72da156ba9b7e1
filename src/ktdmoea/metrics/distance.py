"""The metrics that need a true front: generational distance, its inverted forms, and maximum spread.

The plain twins of GD and MS have the same names in tests/twins.py.
"""

from collections.abc import Callable
from typing import Any

import moocore
import numpy as np

from ktdmoea.jit import Array, helper, kernel
from ktdmoea.metrics.hypervolume import points

BLOCK = 64


class Front:
    """A true front, cut into compact blocks so that a search can skip most of them."""

    def __init__(self, front: Any) -> None:
        self.points = front = _front_points(front)
        self.low, self.high = front.min(axis=0), front.max(axis=0)
        self.blocks = np.ascontiguousarray(np.array(_split(front)).transpose(0, 2, 1))
        self.corners = tuple(np.ascontiguousarray(c.T) for c in (self.blocks.min(axis=2), self.blocks.max(axis=2)))

    def distance(self, F: Any) -> float:
        return float(_mean_distance(self._checked(F), self.blocks, *self.corners))

    def spread(self, F: Any) -> float:
        F, span = self._checked(F), self.high - self.low
        overlap = np.minimum(F.max(axis=0), self.high) - np.maximum(F.min(axis=0), self.low)
        reached = (overlap >= 0).astype(float)  # the share where the front is flat
        share = np.divide(overlap.clip(min=0), span, out=reached, where=span > 0)
        return float(np.sqrt(np.mean(share**2)))

    def _checked(self, F: Any) -> Array:
        F = points("F", F, len(self.low))
        if not len(F):
            raise ValueError("F must hold at least one point")
        return F


def generational_distance(F: Any, front: Any) -> float:
    """GD: the mean distance from a row of F to the nearest point of `front`."""
    return Front(front).distance(F)


def maximum_spread(F: Any, front: Any) -> float:
    """MS: the root mean square, over the objectives, of the share of the range of `front` that F's covers."""
    return Front(front).spread(F)


def igd(F: Any, front: Any) -> float:
    """IGD: the mean distance from a point of `front` to the nearest row of F. It is infinite if F has no rows."""
    return _inverted(moocore.igd, F, front)


def igd_plus(F: Any, front: Any) -> float:
    """IGD+: as `igd` to `front`, but a distance counts only the objectives in which the row of F is larger."""
    return _inverted(moocore.igd_plus, F, front)


def _inverted(indicator: Callable[..., float], F: Any, front: Any) -> float:
    front = _front_points(front)
    F = points("F", F, front.shape[1])
    return float(indicator(F, ref=front)) if len(F) else np.inf


def _front_points(front: Any) -> Array:
    front = points("front", front)
    if not front.size:
        raise ValueError("front must hold at least one point")
    return front


def _split(front: Array) -> list[Array]:
    if len(front) <= BLOCK:
        return [np.resize(front, (BLOCK, front.shape[1]))]
    front = front[front[:, np.ptp(front, axis=0).argmax()].argsort(kind="stable")]
    half = BLOCK * max(round(len(front) / (2 * BLOCK)), 1)
    return _split(front[:half]) + _split(front[half:])


@helper
def _nearest_in(block: Array, f: Array, squares: Array, best: float) -> float:
    squares[:] = 0.0
    for j in range(len(f)):
        value = f[j]
        for p in range(BLOCK):
            squares[p] += (block[j, p] - value) ** 2
    for p in range(BLOCK):
        best = min(best, squares[p])
    return best


@kernel
def _mean_distance(F: Array, blocks: Array, low: Array, high: Array) -> float:
    """Search the block whose box is nearest, and then only the blocks whose box is nearer than the best point."""
    total, squares, bound = 0.0, np.empty(BLOCK), np.empty(len(blocks))
    for f in F:
        bound[:] = 0.0  # the squared distance to each block's box
        for j in range(len(f)):
            value = f[j]
            for b in range(len(blocks)):
                bound[b] += max(low[j, b] - value, value - high[j, b], 0.0) ** 2
        best = _nearest_in(blocks[bound.argmin()], f, squares, np.inf)
        for b in range(len(blocks)):
            if bound[b] < best:
                best = _nearest_in(blocks[b], f, squares, best)
        total += np.sqrt(best)
    return total / len(F)
