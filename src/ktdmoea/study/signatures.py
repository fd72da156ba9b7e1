"""A check of the built-in code that needs no equal bits, for platforms on which whole runs drift apart.

A run amplifies a difference in the last bit until it is in effect a new seed. A run of a few generations does not,
and nor do a problem's values at fixed points. So these must equal the recorded ones to nine digits on any platform.
After a correction, `python -m ktdmoea.study.signatures` records them anew.
"""

import json
from functools import cache
from pathlib import Path

import numpy as np

from ktdmoea.algorithms.table import ALGORITHMS, PROBE_ALGORITHMS, Algorithm
from ktdmoea.problems.table import PROBLEMS, get_problem
from ktdmoea.study.fingerprint import Part, entry, fixed_values, short_run

RECORD = Path(__file__).with_name("signatures.json")
CONTROL = ALGORITHMS["KTDMOEA"]  # stands in for a user's algorithm, since it uses the operators that they all share


def signature(part: Part) -> float:
    if isinstance(part, Algorithm):
        return float(short_run(part).mean())
    values = [fixed_values(part, n_obj) for n_obj in (2, 3)]
    return float(sum((F / np.abs(F).max(axis=0).clip(min=1)).mean() for F in values))


def as_recorded(part: Part) -> bool:
    """Whether it behaves as when its signature was recorded. True for a problem that has none."""
    record = _record()
    if isinstance(part, Algorithm) and part not in (ALGORITHMS | PROBE_ALGORITHMS).values():
        part = next((row for row in ALGORITHMS.values() if row.optimiser == part.optimiser), CONTROL)
    elif not isinstance(part, Algorithm):
        if not part.built_in or entry(part) not in record:
            return True
        part = get_problem(part.name)  # with the usual number of variables
    return bool(np.isclose(signature(part), record[entry(part)], rtol=1e-9, atol=0))


@cache
def _record() -> dict[str, float]:
    return json.loads(RECORD.read_text("utf-8"))["signatures"]


if __name__ == "__main__":
    parts: list[Part] = [*ALGORITHMS.values(), *PROBE_ALGORITHMS.values(), *map(get_problem, PROBLEMS)]
    signatures = {entry(part): signature(part) for part in parts}
    RECORD.write_text(json.dumps({"format_version": 1, "signatures": signatures}, indent=1) + "\n", "utf-8")
