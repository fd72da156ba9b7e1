"""What a stored result depends on: the definitions that gave it, and the platform that ran them.

A definition is a name with its options. What its code does is the matter of `signatures.py`.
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

Part = Algorithm | Problem


@cache
def provenance() -> dict[str, str]:
    return {
        "ktdmoea": __version__,
        "python": platform.python_version(),
        "platform": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        **{package: version(package) for package in ("numpy", "numba", "scipy", "moocore")},
    }


def entry(part: Part) -> str:
    """Its key in the settings, such as "problem F2"."""
    return f"{'algorithm' if isinstance(part, Algorithm) else 'problem'} {part.name}"


def describe(part: Part) -> dict[str, Any]:
    """What is stored of it without calling it. It is marked `own` if it holds code of the user's."""
    if isinstance(part, Problem):
        if not part.built_in:
            return {"n_var": part.n_var, "own": True} | corrections_of()
        unrotated = part.name.partition("-rot")[0]
        return {"n_var": part.n_var} | corrections_of(unrotated)
    optimiser = part.optimiser if isinstance(part.optimiser, str) else _built_in(part.optimiser)
    response = _built_in(part.response)
    if optimiser is None or response is None:
        return {"own": True} | corrections_of(part.optimiser)
    return {"optimiser": optimiser, "response": response} | corrections_of(kind_of(part.response), optimiser)


def kind_of(response: object) -> str:
    """The name of a function, or of the class of a response such as `Transfer()`."""
    return getattr(response, "__name__", type(response).__name__)


def _built_in(code: Any) -> str | dict[str, Any] | None:
    """The name of one of our functions or classes, or the type and options of a response such as `Transfer()`.

    A class from elsewhere may ask to be `known_by_name` too, if its runs cannot be repeated on every processor.
    """
    in_library = (getattr(code, "__module__", None) or "").startswith("ktdmoea.")
    if not (in_library or getattr(code, "known_by_name", False)) or hasattr(code, "__wrapped__"):
        return None
    if isinstance(code, type) or not dataclasses.is_dataclass(code):
        return getattr(code, "__name__", None)
    options = {name: value for name, value in vars(code).items() if value is not None}
    plain = all(isinstance(value, bool | int | float) for value in options.values())
    return {"type": type(code).__name__} | options if plain else None
