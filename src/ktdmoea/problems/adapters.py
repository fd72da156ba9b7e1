"""Turns what users bring into a function f(X, n_obj)."""

import copy
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ktdmoea.checks import function_of
from ktdmoea.jit import Array
from ktdmoea.problems.returned import TRANSPOSED, EvaluationError, as_numbers, constraint_values
from ktdmoea.sequences import Objectives, count, positions

EQUALITY_TOLERANCE = 1e-4  # pymoo's own


class Pool:
    """A function per objective, of which only the active ones are called."""

    def __init__(self, functions: Iterable[Callable[[Array], Any]]) -> None:
        self.functions = list(functions) if isinstance(functions, Iterable) else []
        if len(self.functions) < 2:
            raise ValueError("objectives must be a list of at least two functions f(X)")
        for function in self.functions:
            function_of("each of the objectives", function, "X")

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
        return np.array([as_numbers(self.source(x.copy(), *objectives), x, shape, "the function") for x in X])


class Constraints:
    """A user's function g, or a list of them. Calling it gives a row per solution, and a column per constraint."""

    def __init__(self, functions: Any, vectorised: bool, takes_n_obj: bool) -> None:
        self.functions = list(functions) if isinstance(functions, list | tuple) else [functions]
        self.vectorised, self.takes_n_obj = vectorised, takes_n_obj
        for function in self.functions:
            function_of("constraints", function, *(["X", "n_obj"] if takes_n_obj else ["X"]))

    def __call__(self, X: Array, objectives: Objectives) -> Array:
        further = [objectives] if self.takes_n_obj else []
        columns = []
        for g in self.functions:
            values = g(X.copy(), *further) if self.vectorised else [g(x.copy(), *further) for x in X]
            columns.append(constraint_values(values, X))
        return np.hstack(columns)


class Pymoo:
    """One pymoo problem, or a function that makes one for each number of objectives."""

    loaded = False  # from a pickle
    _upright: frozenset[int] = frozenset()  # n_obj of the problems that were seen to return a row per solution
    _warned_of_x = False

    def __init__(self, source: Any) -> None:
        self.source, self.pooled = source, hasattr(source, "n_obj")
        self._made: dict[Objectives, Any] = {}
        if not self.pooled:
            function_of("what from_pymoo takes is a pymoo problem, or else it", source, "n_obj")

    def make(self, objectives: Objectives) -> Any:
        if objectives not in self._made:
            made = self.source if self.pooled else self.source(objectives)
            first = next(iter(self._made.values()), made)
            if not self._made:
                _check_kind(made)
                _check_bounds(made)
            if made.has_constraints() and not first.has_constraints():
                raise ValueError(f"the pymoo problem has constraints with n_obj={objectives}, but none with n_obj=2")
            if not self.pooled and made.n_obj != objectives:
                raise ValueError(f"asked for n_obj={objectives}, the pymoo problem has {made.n_obj} objectives")
            if not (np.array_equal(made.xl, first.xl) and np.array_equal(made.xu, first.xu)):
                raise ValueError("the pymoo problem's variables change with n_obj; give it a fixed n_var")
            self._made[objectives] = _without_pool(made) if self.loaded else made
        return self._made[objectives]

    def __call__(self, X: Array, objectives: Objectives) -> Array:
        return self._evaluate(X, objectives, ["F"])["F"][:, positions(objectives)]

    def with_constraints(self, X: Array, objectives: Objectives) -> tuple[Array, Array]:
        """The objectives and the constraints from one evaluation. Equalities become inequalities."""
        out = self._evaluate(X, objectives, ["F", "G", "H"])
        G, H = out.get("G", X[:, :0]), out.get("H", X[:, :0])
        return out["F"].take(positions(objectives), axis=1), np.hstack([G, np.abs(H) - EQUALITY_TOLERANCE])

    def _evaluate(self, X: Array, objectives: Objectives, keys: list[str]) -> dict[str, Array]:
        """pymoo reshapes whatever a problem returns. So the first batch that can show a wrong shape is watched."""
        problem = self.make(objectives)
        if hasattr(problem, "__object__"):  # a wrapper may need the constraints, and leave them out of its answer
            return self._ask(problem, X, ["F", "G", "H"])
        if not problem.elementwise and len(X) > 1 and problem.n_obj not in self._upright:
            widths = {"F": problem.n_obj, "G": problem.n_ieq_constr, "H": problem.n_eq_constr}
            if len(X) not in widths.values():
                out = self._ask(_watched(problem, widths), X, keys)
                self._upright |= {problem.n_obj}
                return out
            if not self._upright:  # a square looks the same both ways, so try another number of rows first
                rows = min({2, 3, 4, 5} - set(widths.values()))
                self._evaluate(np.resize(X, (rows, X.shape[1])), objectives, keys)
        return self._ask(problem, X, keys)

    def _ask(self, problem: Any, X: Array, keys: list[str]) -> dict[str, Array]:
        """pymoo's optimisers take over the variables that a problem writes back, but ours cannot."""
        out = problem.evaluate(X.copy(), return_values_of=keys, return_as_dictionary=True)  # it may repair in place
        if not self._warned_of_x and not np.array_equal(out.get("X", X), X):
            warnings.warn(
                'the pymoo problem writes other variables to out["X"], which is ignored: results hold the variables '
                "that it was given, not those that it scored. Apply the same repair to the results' X",
                stacklevel=2,
            )
            self._warned_of_x = True
        return out

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"source": _without_pool(self.source), "_made": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, loaded=True)


def _watched(problem: Any, widths: dict[str, int]) -> Any:
    """A stand-in that shares the problem's attributes, and refuses a row per objective or constraint."""

    def evaluate(_: Any, X: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        problem._evaluate(X, out, *args, **kwargs)
        for key, width in widths.items():
            values: Any = out.get(key)
            shape = np.shape(np.column_stack(values) if isinstance(values, list) else values)  # as pymoo reads a list
            if [size for size in shape if size > 1] == [width, len(X)]:
                wrong = f"the pymoo problem's {key} has shape {shape} instead of {(len(X), width)}"
                raise EvaluationError(f"{wrong}; {TRANSPOSED}, or be a list of columns", X)

    stand_in: Any = object.__new__(type(type(problem).__name__, (type(problem),), {"_evaluate": evaluate}))
    stand_in.__dict__ = vars(problem)
    return stand_in


def _check_kind(problem: Any) -> None:
    if hasattr(problem, "tic"):
        warnings.warn(
            "the pymoo problem depends on time, but no run advances its time; "
            "to do so, call its tic() between the steps of a kt.Solver",
            stacklevel=2,
        )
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


def _check_bounds(problem: Any) -> None:
    for name, bounds in (("xl", problem.xl), ("xu", problem.xu)):
        unbounded = ~np.isfinite(np.array(bounds, dtype=float, ndmin=1))  # None becomes NaN
        if unbounded.any():
            raise ValueError(
                f"variable {unbounded.argmax()} of the pymoo problem has no finite bound in {name}; set one"
            )


def _without_pool(problem: Any) -> Any:
    """pymoo drops a runner's pool when it is pickled, and the copy then fails. So the copy evaluates in a loop."""
    runner = getattr(problem, "elementwise_runner", None)
    saved: Any = runner.__getstate__()  # it is empty if the pool is, or was, all that the runner holds
    if saved != {} and set(getattr(runner, "__dict__", ())) <= set(saved or ()):
        return problem
    from pymoo.core.problem import LoopedElementwiseEvaluation

    problem = copy.copy(problem)
    problem.elementwise_runner = LoopedElementwiseEvaluation()
    return problem
