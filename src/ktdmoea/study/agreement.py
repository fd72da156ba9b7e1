"""Whether runs stored under some settings may be joined by runs under others. docs/studies.md lists the entries."""

import json
import re
from collections.abc import Collection, Iterable
from itertools import combinations
from math import isclose
from typing import Any

from ktdmoea.study.corrections import lacking

Description = dict[str, Any]
IF_UNCHANGED = "If you know that it is the same, say so with --unchanged NAME (in Python, unchanged=[NAME])"


class StoreError(ValueError):
    """A results folder cannot be read or continued."""


def agree(sources: Iterable[tuple[str, dict[str, Any]]]) -> dict[str, Any]:
    """The union of settings from several sources, none of which may contradict another."""
    seen: dict[str, tuple[str, Any]] = {}
    for source, settings in sources:
        implied: dict[str, Any] = {"measure": "scores"} if "pop_size" in settings else {}
        for name, value in (implied | settings).items():
            first, earlier = seen.setdefault(name, (source, value))
            if earlier == value:
                continue
            if why := refusal(name, first, earlier, source, value):
                raise StoreError(why)
            seen[name] = first, joined(earlier, value)
    return {name: value for name, (_, value) in seen.items() if (name, value) != ("measure", "scores")}


def require_evidence(folders: dict[str, dict[str, Any]], unchanged: Collection[str]) -> None:
    """That folders do not contradict each other is not enough: the code that they share must be seen to be the same."""
    for (here, a), (there, b) in combinations(folders.items(), 2):
        for name in sorted(a.keys() & b.keys()):
            if isinstance(a[name], dict) and name not in unchanged and not comparable(a[name], b[name]):
                raise StoreError(
                    f"cannot tell whether {name} is the same in {here} and {there}, since they hold no record of what "
                    f"it does to the same inputs; run all its studies into one folder. {IF_UNCHANGED}"
                )


def is_own(description: Any) -> bool:
    """Whether it describes a user's code. Formats 1 and 2 did so with a digest of its bytecode."""
    if not isinstance(description, dict):
        return False
    names_a_digest = re.search(r' [0-9a-f]{16}"', json.dumps(description))
    return "own" in description or "definition" in description or bool(names_a_digest)


def comparable(a: Description, b: Description) -> bool:
    """Whether both have recorded what the code does to the same inputs, at every stage that both have scored."""
    tried, scored = (a.get(key, {}).keys() & b.get(key, {}).keys() for key in ("values", "scales"))
    return ("signature" in a and "signature" in b) or (bool(tried) and scored <= tried)


def edited(a: Description, b: Description) -> bool:
    """Whether the code did something else to the same inputs for one description than for the other."""
    if "signature" in a and "signature" in b:
        return not isclose(a["signature"], b["signature"])  # to nine digits
    return _differ_at_some_stage("values", a, b)


def joined(a: Description, b: Description) -> Description:
    """All that two descriptions of the same code have recorded."""
    return b | a | {key: a[key] | b[key] for key in ("values", "scales") if key in a and key in b}


def _differ_at_some_stage(key: str, a: Description, b: Description) -> bool:
    return any(b.get(key, {}).get(stage, digest) != digest for stage, digest in a.get(key, {}).items())


def _difference(a: Description, b: Description) -> str | None:
    """In what two descriptions of a user's code differ."""
    if any(key in a and key in b and a[key] != b[key] for key in ("n_var", "bounds")):
        return "its variables or bounds"
    if _differ_at_some_stage("scales", a, b):
        return "its reference point, ideal, front or directions"
    if edited(a, b):
        return "its values" if "n_var" in a else "what it does"
    return None


def refusal(name: str, here: str, a: Any, there: str, b: Any) -> str | None:
    """Why what is `a` in one source and `b` in another is not the same; None if it is."""
    kind, remedy = name.split()[0], "use another folder or name"
    for one, old, other, new in ((here, a, there, b), (there, b, here, a)):
        if is_own(new) and not is_own(old):
            return f"settings differ: {name} is built in in {one}, but your own in {other}; {remedy}"
        if is_own(new) == is_own(old) and (corrections := lacking(old, new)):
            return (
                f"{one} holds {name} from before a correction that {other} has: {'; '.join(corrections)}. "
                f"Leave it out by naming the other {kind}s (--{kind}s, or {kind}s= in kt.load_results), or recompute "
                "its runs by giving their study --redo-corrected (in Python, redo_corrected=True)"
            )
    if is_own(a):
        how = _difference(a, b)
        return how and f"settings differ: {name} is not the same in {here} and {there}, in {how}; {remedy}"
    ours, theirs = _definition(a), _definition(b)
    if ours != theirs:
        return f"settings differ: {name} is {ours} in {here}, but {theirs} in {there}; {remedy}"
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
    return {key: setting[key] for key in ("n_var", "optimiser", "response", "corrections") if key in setting}
