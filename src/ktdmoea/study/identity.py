"""What a stored result depends on: the definitions that gave it, and the platform that ran them."""

import dataclasses
import hashlib
import inspect
import platform
from contextlib import suppress
from functools import cache, partial
from importlib.metadata import version
from types import CodeType
from typing import Any

import numpy as np

from ktdmoea import __version__
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import Benchmark
from ktdmoea.problems.table import get_problem
from ktdmoea.study.corrections import CORRECTED

# Raise this only for a change that touches every run. One that touches some goes in corrections.py.
REVISION = 1
# The modules of objects whose state says nothing of what a function computes.
TOOLS = {"logging", "threading", "_thread", "multiprocessing", "concurrent", "queue", "_io", "tqdm"}


@cache
def provenance() -> dict[str, str]:
    """Everything here but `python` and `ktdmoea` may alter the last bits of a result."""
    return {
        "ktdmoea": __version__,
        "python": platform.python_version(),
        "platform": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        **{package: version(package) for package in ("numpy", "numba", "scipy", "moocore")},
    }


@dataclasses.dataclass
class _Walk:
    """What one description has met on its way."""

    into_tools: bool  # whether it looks into loggers, pools and files too, as the first release did
    built_in: set[str] = dataclasses.field(default_factory=set)  # the names of built-in problems and functions


def describe_algorithm(algorithm: Algorithm, into_tools: bool = False) -> dict[str, Any]:
    walk = _Walk(into_tools)
    parts = {"optimiser": _describe(algorithm.optimiser, walk), "response": _describe(algorithm.response, walk)}
    return parts | _corrections(walk)


def describe_problem(problem: Problem, into_tools: bool = False) -> dict[str, Any]:
    """A built-in problem is known by its name and size; any other by a digest of its code and data."""
    walk = _Walk(into_tools)
    definition = digest(_describe(problem, walk))
    with suppress(ValueError):
        if digest(_describe(get_problem(problem.name, problem.n_var), _Walk(into_tools))) == definition:
            return {"n_var": problem.n_var} | _corrections(walk)
    return {"n_var": problem.n_var, "definition": definition} | _corrections(walk)


def first_description(part: Algorithm | Problem) -> dict[str, Any]:
    """The description that the first release stored."""
    return describe_algorithm(part, True) if isinstance(part, Algorithm) else describe_problem(part, True)


def _corrections(walk: _Walk) -> dict[str, list[str]]:
    names = sorted({CORRECTED[name] for name in walk.built_in if name in CORRECTED})
    return {"corrections": names} if names else {}


def digest(value: Any) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def _describe(value: Any, walk: _Walk, within: tuple[int, ...] = ()) -> Any:
    """A description that is the same in every process, and changes when the user's code or data does."""
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if id(value) in within or len(within) > 12:
        return "..."
    inner = partial(_describe, walk=walk, within=(*within, id(value)))
    if isinstance(value, Benchmark):
        walk.built_in.add(value.name)
    if not walk.into_tools and any(base.__module__.partition(".")[0] in TOOLS for base in type(value).__mro__):
        return type(value).__name__
    if isinstance(value, np.ndarray | np.generic):
        return digest(inner(value.tolist()) if value.dtype == object else (value.shape, value.tobytes()))
    if isinstance(value, list | tuple):
        return [inner(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(repr(inner(item)) for item in value)
    if isinstance(value, dict):
        return {str(inner(key)): inner(item) for key, item in list(value.items())}
    if isinstance(value, partial):
        return inner([value.func, value.args, value.keywords])
    if inspect.ismethod(value):
        return inner([value.__func__, value.__self__])
    if isinstance(value, CodeType):
        return inner([value.co_code.hex(), value.co_names, value.co_consts])
    if hasattr(value, "py_func"):  # compiled by numba
        return inner(value.py_func)
    if inspect.ismodule(value) or inspect.isroutine(value) or isinstance(value, type | np.ufunc):
        if (getattr(value, "__module__", None) or "").startswith("ktdmoea."):
            walk.built_in.add(value.__name__)
            return value.__name__
        return f"{getattr(value, '__name__', '')} {digest(inner(_parts(value)))}"
    if hasattr(value, "to_numpy"):  # a table
        return inner(value.to_numpy())
    state = getattr(value, "__dict__", None) or {
        name: getattr(value, name, None) for name in getattr(value, "__slots__", ())
    }
    if not state and not dataclasses.is_dataclass(value) and " at 0x" not in repr(value):
        return repr(value)
    content = inner({k: v for k, v in state.items() if k != "_made"})
    return {"type": inner(type(value))} | (content if isinstance(content, dict) else {})


def _parts(value: Any) -> list[Any]:
    """A class's methods; or a function's code, with the values and neighbouring functions that it uses."""
    if isinstance(value, type):
        return [f for base in value.__mro__ for f in vars(base).values() if _beside(f, value)]
    if not inspect.isfunction(value):
        return []
    codes = [value.__code__]
    names: list[str] = []
    for code in codes:
        names += code.co_names
        codes += [const for const in code.co_consts if isinstance(const, CodeType)]
    used = [value.__globals__[name] for name in dict.fromkeys(names) if name in value.__globals__]
    used = [u for u in used if not inspect.isfunction(u) or _beside(u, value)]
    closure = [cell.cell_contents for cell in value.__closure__ or ()]
    return [value.__code__, value.__defaults__, value.__kwdefaults__, closure, used]


def _beside(function: Any, other: Any) -> bool:
    return inspect.isfunction(function) and function.__module__ == other.__module__
