"""A study from a TOML file, whose keys are the arguments of `Study`."""

import dataclasses
import importlib
import sys
import tomllib
from pathlib import Path
from typing import Any

from ktdmoea.algorithms.table import Algorithm
from ktdmoea.checks import choose
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.study.plan import Study
from ktdmoea.tables.text import read_text

KEYS = [*(field.name for field in dataclasses.fields(Study)), "n_var"]
SINGULAR = {"algorithm": "algorithms", "problem": "problems", "sequence": "sequences", "tau": "taus"}


def read_study(path: Path, encoding: str | None = None) -> Study:
    try:
        given = tomllib.loads(read_text(path, encoding))
        if [key.casefold() for key, value in given.items() if isinstance(value, dict)] == ["study"] and len(given) == 1:
            (given,) = given.values()
        settings = {choose("key", key, KEYS, SINGULAR): value for key, value in given.items()}
        if len(settings) < len(given):
            raise ValueError("a key is given twice, in two spellings; keep one")
        n_var = settings.pop("n_var", None)
        for key in ("algorithms", "problems"):
            if key not in settings:
                raise ValueError(f"the key {key!r} is missing; give a list of names")
            names = settings[key] if isinstance(settings[key], list) else [settings[key]]
            settings[key] = [own_or_name(name, path.parent) for name in names]
        settings["problems"] = [get_problem(problem, n_var) for problem in settings["problems"]]
        return Study(**settings)
    except tomllib.TOMLDecodeError as error:
        hint = 'write key = value, with text in straight "quotes", and # before a title or comment'
        raise ValueError(f"{path} is not valid TOML: {error}; {hint}") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def own_or_name(name: Any, folder: Path) -> Any:
    """For `module:name`, that Algorithm or Problem from a module in `folder`. Any other name is left as it is."""
    if not isinstance(name, str) or ":" not in name:
        return name
    module, _, attribute = name.partition(":")
    if str(folder.resolve()) not in sys.path:
        sys.path.append(str(folder.resolve()))
    try:
        found = getattr(importlib.import_module(module.removesuffix(".py")), attribute)
    except Exception as error:
        raise ValueError(f"cannot load {name!r}: {type(error).__name__}: {error}") from None
    if not isinstance(found, Algorithm | Problem):
        raise ValueError(f"{name!r} must be a kt.Algorithm or a kt.Problem, not a {type(found).__name__}")
    return found
