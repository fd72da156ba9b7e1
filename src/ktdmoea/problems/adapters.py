"""Turns what users bring into a function f(X, n_obj), and checks what that returns."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ktdmoea.jit import Array
from ktdmoea.sequences import Objectives, positions

NO_CONSTRAINTS = "constraints are not supported, only box bounds; make their summed violation an objective"


class EvaluationError(ValueError):
    """A function returned NaN, infinity or the wrong shape. `x` is the solution that it was given."""

    def __init__(self, message: str, x: Any = None) -> None:
        self.x = x
        super().__init__(message if x is None else f"{message} at x = {np.asarray(x).tolist()}")


class Pool:
    """A function per objective, of which only the active ones are called."""

    def __init__(self, functions: Iterable[Callable[[Array], Any]]) -> None:
        self.functions = list(functions) if isinstance(functions, Iterable) else []
        if len(self.functions) < 2 or not all(map(callable, self.functions)):
            raise ValueError("objectives must be a list of at least two functions f(X)")

    def __call__(self, X: Array, objectives: Objectives) -> Array:
        active = positions(objectives)
        columns = [as_numbers(self.functions[j](X.copy()), X, (len(X),), f"objective {j}") for j in active]
        return np.column_stack(columns)


class Pymoo:
    """One pymoo problem, or a function that makes one for each number of objectives."""

    def __init__(self, source: Any) -> None:
        self.source, self.pooled = source, hasattr(source, "n_obj")
        self._made: dict[Objectives, Any] = {}
        if not self.pooled and not callable(source):
            raise ValueError("from_pymoo takes a pymoo problem, or a function of n_obj that makes one")

    def make(self, objectives: Objectives) -> Any:
        if objectives not in self._made:
            made = self.source if self.pooled else self.source(objectives)
            first = next(iter(self._made.values()), made)
            if made.n_ieq_constr or made.n_eq_constr:
                raise ValueError(NO_CONSTRAINTS)
            if not self.pooled and made.n_obj != objectives:
                raise ValueError(f"asked for n_obj={objectives}, the pymoo problem has {made.n_obj} objectives")
            if not (np.array_equal(made.xl, first.xl) and np.array_equal(made.xu, first.xu)):
                raise ValueError("the pymoo problem's variables change with n_obj; give it a fixed n_var")
            self._made[objectives] = made
        return self._made[objectives]

    def __call__(self, X: Array, objectives: Objectives) -> Array:
        return self.make(objectives).evaluate(X, return_values_of=["F"])[:, positions(objectives)]


def as_numbers(returned: Any, X: Array, shape: tuple[int, ...], who: str) -> Array:
    try:
        if np.iscomplexobj(returned):
            raise TypeError
        values = np.array(returned, dtype=float, order="C")
    except (TypeError, ValueError):
        raise EvaluationError(f"{who} must return an array of real numbers, for X starting", X[0]) from None
    if values.shape not in (shape, (*shape, 1)):
        raise EvaluationError(f"{who} returned shape {values.shape} instead of {shape}, for X starting", X[0])
    return values.reshape(shape)
