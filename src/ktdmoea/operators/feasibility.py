"""Constraints, for every optimiser and response at once.

The algorithms see an infeasible solution with one huge value in all objectives, which grows with its violation.
So any feasible solution dominates it, and so does any solution with a smaller violation (Deb 2000).
"""

import math

import numpy as np

from ktdmoea.jit import Array, helper, kernel

HUGE = 2.0**400  # about 1e120, so that its square is still finite
EXPONENTS = 2100  # more than a float has


@helper
def penalty(violation: float) -> float:
    """HUGE times a piecewise linear logarithm, so that violations of any size stay apart."""
    mantissa, exponent = math.frexp(min(violation, 1e308))
    return HUGE * (1075 + exponent + 2 * mantissa)  # the mantissa lies in [0.5, 1), and the exponent above -1075


@kernel
def penalise(F: Array, violation: Array) -> None:
    """Overwrite the infeasible rows of F with their penalty."""
    for i in range(len(F)):
        if violation[i] > 0:
            F[i] = penalty(violation[i])


def is_penalised(F: Array) -> Array:
    """A mask of the rows of F that are a penalty."""
    return (F[:, 0] >= HUGE) & (F[:, 0] <= (EXPONENTS + 2) * HUGE)


def contenders(F: Array, size: int) -> Array | None:
    """The feasible rows of F, topped up to `size` with the least violating ones; None if all are feasible.

    A selection that scales the objectives needs this first, since a penalty would swamp their range.
    """
    if F[:, 0].max() < HUGE or not (penalised := is_penalised(F)).any():
        return None
    by_violation = np.where(penalised, F[:, 0], 0).argsort(kind="stable")
    return np.sort(by_violation[: max(size, np.count_nonzero(~penalised))])
