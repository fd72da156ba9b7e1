"""A few runs that are computed on the spot, where a trial's results lack a diagnostic or a probe.

They fill its figures and tables, and give no verdict.
"""

from functools import cache
from pathlib import Path

import pandas as pd

import ktdmoea as kt

from .running.verified import version
from .runs import Runs
from .studies import measures
from .studies.named import FEW_RUNS

# The subfolders that the studies "diagnostics", "probes" and "matched" fill, and the measure of each
MEASURE_OF = {
    "coverage": measures.LAST_CHANGE,
    "switches": measures.RESPONSE,
    "generations": "generations",
    "exact": measures.EXACT_GD,
    "seconds": measures.SECONDS,
    "ablation": "scores",
    "journal": "scores",
    "probes": "scores",
    "matched": measures.SWEEP,
}


def number_of_runs(held: Runs, part: str) -> int:
    return 1 if part == "matched" else min(held.runs, FEW_RUNS)  # one run of that study takes minutes


@cache
def scores(
    held: Runs, scratch: Path, part: str, algorithms: tuple[str, ...], problems: tuple[str, ...], sequence: str,
    taus: tuple[int, ...],
) -> pd.DataFrame:  # fmt: skip
    """Of a grid of runs, with the sizes of the study. They are kept in `scratch`."""
    sized = [held.problem(name) for name in problems]
    runs = number_of_runs(held, part)
    study = kt.Study(algorithms, sized, [sequence], taus, runs, held.pop_size, held.warmup, measure=MEASURE_OF[part])
    folder = scratch / f"{part}-{held.pop_size}-{held.warmup}-{held.n_var}-{version()}"
    return kt.run_study(study, folder, jobs=1, progress=False).drop(columns="settings")  # as stored runs are read
