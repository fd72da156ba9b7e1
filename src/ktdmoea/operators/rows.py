"""Finding equal rows."""

import numpy as np

from ktdmoea.jit import Array


def row_bytes(X: Array) -> Array:
    """Each row as one value, so that equal rows are quick to find."""
    return np.ascontiguousarray(X).view(f"V{X.itemsize * X.shape[1]}").ravel()


def repeats(rows: Array) -> Array:
    """A mask of the rows that equal an earlier one."""
    keys = row_bytes(rows + 0.0)  # adding 0 turns -0.0 into 0.0
    repeated = np.ones(len(rows), bool)
    repeated[np.unique(keys, return_index=True)[1]] = False
    return repeated
