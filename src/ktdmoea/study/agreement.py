"""Whether runs stored under some settings may be joined by runs under others."""

import json
from collections.abc import Iterable
from typing import Any

from ktdmoea.study.corrections import lacking


class StoreError(ValueError):
    """A results folder cannot be read or continued."""


def agree(sources: Iterable[tuple[str, dict[str, Any]]]) -> dict[str, Any]:
    """The union of settings from several sources, none of which may contradict another."""
    seen: dict[str, tuple[str, Any]] = {}
    for source, settings in sources:
        implied: dict[str, Any] = {"measure": "scores"} if "pop_size" in settings else {}
        for name, value in (implied | settings).items():
            first, earlier = seen.setdefault(name, (source, value))
            if json.dumps(earlier, sort_keys=True) == json.dumps(value, sort_keys=True):
                continue
            if not _is_own_problem(earlier) or not _is_own_problem(value) or _what_changed(earlier, value):
                raise StoreError(_refusal(name, (first, earlier), (source, value)))
            joined = {key: earlier.get(key, {}) | value.get(key, {}) for key in ("values", "scales")}
            seen[name] = first, value | earlier | joined
    return {name: value for name, (_, value) in seen.items() if (name, value) != ("measure", "scores")}


def _is_own_problem(description: Any) -> bool:
    return isinstance(description, dict) and "definition" in description


def _what_changed(a: dict[str, Any], b: dict[str, Any]) -> str | None:
    """For two descriptions of a user's problem; docs/studies.md explains their entries."""

    def shared(key: str) -> list[bool]:
        return [digest == b[key][stage] for stage, digest in a[key].items() if stage in b[key]]

    same_definition = a["definition"] == b["definition"]
    if a["n_var"] != b["n_var"] or a.get("corrections") != b.get("corrections"):
        return "its variables or what it builds on"
    if "code" not in a or "code" not in b:
        return None if same_definition else "its definition"
    if not all(shared("values")):
        return "its values"
    if not all(shared("scales")):
        return "its reference point, ideal, front or directions"
    if a["code"] != b["code"]:
        return "its code, constants or bounds"
    # Without values to go by, only a function that alters its own data may differ in that data.
    return None if shared("values") or same_definition or a["stateful"] or b["stateful"] else "the data that it uses"


def _refusal(name: str, one: tuple[str, Any], other: tuple[str, Any]) -> str:
    kind = name.split()[0]
    for (old_source, old), (new_source, new) in ((one, other), (other, one)):
        if corrections := lacking(old, new):
            return (
                f"{old_source} holds {name} from before a correction that {new_source} has: {'; '.join(corrections)}. "
                f"Leave it out by naming the other {kind}s (as with --{kind}s), or recompute its runs by giving "
                "their study --redo-corrected (in Python, redo_corrected=True)"
            )
    difference = f"is {one[1]} in {one[0]}, but {other[1]} in {other[0]}"
    if _is_own_problem(one[1]) and _is_own_problem(other[1]):
        difference = f"is not the same in {one[0]} and {other[0]}, in {_what_changed(one[1], other[1])}"
    return f"settings differ: {name} {difference}; use another folder or another name"
