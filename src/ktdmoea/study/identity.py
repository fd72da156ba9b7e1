"""What a stored result depends on: the built-in definitions that gave it, and the platform that ran them.

A built-in problem or algorithm is known by its name and options. Users' code is known by what it does, which is
the matter of `fingerprint.py`.
"""

import dataclasses
import platform
from functools import cache
from importlib.metadata import version
from typing import Any

from ktdmoea import __version__
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.problems.base import Problem
from ktdmoea.study.corrections import corrections_of

# Raise this only for a change that touches every run. One that touches some goes in corrections.py.
REVISION = 1


@cache
def provenance() -> dict[str, str]:
    return {
        "ktdmoea": __version__,
        "python": platform.python_version(),
        "platform": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        **{package: version(package) for package in ("numpy", "numba", "scipy", "moocore")},
    }


def describe(part: Algorithm | Problem) -> dict[str, Any] | None:
    """The stored description of a built-in algorithm or problem; None if it holds code of the user's own."""
    if isinstance(part, Problem):
        return {"n_var": part.n_var} | corrections_of(part.name.partition("-rot")[0]) if part.built_in else None
    optimiser = part.optimiser if isinstance(part.optimiser, str) else _built_in(part.optimiser)
    response = _built_in(part.response)
    if optimiser is None or response is None:
        return None
    return {"optimiser": optimiser, "response": response} | corrections_of(response, optimiser)


def inherited(part: Algorithm | Problem) -> dict[str, list[str]]:
    """The corrections that a user's algorithm has from the built-in optimiser that it runs on."""
    return corrections_of(part.optimiser) if isinstance(part, Algorithm) else {}


def _built_in(code: Any) -> str | dict[str, Any] | None:
    """The name of one of our functions or classes, or the type and options of a response such as `Transfer()`."""
    if not (getattr(code, "__module__", None) or "").startswith("ktdmoea.") or hasattr(code, "__wrapped__"):
        return None
    if isinstance(code, type) or not dataclasses.is_dataclass(code):
        return getattr(code, "__name__", None)
    options = {name: value for name, value in vars(code).items() if value is not None}
    plain = all(isinstance(value, bool | int | float) for value in options.values())
    return {"type": type(code).__name__} | options if plain else None
