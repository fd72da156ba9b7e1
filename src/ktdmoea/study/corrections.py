"""Corrections to built-in problems and algorithms. Each concerns only the stored runs of what it corrected.

The stored description of a corrected problem or algorithm lists its corrections by name. So runs from before
a correction never mix with runs from after it, and all other runs in the same folder stay usable.
"""

from typing import Any

CORRECTIONS = {
    "unpaired variable": "WFG2 and WFG3 now count an unpaired last distance variable",
    "LEC directions": "LEC's expansion now tests other candidate directions",
    "fill between": "the printed version now fills between two solutions (Algorithm 3 line 8), not beyond them",
    "steep objectives": "the hypervolume optimiser now withstands steep objectives, and breeds by differences too",
    "whole front": "the hypervolume optimiser now keeps the whole front when objectives agree",
    "even fronts": "the RE problems are now scored against fronts that all optimisers built with one budget",
    "joint moves": "Sieve-HV now restarts part of its population if the new front may need several variables to move",
    "no repeats": "the hypervolume optimiser now keeps distinct solutions before any repeat",
}
# Built-in problems, optimisers and responses by name, each with its corrections. A response and an optimiser
# together concern only the algorithms that have both, and "all" concerns every run.
CORRECTED: dict[object, list[str]] = {
    "WFG2": ["unpaired variable"],
    "WFG3": ["unpaired variable"],
    "lec": ["LEC directions"],
    "hypervolume": ["steep objectives", "whole front", "no repeats"],
    ("Sieve", "hypervolume"): ["joint moves"],
    **{f"RE{number}": ["even fronts"] for number in (*range(31, 38), 41, 42, 61, 91)},
}
_PRINTED = {"random_extreme": True, "one_variable": False, "reach_bound": False, "growing": True}


def corrections_of(*names: object) -> dict[str, Any]:
    """The entry that the description of a problem or algorithm gets, if a part of it was corrected."""
    found = [correction for key in (*names, names, "all") for correction in CORRECTED.get(key, [])]
    return {"corrections": found} if found else {}


def lacking(stored: Any, present: Any) -> list[str]:
    """The corrections that the `present` description has and the `stored` one lacks, in words."""
    if not isinstance(stored, dict) or not isinstance(present, dict):
        return []
    names = [name for name in present.get("corrections", []) if name not in stored.get("corrections", [])]
    # This correction set a switch, and switches are stored, so it needs no entry in the list.
    if _is_printed(stored, extrapolate=True) and _is_printed(present, extrapolate=False):
        names.append("fill between")
    return [CORRECTIONS.get(name, name) for name in names]


def _is_printed(description: dict[str, Any], extrapolate: bool) -> bool:
    response = description.get("response")
    return isinstance(response, dict) and (_PRINTED | {"extrapolate": extrapolate}).items() <= response.items()
