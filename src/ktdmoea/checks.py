"""Checks on what users pass in. Each raises a ValueError that names the argument and the remedy."""

import difflib
import inspect
import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any

MAX_POP_SIZE = 10_000
MAX_VARIABLES = 5_000
MAX_OBJECTIVES = 30


def whole(name: str, value: Any, least: int, most: int | None = None) -> int:
    """`value` as an int between `least` and `most`."""
    is_whole = isinstance(value, numbers.Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not is_whole:
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    if most is not None and value > most:
        raise ValueError(f"{name} must be at most {most}, not {value}")
    return int(value)


def flag(name: str, value: Any) -> bool:
    """`value`, if it is True or False."""
    if not isinstance(value, bool):
        raise ValueError(f"{name} must be true or false, not {value!r}")
    return value


def function_of(name: str, function: Any, *arguments: str) -> Any:
    """`function`, if it can be called with so many arguments."""
    wanted = f"{name} must be callable as f({', '.join(arguments)})"
    if not callable(function):
        raise ValueError(f"{wanted}, not {function!r}")
    try:
        if not hasattr(function, "__wrapped__"):  # a decorator may supply arguments
            (signature := inspect.signature(function)).bind(*arguments)
    except TypeError:
        raise ValueError(f"{wanted}, even if it uses only some of that; it takes {signature}") from None
    except ValueError:
        pass  # compiled code may have no signature
    return function


def words(name: str) -> list[str]:
    """The words of a name, in lower case. A + is part of a name, so that IGD+ is not IGD."""
    return re.findall(r"[^\W_]+", name.casefold().replace("+", " plus "))


def fold(name: str) -> str:
    """A name without letter case and punctuation, so that `moead` finds `MOEA/D`."""
    return "".join(words(name))


def choose(kind: str, name: Any, known: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
    """The known name that `name` stands for, or an error that suggests the nearest. The closest spelling wins."""
    known = list(known)
    spellings = {proper: proper for proper in known}
    others = {alias: proper for alias, proper in (aliases or {}).items() if proper in known}
    if isinstance(name, str):
        for table, form in ((spellings, str), (spellings, str.casefold), (spellings, fold), (others, fold)):
            matches = sorted({proper for spelling, proper in table.items() if form(spelling) == form(name)})
            if len(matches) > 1:
                raise ValueError(f"{kind} {name!r} could be {' or '.join(matches)}; write it exactly")
            if matches:
                return matches[0]
    folded = {fold(spelling): proper for spelling, proper in (others | spellings).items()}
    near = difflib.get_close_matches(fold(str(name)), folded, n=1)
    hint = f"did you mean {folded[near[0]]!r}?" if near else f"choose from {', '.join(known)}"
    raise ValueError(f"unknown {kind} {name!r}; {hint}")
