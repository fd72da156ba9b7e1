"""Hypervolume: exact up to five objectives, and by a fixed quadrature above.

The quadrature lays samples over the first m - 1 objectives. Over each, it finds the lowest solution that covers it,
which integrates the last objective exactly. Bit masks test 64 solutions at once. Its twins are moocore's exact
value, and `hypervolume` in tests/twins.py.
"""

from functools import lru_cache
from typing import Any

import moocore
import numpy as np

from ktdmoea.checks import MAX_OBJECTIVES
from ktdmoea.jit import Array, helper, kernel, lowest_bit
from ktdmoea.operators.dominance import non_dominated

CELLS = 2**12  # per objective


def points(name: str, values: Any, width: int | None = None) -> Array:
    """`values` as finite rows."""
    rows = np.array(values, dtype=float, order="C", ndmin=2)
    if rows.ndim != 2 or width not in (None, rows.shape[1]):
        raise ValueError(f"{name} must have shape (rows, {width or 'objectives'}), not {rows.shape}")
    if not np.isfinite(rows).all():
        raise ValueError(f"{name} holds NaN or infinity; remove those rows")
    return rows


def box(ref: Any, ideal: Any, n_obj: int) -> tuple[Array, Array]:
    """The corners of the box that HV is a share of."""
    if np.shape(ref) not in ((), (n_obj,)) or np.shape(ideal) not in ((), (n_obj,)):
        raise ValueError(f"ref and ideal must each be one number or {n_obj}, one per objective")
    low, high = np.full(n_obj, 0 if ideal is None else ideal, float), np.full(n_obj, ref, float)
    if not (np.isfinite(high - low).all() and (high > low).all()):
        raise ValueError(
            f"the reference point {high.tolist()} must be finite and above ideal {low.tolist()}, "
            "since HV is a share of the box between them; for negative objectives, pass ideal too"
        )
    return low, high


def hypervolume(F: Any, ref: Any, *, ideal: Any = None) -> float:
    """The volume that the rows of F dominate below the point `ref`, as a share of the box from `ideal` to there.

    All objectives are minimised, and `ideal` is the origin by default. What lies beyond it counts too.
    Above five objectives the value is deterministic but not exact; docs/metrics.md gives the error.
    """
    F = points("F", F)
    if not F.size:
        return 0.0
    if F.shape[1] > MAX_OBJECTIVES:
        raise ValueError(f"F must have at most {MAX_OBJECTIVES} objectives, not {F.shape[1]}; rows are solutions")
    return share_of_box(F, *box(ref, ideal, F.shape[1]))


def share_of_box(F: Array, low: Array, high: Array) -> float:
    """`hypervolume`, for arguments that are already checked."""
    F, n_obj = (F[(high > F).all(axis=1)] - low) / (high - low), F.shape[1]
    if n_obj > 5 and len(F):
        F = F[non_dominated(F)]
    if not len(F):
        return 0.0
    if n_obj <= 5 or len(F) <= 12:
        return float(moocore.hypervolume(F, ref=np.ones(n_obj)))
    best = F.min(axis=0)
    F = (F[F[:, -1].argsort(kind="stable")] - best) / (1 - best)
    return float(np.prod(1 - best) * (1 - _undominated(F, *_samples(n_obj))))


@lru_cache(maxsize=8)
def _samples(n_obj: int) -> tuple[Array, Array, Array]:
    """Sobol points in the first m - 1 objectives, drawn towards the ideal point by u^1.25 and weighted.

    They lie at the centres of a grid's cells: returns the centres, each sample's cells, and its weight.
    """
    from scipy.stats import qmc  # slow to import

    sobol = qmc.Sobol(n_obj - 1, scramble=False)
    chunks = 4 if n_obj <= 7 else 8 if n_obj <= 10 else 16
    cells = np.vstack([(sobol.random(2**16) * CELLS).astype(np.uint16) for _ in range(chunks)])
    centres = (np.arange(CELLS) + 0.5) / CELLS
    slope, weight = np.sqrt(np.sqrt(centres)), np.ones(len(cells))
    for axis in cells.T:
        weight *= slope[axis]
    return centres * slope, cells, weight / weight.sum()


@kernel
def _tabulate(F: Array, centres: Array, masks: Array) -> None:
    """For up to 64 points: those at or below each cell of each axis, one bit each."""
    masks[:] = 0
    for j in range(F.shape[1] - 1):
        for i in range(len(F)):
            cell = np.searchsorted(centres, F[i, j])
            if cell < CELLS:
                masks[j * CELLS + cell] |= 1 << i
        below = 0
        for c in range(j * CELLS, (j + 1) * CELLS):
            below |= masks[np.uint64(c)]
            masks[np.uint64(c)] = below


@helper
def _cover(
    masks: Array, height: Array, cells: Array, n_axes: int, weight: Array, waiting: Array, total: float
) -> tuple[float, int]:
    """Add the heights of the waiting samples that a point covers. Move the others to the front, and count them."""
    still = 0
    for p in range(len(waiting)):
        s, covering = np.uint64(waiting[p]), -1
        for j in range(n_axes):
            covering &= masks[np.uint64(j * CELLS) + cells[s * np.uint64(n_axes) + np.uint64(j)]]
        total += weight[s] * height[np.uint64(lowest_bit(covering))]
        waiting[np.uint64(still)] = s
        still += covering == 0
    return total, still


@kernel
def _undominated(F: Array, centres: Array, cells: Array, weight: Array) -> float:
    """The mean height, in the last objective, up to the first point that covers a sample. F is sorted by it."""
    n_axes, flat, total, left = cells.shape[1], cells.ravel(), 0.0, len(weight)
    masks, height, waiting = np.empty(n_axes * CELLS, np.int64), np.zeros(65), np.empty(left, np.uint32)
    for s in range(left):
        waiting[s] = s
    for start in range(0, len(F), 64):
        block = F[start : start + 64]
        _tabulate(block, centres, masks)
        height[: len(block)] = block[:, n_axes]
        if n_axes == 5:  # a constant count lets the compiler unroll the study's two cases
            total, left = _cover(masks, height, flat, 5, weight, waiting[:left], total)
        elif n_axes == 6:
            total, left = _cover(masks, height, flat, 6, weight, waiting[:left], total)
        else:
            total, left = _cover(masks, height, flat, n_axes, weight, waiting[:left], total)
    for p in range(left):
        total += weight[waiting[p]]
    return total
