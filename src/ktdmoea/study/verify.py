"""Re-runs a sample of stored runs, to check that the code still gives them."""

import os
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.solver import Solver
from ktdmoea.algorithms.table import Algorithm, get_algorithm
from ktdmoea.checks import whole
from ktdmoea.metrics.score import METRICS
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.sequences import parse_sequence
from ktdmoea.study import store
from ktdmoea.study.corrections import lacking
from ktdmoea.study.identity import describe_algorithm, describe_problem, provenance
from ktdmoea.study.measures import measure
from ktdmoea.study.plan import Key

STRAY_SHARE = 0.1  # on another platform, a run is in effect a new seed, so a few fall outside by chance


@dataclass
class Verification:
    """What became of each sampled run. `within` and `outside` hold runs stored on another platform."""

    seed: int
    files: int = 0
    identical: list[Key] = field(default_factory=list)
    different: list[Key] = field(default_factory=list)
    within: list[Key] = field(default_factory=list)
    outside: list[Key] = field(default_factory=list)
    skipped: set[str] = field(default_factory=set)
    platforms: set[str] = field(default_factory=set)
    corrected: set[str] = field(default_factory=set)  # the corrections that some stored runs lack

    @property
    def checked(self) -> int:
        return len(self.identical) + len(self.different) + len(self.within) + len(self.outside)

    @property
    def ok(self) -> bool:
        strays = int(STRAY_SHARE * (len(self.within) + len(self.outside)))
        return self.checked > 0 and not self.different and len(self.outside) <= strays

    def __str__(self) -> str:
        lines = [
            f"{self.files} files match their checksums.",
            f"{len(self.identical)} of {self.checked} re-run runs are identical (sample seed {self.seed}).",
        ]
        lines += [f"DIFFERENT: {key}" for key in self.different]
        if self.within or self.outside:
            lines += [f"The platform differs ({'; '.join(sorted(self.platforms))}), and so do the bits."]
            lines += [f"{len(self.within)} runs lie within the spread of the stored runs instead."]
            lines += [f"OUTSIDE the stored spread: {key}" for key in self.outside]
        if self.skipped:
            lines += [f"Not re-run, since their code is not in this package: {', '.join(sorted(self.skipped))}."]
        lines += [f"Runs from before a correction were not re-run: {text}." for text in sorted(self.corrected)]
        return "\n".join([*lines, "Verified." if self.ok else "NOT verified."])


def verify(
    folder: str | os.PathLike[str] = "results",
    *,
    sample: int | None = None,
    seconds: float = 45,
    seed: int | None = None,
    own: Iterable[Algorithm | Problem] = (),
) -> Verification:
    """Check every file of a folder and its subfolders, and re-run `sample` runs, or as many as fit in `seconds`.

    The sample takes a random run from each file in turn. Pass your own algorithms and problems as `own`.
    """
    folder, own = Path(folder), list(own)
    sample = None if sample is None else whole("sample", sample, 1)
    report = Verification(int(np.random.default_rng().integers(10**6)) if seed is None else whole("seed", seed, 0))
    folders = [folder, *(path for path in sorted(folder.glob("*/")) if path.name != "parts")]
    batches = [batch for path in folders for batch in store.read_folder(path).values()]
    if not batches:
        raise store.StoreError(f"{folder} holds no results; name the folder that a study was written to")
    report.files, rng = len(batches), np.random.default_rng(report.seed)
    runs = [batch.scores[store.KEY].drop_duplicates().assign(file=i) for i, batch in enumerate(batches)]
    queue = pd.concat(runs).sample(frac=1, random_state=rng)
    queue = queue.iloc[queue.groupby("file").cumcount().to_numpy().argsort(kind="stable")]
    deadline = time.monotonic() + seconds
    for *row, file in queue.itertuples(index=False):
        if report.checked == sample or (sample is None and report.checked and time.monotonic() > deadline):
            break
        _check(Key(*row), batches[file], own, report)
    return report


def _check(key: Key, batch: store.Batch, own: list[Any], report: Verification) -> None:
    algorithm, problem = _find(key, batch.settings, own)
    if algorithm is None or problem is None:
        report.skipped.add(key.problem if algorithm else key.algorithm)
        return
    present = {f"algorithm {key.algorithm}": describe_algorithm(algorithm)}
    present[f"problem {key.problem}"] = describe_problem(problem)
    if corrections := [text for name in present for text in lacking(batch.settings[name], present[name])]:
        report.corrected.update(corrections)
        return
    solver = Solver(algorithm, problem, parse_sequence(key.sequence)[0], key.run, batch.settings["pop_size"])
    solver.step(batch.settings["warmup"])
    fresh = measure(solver, key.sequence, key.tau, batch.settings).drop(columns="seconds", errors="ignore")
    scores = batch.scores
    cell = scores[(scores.problem == key.problem) & (scores.sequence == key.sequence) & (scores.tau == key.tau)]
    stored = cell[cell.run == key.run][fresh.columns]
    changed = {
        f"{name} {value} then, {provenance().get(name)} now"
        for then in batch.provenance
        for name, value in then.items()
        if name not in ("ktdmoea", "python") and value != provenance().get(name)
    }
    if _rows(stored) == _rows(fresh):
        report.identical.append(key)
    elif not changed:
        report.different.append(key)
    else:
        report.platforms |= changed
        (report.within if _within_spread(fresh, cell) else report.outside).append(key)


def _rows(scores: pd.DataFrame) -> list[list[Any]]:
    return scores.sort_values(["change", "moment"]).fillna(-1).to_numpy().tolist()


def _find(key: Key, settings: dict[str, Any], own: list[Any]) -> tuple[Algorithm | None, Problem | None]:
    algorithm = next((a for a in own if isinstance(a, Algorithm) and a.name == key.algorithm), None)
    problem = next((p for p in own if isinstance(p, Problem) and p.name == key.problem), None)
    described = settings[f"problem {key.problem}"]
    if problem is None and "definition" not in described:
        problem = get_problem(key.problem, described["n_var"])
    if algorithm is None:
        try:
            algorithm = get_algorithm(key.algorithm)
        except ValueError:
            return None, problem
    return algorithm, problem


def _within_spread(fresh: pd.DataFrame, cell: pd.DataFrame) -> bool:
    """Whether the run's means lie in the range of the stored runs' means, widened by its width on each side."""
    metrics = [metric for metric in METRICS if metric in fresh]
    stored = cell.groupby(["moment", "run"])[metrics].mean().groupby("moment")
    low, high, ours = stored.min(), stored.max(), fresh.groupby("moment")[metrics].mean()
    margin = high - low + 1e-9 * (1 + high.abs())
    return bool(((low - margin <= ours) & (ours <= high + margin)).all(axis=None))
