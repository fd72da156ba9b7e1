"""Turns a pymoo problem into a function f(X, n_obj)."""

import copy
from typing import Any

import numpy as np

from ktdmoea.checks import function_of
from ktdmoea.jit import Array
from ktdmoea.problems.returned import TRANSPOSED, EvaluationError
from ktdmoea.sequences import Objectives, positions

EQUALITY_TOLERANCE = 1e-4  # pymoo's own


class Pymoo:
    """One pymoo problem, or a function that makes one for each number of objectives."""

    loaded = False  # from a pickle
    _upright: frozenset[int] = frozenset()  # n_obj of the problems that were seen to return a row per solution

    def __init__(self, source: Any) -> None:
        self.source, self.pooled = source, hasattr(source, "n_obj")
        self._made: dict[Objectives, Any] = {}
        if not self.pooled:
            function_of("what from_pymoo takes is a pymoo problem, or else it", source, "n_obj")

    def make(self, objectives: Objectives) -> Any:
        if objectives not in self._made:
            made = self.source if self.pooled else self.source(objectives)
            first = next(iter(self._made.values()), made)
            if made.has_constraints() and not first.has_constraints():
                raise ValueError(f"the pymoo problem has constraints with n_obj={objectives}, but none with n_obj=2")
            if not self.pooled and made.n_obj != objectives:
                raise ValueError(f"asked for n_obj={objectives}, the pymoo problem has {made.n_obj} objectives")
            if not np.array_equal(variables(made), variables(first)):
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
            keys = ["F", "G", "H"]
        if not problem.elementwise and len(X) > 1 and problem.n_obj not in self._upright:
            widths = {width for layer in _layers(problem) for width in _widths(layer).values()}
            if len(X) not in widths:
                out = _ask(_watched(problem), X, keys)
                self._upright |= {problem.n_obj}
                return out
            if not self._upright:  # a square looks the same both ways, so try another number of rows first
                rows = min(set(range(2, len(widths) + 3)) - widths)
                self._evaluate(np.resize(X, (rows, X.shape[1])), objectives, keys)
        return _ask(problem, X, keys)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"source": _without_pool(self.source), "_made": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, loaded=True)


def variables(problem: Any) -> tuple[Array, Array, Array]:
    """Each variable's bounds, and whether it is an integer."""
    lower, upper, types = problem.xl, problem.xu, [problem.vtype]
    if named := getattr(problem, "vars", None):
        if choices := [name for name, variable in named.items() if not hasattr(variable, "bounds")]:
            raise ValueError(
                f"variable {choices[0]!r} of the pymoo problem is categorical, which is not supported; "
                "make it an Integer, and look the option up in the function"
            )
        lower, upper = zip(*(variable.bounds for variable in named.values()), strict=True)
        types = [variable.vtype for variable in named.values()]
    kinds = np.resize([np.dtype(vtype).kind for vtype in types], max(problem.n_var, np.size(lower)))
    lower = np.where(kinds == "b", 0, np.array(lower, dtype=float))  # None becomes NaN
    upper = np.where(kinds == "b", 1, np.array(upper, dtype=float))
    for name, unbounded in (("xl", ~np.isfinite(lower)), ("xu", ~np.isfinite(upper))):
        if unbounded.any():
            raise ValueError(
                f"variable {unbounded.argmax()} of the pymoo problem has no finite bound in {name}; set one"
            )
    return lower, upper, np.isin(kinds, ["i", "u", "b"])


def _typed(problem: Any, X: Array) -> Array:
    """A copy of X, in the types that pymoo's own operators give the problem."""
    if named := getattr(problem, "vars", None):
        return np.array([{name: named[name].vtype(value) for name, value in zip(named, x, strict=True)} for x in X])
    return X.astype({"i": int, "u": int, "b": bool}.get(np.dtype(problem.vtype).kind, float))


def _ask(problem: Any, X: Array, keys: list[str]) -> dict[str, Array]:
    out = problem.evaluate(_typed(problem, X), return_values_of=keys, return_as_dictionary=True)
    if "X" in out and not np.array_equal(out["X"], _typed(problem, X)):
        raise ValueError(
            'the pymoo problem writes other variables to out["X"], so the results would not hold the designs that it '
            "scored. Define it on variables that need no repair; or write nothing there, and repair the results' X too"
        )
    return out


def _layers(problem: Any) -> list[Any]:
    """The problem, and those that it wraps."""
    return [problem, *(_layers(problem.__object__) if hasattr(problem, "__object__") else [])]


def _widths(problem: Any) -> dict[str, int]:
    return {"F": problem.n_obj, "G": problem.n_ieq_constr, "H": problem.n_eq_constr}


def _watched(problem: Any) -> Any:
    """A stand-in that shares the problem's attributes, and refuses any output without a row per solution."""

    def evaluate(_: Any, X: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        problem._evaluate(X, out, *args, **kwargs)
        for key, width in _widths(problem).items():
            values: Any = out.get(key)
            shape = np.shape(np.column_stack(values) if isinstance(values, list) else values)  # as pymoo reads a list
            if width > 1 and next((size for size in shape if size > 1), len(X)) != len(X):
                wrong = f"the pymoo problem's {key} has shape {shape} instead of {(len(X), width)}"
                raise EvaluationError(f"{wrong}; {TRANSPOSED}, or be a list of columns", X)

    members = {"_evaluate": evaluate, "__object__": property(lambda _: _watched(problem.__object__))}
    stand_in: Any = object.__new__(type(type(problem).__name__, (type(problem),), members))
    stand_in.__dict__ = vars(problem)
    return stand_in


def _without_pool(problem: Any) -> Any:
    """pymoo drops a runner's pool when it is pickled, and the copy then fails. So the copy evaluates in a loop."""
    if not any(_loses_pool(getattr(layer, "elementwise_runner", None)) for layer in _layers(problem)):
        return problem
    from pymoo.core.problem import LoopedElementwiseEvaluation

    problem = copy.copy(problem)
    problem.elementwise_runner = LoopedElementwiseEvaluation()
    if hasattr(problem, "__object__"):
        problem.__object__ = _without_pool(problem.__object__)
    return problem


def _loses_pool(runner: Any) -> bool:
    saved: Any = runner.__getstate__()  # it is empty if the pool is, or was, all that the runner holds
    return saved == {} or not set(getattr(runner, "__dict__", ())) <= set(saved or ())
