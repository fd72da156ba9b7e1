"""Coverage: a number for what the paper judges by eye in its pictures of populations."""

import numpy as np

from ktdmoea.jit import Array
from ktdmoea.operators.linear import product, unit
from ktdmoea.operators.subspaces import weights

SECTORS = 45  # few enough that 300 well-spread points leave none empty by chance


def sectors(F: Array, front: Array) -> Array:
    """The nearest of 45 even rays from the origin, with objectives scaled by the true front's range."""
    return product(F / front.max(axis=0), unit(weights(F.shape[1], SECTORS).vectors).T).argmax(axis=1)


def coverage(F: Array, front: Array, part: Array | slice = slice(None)) -> float:
    """The share of the sectors of the true front, or of a part of it, in which F has a point at any distance."""
    return float(np.isin(np.unique(sectors(front[part], front)), sectors(F, front)).mean())


def high_f2(front: Array) -> Array:
    """The part of a front that section II-C singles out: f2 within a tenth of its largest value."""
    return front[:, 1] >= 0.9 * front[:, 1].max()


def reaches_boundary(new: Array, old: Array, n_position: int, lower: Array, upper: Array) -> bool:
    """Whether a solution of `new` that is not in `old` lies on the boundary of a benchmark's front.

    It does if the last position variable, which the change has freed, is at one of its bounds. It counts
    only if no old solution had that value, so that it is the transfer that took it there.
    """
    k = n_position - 1
    slack = 1e-9 * (upper[k] - lower[k])  # the rounding of eq. 3
    at_bound = [[(abs(X[:, k] - bound) <= slack).any() for X in (new, old)] for bound in (lower[k], upper[k])]
    return any(now and not before for now, before in at_bound)
