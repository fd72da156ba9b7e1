"""Whether runs stored under some settings may be joined by runs under others. docs/studies.md lists the entries."""

import json
import re
import warnings
from collections.abc import Iterable
from math import isclose
from pathlib import Path
from typing import Any

from ktdmoea.study.corrections import lacking

Description = dict[str, Any]
# What the built-in code did when files held no signatures. It stands in for theirs, so it must never change.
RECORD: dict[str, float] = json.loads(Path(__file__).with_name("signatures.json").read_text("utf-8"))["signatures"]


class StoreError(ValueError):
    """A results folder cannot be read or continued."""


def agree(sources: Iterable[tuple[str, dict[str, Any]]], warn: bool = True) -> dict[str, Any]:
    """The union of settings from several sources, none of which may contradict another."""
    seen: dict[str, tuple[str, Any]] = {}
    for source, settings in sources:
        implied: dict[str, Any] = {"measure": "scores"} if "pop_size" in settings else {}
        for name, value in (implied | settings).items():
            first, earlier = seen.setdefault(name, (source, value))
            if earlier == value:
                continue
            if refusal := _refusal(name, first, earlier, source, value):
                raise StoreError(refusal)
            if warn and earlier.get("own") != value.get("own") and not comparable(earlier, value):
                warnings.warn(f"cannot tell whether {name} is the same in {first} and {source}", stacklevel=2)
            seen[name] = first, joined(earlier, value)
    return {name: value for name, (_, value) in seen.items() if (name, value) != ("measure", "scores")}


def is_own(description: Any) -> bool:
    """Whether it describes a user's code. Formats 1 and 2 did so with a digest of its bytecode."""
    if not isinstance(description, dict):
        return False
    names_a_digest = re.search(r' [0-9a-f]{16}"', json.dumps(description))
    return "own" in description or "definition" in description or bool(names_a_digest)


def edited(a: Description, b: Description) -> bool:
    """Whether built-in code did something else for one description than for the other."""
    if "signature" in a and "signature" in b:
        return not isclose(a["signature"], b["signature"])  # to nine digits
    if "edited" in a or "edited" in b:
        return not any(isclose(ours, theirs, rel_tol=1e-8) for ours in _marks(a) for theirs in _marks(b))
    ours, theirs = a.get("witnesses", RECORD), b.get("witnesses", RECORD)
    return not all(isclose(ours[name], theirs[name]) for name in ours.keys() & theirs.keys())


def comparable(a: Description, b: Description) -> bool:
    """Whether both have recorded what the code does to the same inputs."""
    return bool(a.get("values", {}).keys() & b.get("values", {}).keys())


def joined(a: Description, b: Description) -> Description:
    """All that two descriptions of the same code have recorded, in the newer of their formats."""
    records = {key: a.get(key, {}) | b.get(key, {}) for key in ("values", "scales") if key in a or key in b}
    if a.get("own") == b.get("own"):
        return b | a | records
    return (a if a.get("own") else b) | records


def changed(name: str, how: str) -> str:
    return (
        f"settings differ: {name} {how}; use another folder or another name. If it is the same after all, "
        "continue its study with --unchanged NAME (in Python, unchanged=[NAME])"
    )


def _marks(description: Description) -> list[float]:
    """Files from before signatures mark edited code with the rounded sum of its witnesses; a new row was its own."""
    if "edited" in description:
        return [float(description["edited"])]
    return [sum(description.get("witnesses", {}).values()), description.get("signature", 0.0)]


def _difference(a: Description, b: Description) -> str | None:
    def differ(key: str) -> bool:
        return key in a and key in b and a[key] != b[key]

    def differ_at_some_stage(key: str) -> bool:
        return any(b.get(key, {}).get(stage, digest) != digest for stage, digest in a.get(key, {}).items())

    if differ("n_var") or differ("bounds"):
        return "its variables or bounds"
    if differ_at_some_stage("values"):
        return "its values" if "n_var" in a else "what it does"
    if differ_at_some_stage("scales"):
        return "its reference point, ideal, front or directions"
    by_bytecode = ["code"] if "code" in a and "code" in b else ["definition", "optimiser", "response"]
    return "its code" if any(map(differ, by_bytecode)) else None


def _refusal(name: str, here: str, a: Any, there: str, b: Any) -> str | None:
    """Why what is `a` in one source and `b` in another is not the same; None if it is."""
    kind = name.split()[0]
    for one, old, other, new in ((here, a, there, b), (there, b, here, a)):
        if is_own(new) and not is_own(old):
            return f"settings differ: {name} is built in in {one}, but your own in {other}; use another folder or name"
        if is_own(new) == is_own(old) and (corrections := lacking(old, new)):
            return (
                f"{one} holds {name} from before a correction that {other} has: {'; '.join(corrections)}. "
                f"Leave it out by naming the other {kind}s (--{kind}s, or {kind}s= in kt.load_results), or recompute "
                "its runs by giving their study --redo-corrected (in Python, redo_corrected=True)"
            )
    if is_own(a):
        difference = _difference(a, b)
        return changed(name, f"is not the same in {here} and {there}, in {difference}") if difference else None
    ours, theirs = _definition(a), _definition(b)
    if ours != theirs:
        return f"settings differ: {name} is {ours} in {here}, but {theirs} in {there}; use another folder or name"
    if edited(a, b):
        return (
            f"{name} is not the same in {here} and {there}: the library's code for it is edited in one of them. "
            "Keep the runs of each version of the code in a folder of their own, or go back to the same version"
        )
    return None


def _definition(setting: Any) -> Any:
    """A setting without what its code did."""
    if not isinstance(setting, dict):
        return setting
    return {key: value for key, value in setting.items() if key not in ("signature", "witnesses", "edited")}
