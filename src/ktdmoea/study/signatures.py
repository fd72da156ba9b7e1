"""Tells whether a built-in algorithm or problem has been edited, on any platform.

A run amplifies a difference in the last bit until it is in effect a new seed. A run of a few generations does not,
and nor do a problem's values at fixed points. So these must equal the recorded ones to nine digits everywhere.
After a correction, `python -m ktdmoea.study.signatures` records them anew.
"""

import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from ktdmoea.algorithms.table import ALGORITHMS, PROBE_ALGORITHMS, Algorithm
from ktdmoea.jit import Array
from ktdmoea.metrics.score import Scorer
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import PROBLEMS, get_problem
from ktdmoea.study.fingerprint import Part, entry, fixed_values, short_run

RECORD = Path(__file__).with_name("signatures.json")
ROWS = [*ALGORITHMS.values(), *PROBE_ALGORITHMS.values()]
ROTATED = "F2-rot30"  # stands for every rotation


def _plane(X: Array, n_obj: int) -> Array:
    """The problem of the short runs. It is no benchmark, so that an edit to one is not blamed on the algorithms."""
    position, distance = X[:, : n_obj - 1], 1 + ((X[:, n_obj - 1 :] - 0.5) ** 2).sum(axis=1, keepdims=True)
    left = np.cumprod(np.hstack([distance, position]), axis=1)
    return np.hstack([left[:, -1:], (left[:, :-1] * (1 - position))[:, ::-1]])


def signature(part: Part) -> float:
    if isinstance(part, Algorithm):
        return float(short_run(part, Problem(_plane, 0, np.ones(10)), pop_size=60).mean())
    values = [fixed_values(part, n_obj) for n_obj in (2, 3, min(part.max_obj, 7))]
    scores = Scorer(part, 3)(values[1][:, :3])
    return float(sum((F / np.abs(F).max(axis=0).clip(min=1)).mean() for F in values) + sum(scores.values()))


def edit_of(part: Part) -> dict[str, str]:
    """An entry for its stored description, if its code does not do what is recorded. Two edits get different ones."""
    found = {entry(witness): signature(witness) for witness in _witnesses(part)}
    unedited = all(np.isclose(value, _record().get(name, np.nan), rtol=1e-9, atol=0) for name, value in found.items())
    return {} if unedited else {"edited": f"{sum(found.values()):.9g}"}


def as_recorded(part: Part) -> bool:
    return not edit_of(part)


def recorded_parts() -> list[Part]:
    return [*ROWS, *map(get_problem, (*PROBLEMS, ROTATED))]


def _witnesses(part: Part) -> Sequence[Part]:
    """What has a record, and shares its code. A problem is taken with the usual number of variables."""
    if isinstance(part, Problem):
        names = [re.sub(r"-(rot|M)\d+$", "", part.name), *([ROTATED] if "-rot" in part.name else [])]
        return [get_problem(name) for name in names if part.built_in and f"problem {name}" in _record()]
    if part in ROWS:
        return [part]
    kin = [row for row in ROWS if _kind(row.response) == _kind(part.response)]
    alike = [row for row in ROWS if row.optimiser == part.optimiser] or ROWS  # all optimisers share the operators
    return [row for row in kin if row in alike][:1] or [alike[0], *kin[:1]]


def _kind(response: object) -> str:
    return getattr(response, "__name__", type(response).__name__)


@cache
def _record() -> dict[str, float]:
    return json.loads(RECORD.read_text("utf-8"))["signatures"]


if __name__ == "__main__":
    signatures = {entry(part): signature(part) for part in recorded_parts()}
    RECORD.write_text(json.dumps({"format_version": 1, "signatures": signatures}, indent=1) + "\n", "utf-8")
