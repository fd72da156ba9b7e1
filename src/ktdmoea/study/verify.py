"""Re-runs a sample of stored runs, to check that the code still gives them."""

import math
import os
import re
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.table import Algorithm
from ktdmoea.checks import whole
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import parse_sequence
from ktdmoea.study import store
from ktdmoea.study.agreement import comparable, edited, is_own
from ktdmoea.study.identity import Part, describe, entry, provenance
from ktdmoea.study.measures import Measure
from ktdmoea.study.plan import Key
from ktdmoea.study.repeat import ROUNDING, corrected_since, find, find_measure, rerun, runs_in, same_rows, stored_rows
from ktdmoea.study.signatures import repeatable_values, signed

STRAY_SHARE = 0.1  # a run that has drifted is in effect a new seed, so a few fall outside by chance
# The built-in problems that call the C library's pow, exp, sin or cos. All others are plain arithmetic.
USES_C_LIBRARY = re.compile(r"WFG[1789]|WFG1-matched|Minus-WFG[789].*|.*-rot\d+|WaterResources.*|RE\d+")


@dataclass
class Verification:
    """What became of each sampled run. `within` and `outside` hold runs whose bits this platform cannot give."""

    seed: int
    files: int = 0
    identical: list[Key] = field(default_factory=list)
    different: list[Key] = field(default_factory=list)
    within: list[Key] = field(default_factory=list)
    outside: list[Key] = field(default_factory=list)
    skipped: set[str] = field(default_factory=set)
    platforms: set[str] = field(default_factory=set)
    corrected: set[str] = field(default_factory=set)  # the corrections that some stored runs lack
    edited: set[str] = field(default_factory=set)  # what no longer does what it did when its runs were stored

    @property
    def checked(self) -> int:
        return len(self.identical) + len(self.different) + len(self.within) + len(self.outside)

    @property
    def ok(self) -> bool:
        strays = math.ceil(STRAY_SHARE * (len(self.within) + len(self.outside)))
        by_chance = len(self.outside) <= strays and len(self.outside) < self.checked / 2  # most runs must pass
        return by_chance and not self.different and not self.edited

    def __str__(self) -> str:
        lines = [
            f"{self.files} files match their checksums.",
            f"{len(self.identical)} of {self.checked} re-run runs are identical (sample seed {self.seed}).",
        ]
        lines += [f"DIFFERENT: {key}" for key in self.different]
        if self.edited:
            lines += [f"EDITED, or changed by an edit elsewhere: {', '.join(sorted(self.edited))}."]
        if self.within or self.outside:
            lines += [f"The platform differs ({'; '.join(sorted(self.platforms))}), and so do the bits."]
            lines += [f"{len(self.within)} runs pass a looser check: a short run repeats, and the scores are typical."]
            lines += [f"OUTSIDE the stored spread: {key}" for key in self.outside]
        if self.skipped:
            lines += [f"Not re-run, since their code was not given: {', '.join(sorted(self.skipped))}."]
        lines += [f"Runs from before a correction were not re-run: {text}." for text in sorted(self.corrected)]
        if not self.ok:
            return "\n".join([*lines, "NOT verified."])
        return "\n".join([*lines, "Consistent, but not bit for bit." if self.platforms else "Verified."])


