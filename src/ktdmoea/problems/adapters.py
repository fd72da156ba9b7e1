"""Turns what users bring into a function f(X, n_obj)."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ktdmoea.checks import function_of
from ktdmoea.jit import Array
from ktdmoea.problems.returned import as_numbers, constraint_values
from ktdmoea.sequences import Objectives, count, positions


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
