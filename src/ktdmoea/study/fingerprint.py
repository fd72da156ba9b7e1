"""How a user's problem is recognised when its study continues: by its code, and by its values at fixed points.

Neither depends on what a function does besides computing, such as logging, counting or caching its calls.
"""

import dis
import inspect
from collections.abc import Iterable, Iterator
from functools import partial
from types import CodeType
from typing import Any

import numpy as np

from ktdmoea.jit import Array
from ktdmoea.operators.variation import latin_hypercube
from ktdmoea.problems.adapters import OneByOne, Pool, Pymoo
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Objectives
from ktdmoea.study.identity import digest

POINTS = 64


def value_digests(problem: Problem, stages: Iterable[Objectives]) -> dict[str, str]:
    """For each stage, a digest of the objectives at fixed points. Stages that fail, or are noisy, are left out."""
    X, digests = latin_hypercube(POINTS, problem.lower, problem.upper, np.random.default_rng(0)), {}
    for stage in stages:
        try:
            F, again = (problem.compute(X, stage) for _ in range(2))
        except Exception:  # the runs will report it
            continue
        if _rounded(F) == _rounded(again):
            digests[str(stage)] = digest([_rounded(F)])
    return digests


def scale_digests(problem: Problem, stages: Iterable[Objectives]) -> dict[str, str]:
    """For each stage, a digest of what its scores are measured against."""
    parts = (problem.reference, problem.ideal, problem.front, problem.signs)
    return {str(stage): digest([_rounded(part(stage)) for part in parts]) for stage in stages}


def code_digest(problem: Problem) -> str:
    """A digest of the bounds, the function's code, and the plain constants that it uses and never assigns."""
    items = list(_walk(problem.function, [], own=True))
    codes = [item for _, item in items if isinstance(item, CodeType)]
    assigned = {
        step.argval
        for code in codes
        for step in dis.get_instructions(code)
        if step.opname in ("STORE_GLOBAL", "STORE_DEREF")
        or (step.opname == "STORE_ATTR" and code.co_name != "__init__")
    }
    constants = [(name, item) for name, item in items if _is_plain(item) and name not in assigned]
    texts = [(code.co_code, code.co_names, [c for c in code.co_consts if _is_plain(c)]) for code in codes]
    return digest([problem.lower.tolist(), problem.upper.tolist(), texts, constants])


def _walk(value: Any, seen: list[Any], name: str = "", own: bool = False) -> Iterator[tuple[str, Any]]:
    """The code and named values that a callable reaches. `own` is true until the walk enters a function."""
    if _is_plain(value):
        yield name, value
        return
    if any(value is other for other in seen):
        return
    seen.append(value)
    value = getattr(value, "py_func", value)  # if numba has compiled it
    parts: dict[str, Any] = {}
    if isinstance(value, CodeType):
        yield name, value
        parts = {f"code {i}": const for i, const in enumerate(value.co_consts) if isinstance(const, CodeType)}
    elif inspect.isfunction(value):
        parts, own = _used_by(value), False
    elif isinstance(value, partial):
        parts = {"function": value.func} | {f"argument {i}": a for i, a in enumerate(value.args)} | value.keywords
    elif inspect.ismethod(value):
        parts = {"function": value.__func__, "self": value.__self__}
    elif isinstance(value, Pool):
        parts = {f"objective {j}": function for j, function in enumerate(value.functions)}
    elif isinstance(value, Pymoo | OneByOne):
        parts = {"source": value.source}
    elif own and hasattr(value, "__dict__"):  # the user's own object: its methods and its plain settings
        methods = (item for base in type(value).__mro__ for item in vars(base).items())
        parts = {key: method for key, method in methods if inspect.isfunction(method)}
        parts = {key: method for key, method in parts.items() if method.__module__ == type(value).__module__}
        parts |= {key: item for key, item in vars(value).items() if _is_plain(item) or inspect.isfunction(item)}
    for key, part in parts.items():
        yield from _walk(part, seen, key, own)


def _used_by(function: Any) -> dict[str, Any]:
    code = function.__code__
    names = [name for _, inner in _walk(code, []) for name in inner.co_names]
    used = {name: function.__globals__[name] for name in names if name in function.__globals__}
    used = {name: u for name, u in used.items() if not inspect.isfunction(u) or u.__module__ == function.__module__}
    used |= {name: cell.cell_contents for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True)}
    used |= {f"default {i}": default for i, default in enumerate(function.__defaults__ or ())}
    return {"code": code} | used | (function.__kwdefaults__ or {})


def _is_plain(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_plain, value))
    return isinstance(value, bool | int | float | str)


def _rounded(values: Array | None) -> Any:
    """Ten digits, so that another machine's rounding does not count as a change."""
    if values is None:
        return None
    mantissa, exponent = np.frexp(values)
    return (np.ldexp(np.round(mantissa * 2.0**33), exponent) + 0.0).tobytes()
