"""Whether runs stored under some settings may be joined by runs under others. docs/studies.md lists the entries."""

import json
import re
import warnings
from collections.abc import Iterable
from typing import Any

from ktdmoea.study.corrections import lacking

Description = dict[str, Any]


class StoreError(ValueError):
    """A results folder cannot be read or continued."""


def agree(sources: Iterable[tuple[str, dict[str, Any]]], warn: bool = True) -> dict[str, Any]:
    """The union of settings from several sources, none of which may contradict another."""
    seen: dict[str, tuple[str, Any]] = {}
    for source, settings in sources:
        implied: dict[str, Any] = {"measure": "scores"} if "pop_size" in settings else {}
        for name, value in (implied | settings).items():
            first, earlier = seen.setdefault(name, (source, value))
            if json.dumps(earlier, sort_keys=True) == json.dumps(value, sort_keys=True):
                continue
            if not (is_own(earlier) and is_own(value)) or lacking(earlier, value) or lacking(value, earlier):
                raise StoreError(_refusal(name, (first, earlier), (source, value)))
            if difference := _difference(earlier, value):
                raise StoreError(changed(name, f"is not the same in {first} and {source}, in {difference}"))
            if warn and not comparable(earlier, value) and earlier.get("own") != value.get("own"):
                warnings.warn(f"cannot tell whether {name} is the same in {first} and {source}", stacklevel=2)
            seen[name] = first, joined(earlier, value)
    return {name: value for name, (_, value) in seen.items() if (name, value) != ("measure", "scores")}


def is_own(description: Any) -> bool:
    """Whether it describes a user's code. Formats 1 and 2 did so with a digest of its bytecode."""
    if not isinstance(description, dict):
        return False
    names_a_digest = re.search(r' [0-9a-f]{16}"', json.dumps(description))
    return "own" in description or "definition" in description or bool(names_a_digest)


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


def _refusal(name: str, one: tuple[str, Any], other: tuple[str, Any]) -> str:
    kind = name.split()[0]
    if is_own(one[1]) != is_own(other[1]):
        own, built_in = (one[0], other[0]) if is_own(one[1]) else (other[0], one[0])
        return f"settings differ: {name} is built in in {built_in}, but your own in {own}; use another folder or name"
    for (old_source, old), (new_source, new) in ((one, other), (other, one)):
        if corrections := lacking(old, new):
            return (
                f"{old_source} holds {name} from before a correction that {new_source} has: {'; '.join(corrections)}. "
                f"Leave it out by naming the other {kind}s (--{kind}s, or {kind}s= in kt.load_results), or recompute "
                "its runs by giving their study --redo-corrected (in Python, redo_corrected=True)"
            )
    if isinstance(one[1], dict) and one[1].get("edited") != other[1].get("edited"):
        edited = " and, in another way, in ".join(source for source, value in (one, other) if "edited" in value)
        return (
            f"{name} is not the same in {one[0]} and {other[0]}: the library's code for it is edited in {edited}. "
            "Keep the runs of each version of the code in a folder of their own, or go back to the same version"
        )
    difference = f"is {one[1]} in {one[0]}, but {other[1]} in {other[0]}"
    return f"settings differ: {name} {difference}; use another folder or another name"
