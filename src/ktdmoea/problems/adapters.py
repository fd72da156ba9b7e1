"""Turns what users bring into a function f(X, n_obj), and checks what that returns."""

import copy
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ktdmoea.jit import Array
from ktdmoea.sequences import Objectives, count, positions

NO_CONSTRAINTS = "constraints are not supported, only box bounds; make their summed violation an objective"
ONE_BY_ONE = "if the function takes one solution at a time, pass vectorised=False"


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


class OneByOne:
    """A function of one solution, called on each row in turn."""

    def __init__(self, source: Callable[..., Any]) -> None:
        self.source = source

    def __call__(self, X: Array, *objectives: Objectives) -> Array:
        shape = (count(objectives[0]),) if objectives else ()
        return np.array([as_numbers(self.source(x.copy(), *objectives), x[None], shape, "the function", "") for x in X])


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
            if not self._made:
                _check_variables(made)
            if not self.pooled and made.n_obj != objectives:
                raise ValueError(f"asked for n_obj={objectives}, the pymoo problem has {made.n_obj} objectives")
            if not (np.array_equal(made.xl, first.xl) and np.array_equal(made.xu, first.xu)):
                raise ValueError("the pymoo problem's variables change with n_obj; give it a fixed n_var")
            self._made[objectives] = made
        return self._made[objectives]

    def __call__(self, X: Array, objectives: Objectives) -> Array:
        return self.make(objectives).evaluate(X, return_values_of=["F"])[:, positions(objectives)]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"source": _without_pool(self.source), "_made": {}}


def _check_variables(problem: Any) -> None:
    if getattr(problem, "vars", None):
        raise ValueError(
            "the pymoo problem has mixed variables (vars=), which are not supported; "
            "define it on real ones with n_var, xl and xu, and round or decode them in its function"
        )
    if problem.vtype is not None and np.dtype(problem.vtype).kind in "iub":
        warnings.warn(
            "the pymoo problem has integer or binary variables, but all variables are treated as real: "
            "its function will get fractions, unless it rounds them",
            stacklevel=2,
        )


def _without_pool(problem: Any) -> Any:
    """pymoo drops a runner's pool when it is pickled, and the copy then fails. So the copy evaluates in a loop."""
    runner = getattr(problem, "elementwise_runner", None)
    if runner is None or not set(getattr(runner, "__dict__", ())) - set(runner.__getstate__() or ()):
        return problem
    from pymoo.core.problem import LoopedElementwiseEvaluation

    problem = copy.copy(problem)
    problem.elementwise_runner = LoopedElementwiseEvaluation()
    return problem


def as_numbers(returned: Any, X: Array, shape: tuple[int, ...], who: str, hint: str = f" ({ONE_BY_ONE})") -> Array:
    try:
        values = np.asarray(returned)
        if values.dtype.kind == "c":
            raise TypeError
        values = values.astype(float, order="C")
    except (TypeError, ValueError):
        raise EvaluationError(f"{who} must return an array of real numbers{hint}, for X starting", X[0]) from None
    if values.shape not in (shape, (*shape, 1)):
        raise EvaluationError(f"{who} returned shape {values.shape} instead of {shape}{hint}, for X starting", X[0])
    return values.reshape(shape)