def verify(
    folder: str | os.PathLike[str] = "results",
    *,
    sample: int | None = None,
    seconds: float = 45,
    seed: int | None = None,
    own: Iterable[Algorithm | Problem | Measure] = (),
) -> Verification:
    """Check every file of `folder` and its subfolders, and re-run `sample` runs, or as many as fit in `seconds`.

    The sample takes a random run from each file in turn; `seed` repeats it. `own` lists your algorithms and problems.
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
    report.edited = edited_since(batches, own)
    queue = pd.concat(runs).sample(frac=1, random_state=rng)
    queue = queue.iloc[queue.groupby("file").cumcount().to_numpy().argsort(kind="stable")]
    deadline = time.monotonic() + seconds
    for *row, file in queue.itertuples(index=False):
        if report.checked == sample or (sample is None and report.checked and time.monotonic() > deadline):
            break
        _check(Key(*row), batches[file], own, report)
    return report


def edited_since(batches: list[store.Batch], own: Iterable[Part | Measure] = ()) -> set[str]:
    """A sample misses an edit to a single algorithm or problem, so each built-in one gets a short check too."""
    stored = {}  # each description once
    for batch in batches:
        for key in runs_in(batch, ["problem"]):
            for name, part in zip(key.entries, find(key, batch.settings, own), strict=True):
                if part and "signature" in batch.settings[name] and not corrected_since([part], batch.settings):
                    stored[name, str(batch.settings[name])] = part, batch.settings[name]
    return {entry(part) for part, description in stored.values() if edited(description, signed(part))}


def _check(key: Key, batch: store.Batch, own: list[Any], report: Verification) -> None:
    algorithm, problem = find(key, batch.settings, own)
    if algorithm is None or problem is None:
        report.skipped.add(key.algorithm if problem else key.problem)
        return
    if not (measure := find_measure(batch.settings, own)):
        report.skipped.add(f"the measure {batch.settings['measure']!r}")
        return
    if corrections := corrected_since((algorithm, problem), batch.settings):
        report.corrected.update(corrections)
        return
    fresh, stored = rerun(key, algorithm, problem, measure, batch.settings), stored_rows(key, batch.scores)
    if same_rows(stored, fresh):
        report.identical.append(key)
        return
    search, scoring = excuses(batch.provenance, algorithm, problem)
    if scoring and same_rows(stored, fresh, ROUNDING):
        report.platforms |= scoring
        report.within.append(key)
    elif search and all(_does_as_stored(part, key, batch.settings[entry(part)]) for part in (algorithm, problem)):
        report.platforms |= search
        cell = batch.scores[(batch.scores[["problem", "sequence", "tau"]] == list(key[1:4])).all(axis=1)]
        (report.within if _within_spread(fresh, cell) else report.outside).append(key)
    else:
        report.different.append(key)


def _does_as_stored(part: Part, key: Key, stored: dict[str, Any]) -> bool:
    """By the short trials, which give the same on every platform."""
    now: Any = {"values": repeatable_values(part, parse_sequence(key.sequence))} if is_own(stored) else signed(part)
    return comparable(stored, now) and not edited(stored, now)


def excuses(platforms: list[dict[str, str]], algorithm: Algorithm, problem: Problem) -> tuple[set[str], set[str]]:
    """What differs from then and can alter this run's search; and what can alter the last digits of its scores."""
    own_code = is_own(describe(algorithm)) or not problem.built_in
    can_drift = own_code or USES_C_LIBRARY.fullmatch(problem.name)
    search, scoring, now = set(), set(), provenance()
    for then in platforms:
        for name in then.keys() & now.keys() - {"ktdmoea", "python"}:
            if then[name] == now[name]:
                continue
            scoring.add(text := f"{name} {then[name]} then, {now[name]} now")
            other_machine = name == "platform" and then[name].split()[:2] != now[name].split()[:2]
            if name == "numpy" or other_machine or (name == "platform" and can_drift) or (name == "scipy" and own_code):
                search.add(text)
    return search, scoring


def _within_spread(fresh: pd.DataFrame, cell: pd.DataFrame) -> bool:
    """Whether the run's means lie in the range of the stored runs' means, widened by its width on each side."""
    metrics = [name for name in fresh.select_dtypes(float) if fresh[name].notna().all()]
    stored = cell.groupby(["moment", "run"])[metrics].mean().groupby("moment")
    low, high, ours = stored.min(), stored.max(), fresh.groupby("moment")[metrics].mean()
    margin = high - low + 1e-9 * (1 + high.abs())
    return bool(((low - margin <= ours) & (ours <= high + margin)).all(axis=None))
