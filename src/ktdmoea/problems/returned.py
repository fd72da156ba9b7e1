"""Checks what a user's function returns. X is what it was given: rows of solutions, or a single one."""

from typing import Any

import numpy as np

from ktdmoea.jit import Array

TRANSPOSED = "it must have a row per solution, as np.column_stack gives"


class EvaluationError(ValueError):
    """A function returned NaN, infinity or the wrong shape, as `message` says. `x` is the first solution at fault."""

    def __init__(self, message: str, x: Any = None) -> None:
        self.x = x if x is None else np.atleast_2d(x)[0]
        super().__init__(message if self.x is None else f"{message}. This was at x = {self.x.tolist()}")


def as_numbers(returned: Any, X: Array, shape: tuple[int, ...], who: str) -> Array:
    try:
        values = _as_array(returned)
        if values.dtype.kind == "c":
            raise TypeError
        values = values.astype(float, order="C")
    except (TypeError, ValueError):
        hint = f"; {batch_advice(X)}" if X.ndim == 2 else ""
        raise EvaluationError(f"{who} must return one array of real numbers{hint}", X) from None
    squeezed = X.shape[:-1] == (1,) and values.shape == shape[1:]
    if values.shape not in (shape, (*shape, 1)) and not squeezed:
        raise EvaluationError(f"{who} returned shape {values.shape} instead of {shape}; {_advice(values, X)}", X)
    return values.reshape(shape)


def constraint_values(returned: Any, X: Array) -> Array:
    try:
        values = _as_array(returned)
    except ValueError:  # rows of unequal length
        values = np.array(None)
    listed = np.array(returned, dtype=object).flat if values.ndim and isinstance(returned, list | tuple) else ()
    if values.dtype.kind not in "fiu" or {bool, np.bool_} & set(map(type, listed)):  # True may mean met or violated
        wanted = "real numbers, of at most 0 if feasible, and not True or False: for a <= b, return a - b"
        raise EvaluationError(f"constraints must return {wanted}", X)
    if len(X) == 1 and values.ndim < 2:  # squeezed
        values = values[None]
    if values.ndim not in (1, 2) or len(values) != len(X):
        shapes = f"shape {values.shape} instead of ({len(X)},) or ({len(X)}, constraints)"
        raise EvaluationError(f"constraints returned {shapes}; {_advice(values, X)}", X)
    return values.astype(float).reshape(len(X), -1)


def require_finite(values: Array, X: Array, who: str) -> Array:
    if np.count_nonzero(np.isfinite(values)) < values.size:  # quicker than all(), which tells on single solutions
        row = np.isfinite(values).all(axis=1).argmin()
        remedy = "rule such solutions out with `constraints`, by a value above 0 (not NaN), and they just lose"
        raise EvaluationError(f"{who} returned {values[row].tolist()}, which is not finite; {remedy}", X[row])
    return values


def _as_array(returned: Any) -> Array:
    """What lies under a mask is no value."""
    return returned.astype(float).filled(np.nan) if np.ma.is_masked(returned) else np.asarray(returned)


def _advice(values: Array, X: Array) -> str:
    """The likely cause of a wrong shape."""
    if X.ndim == 1 or values.shape[:1] == (len(X),):
        return "it must give just the values asked for: of objectives, the first n_obj"
    return TRANSPOSED if values.shape[1:] == (len(X),) else batch_advice(X)


def batch_advice(X: Array) -> str:
    if len(X) == 1:
        return "a vectorised function must also take a single row, which is how MOEA/D calls it"
    return "if the function takes one solution at a time, pass vectorised=False"
