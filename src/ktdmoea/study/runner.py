"""Runs a study, and continues where it stopped."""

import dataclasses
import os
import sys
import time
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import filelock
import joblib
import pandas as pd
from tqdm import tqdm

from ktdmoea.algorithms.solver import Solver
from ktdmoea.checks import whole
from ktdmoea.metrics.hypervolume import BEYOND_IDEAL
from ktdmoea.study import store
from ktdmoea.study.corrections import lacking
from ktdmoea.study.identity import provenance
from ktdmoea.study.measures import measure
from ktdmoea.study.plan import Job, Key, Study, plan
from ktdmoea.study.settings import named_parts, settings_of, upgraded
from ktdmoea.study.workers import Lost, Map, cause_of, workers

TIDY_EVERY = 500  # jobs


class RunsFailed(RuntimeError):
    """Some runs raised an error. All others are stored, and the next call tries these again."""

    def __init__(self, failures: dict[Key, str]) -> None:
        self.failures = failures
        key, cause = next(iter(failures.items()))
        super().__init__(
            f"{len(failures)} run(s) failed and will be tried again next time; the first is {key}: {cause}"
        )


class Outcome(NamedTuple):
    scores: dict[Key, pd.DataFrame]
    failures: dict[Key, str]
    generations: int
    seconds: float
    provenance: dict[str, str]


def run_study(
    study: Study | Sequence[Study],
    folder: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
    redo_corrected: bool = False,
) -> pd.DataFrame:
    """Compute the runs that `folder` lacks, and return the study's scores.

    `jobs` is the number of processes (default: all cores). With the address of a Dask `scheduler`,
    its workers do the work instead. Only this process writes to the folder. With `redo_corrected`, stored
    runs of a problem or algorithm that has since been corrected are moved to a subfolder, and computed again.
    """
    studies, folder = list(study) if isinstance(study, Sequence) else [study], Path(folder)
    if not studies or not all(isinstance(s, Study) for s in studies):
        raise ValueError("study must be a Study, or a list of them")
    n_jobs = joblib.cpu_count() if jobs is None else whole("jobs", jobs, 1, 1024)
    failures: dict[Key, str] = {}
    with workers(n_jobs, scheduler, dict(named_parts(studies))) as spread:
        settings, former = settings_of(studies, spread)
        with _locked(folder):
            todo = plan(studies, _take_stock(folder, settings, former, redo_corrected))
            shown = {"unit": " generations", "unit_scale": True, "mininterval": 1 if sys.stderr.isatty() else 30}
            total = sum(job.generations for job in todo)
            with tqdm(total=total, desc=folder.name, smoothing=0, disable=not (progress and todo), **shown) as bar:
                for finished, outcome in enumerate(_outcomes(todo, spread), 1):
                    _save(folder, outcome, settings)
                    failures |= outcome.failures
                    bar.update(outcome.generations)
                    if finished % TIDY_EVERY == 0:
                        store.tidy(folder)
            store.tidy(folder)
    if failures:
        raise RunsFailed(failures)
    wanted = pd.DataFrame({key for s in studies for _, _, key in s.cells()}, columns=store.KEY)
    scores = store.load_results(folder).merge(wanted)
    own = [name.removeprefix("problem ") for name, value in settings.items() if " " in name and "definition" in value]
    if "HV" in scores and (scores.HV[scores.problem.isin(own)] > 1 + 1e-9).any():  # a worker's warning may go unseen
        warnings.warn(BEYOND_IDEAL, stacklevel=2)
    return scores


def work(job: Job) -> Outcome:
    """Warm up once, and take a copy of the solver through each of the job's runs."""
    started, protocol = time.thread_time(), job.protocol  # not the process's time: a Dask worker has many threads
    scores, failures = {}, {}
    try:
        warm = Solver(next(iter(job.runs.values())), job.problem, job.start, job.seed, protocol["pop_size"])
        warm.step(protocol["warmup"])
    except Exception as error:
        failures = dict.fromkeys(job.runs, cause_of(error))
    else:
        for key, algorithm in job.runs.items():
            try:
                scores[key] = measure(warm.fork(algorithm), key.sequence, key.tau, protocol)
            except Exception as error:
                failures[key] = cause_of(error)
    return Outcome(scores, failures, job.generations, time.thread_time() - started, provenance())


def _outcomes(todo: list[Job], spread: Map) -> Iterator[Outcome]:
    """A job that kills its worker is split, so that only the runs at fault fail."""
    singles = []
    for job, outcome in spread(work, todo):
        if not isinstance(outcome, Lost):
            yield outcome
        elif len(job.runs) > 1:
            singles += [dataclasses.replace(job, runs={key: algorithm}) for key, algorithm in job.runs.items()]
        else:
            yield Outcome({}, dict.fromkeys(job.runs, outcome.cause), job.generations, 0, {})
    if singles:
        yield from _outcomes(singles, spread)


def _take_stock(folder: Path, settings: dict[str, Any], former: dict[str, Any], redo_corrected: bool) -> set[Key]:
    """Check the folder against the study's settings, and only then bring it up to date. Returns its runs."""
    stored = store.read_folder(folder)
    held = [item for batch in stored.values() for item in batch.settings.items()]
    outdated = {name for name, value in held if redo_corrected and lacking(value, settings.get(name))}
    files = {path: store.without(batch, outdated) for path, batch in stored.items()}
    files = {path: b._replace(settings=upgraded(b.settings, settings, former)) for path, b in files.items()}
    store.agree([*((str(path), b.settings) for path, b in files.items() if len(b.scores)), ("this study", settings)])
    copies = store.outdated_folder(folder)
    for path, batch in files.items():
        if len(batch.scores) < len(stored[path].scores):
            store.write(copies / path.name, stored[path])
        if not len(batch.scores):
            path.unlink()
        elif batch.settings != stored[path].settings:
            store.write(path, batch)
    store.tidy(folder)
    runs = (batch.scores[store.KEY].drop_duplicates() for batch in files.values())
    return {Key(*row) for table in runs for row in table.itertuples(index=False)}


def _save(folder: Path, outcome: Outcome, settings: dict[str, Any]) -> None:
    groups: dict[tuple[str, str], dict[Key, pd.DataFrame]] = defaultdict(dict)
    for key, scores in outcome.scores.items():
        groups[f"algorithm {key.algorithm}", f"problem {key.problem}"][key] = scores
    for names, runs in groups.items():
        own = {name: value for name, value in settings.items() if " " not in name or name in names}
        keys = pd.DataFrame([key for key, scores in runs.items() for _ in range(len(scores))])
        rows = pd.concat(runs.values(), ignore_index=True).join(keys)
        store.add(
            folder, store.Batch(rows, own, [outcome.provenance], outcome.seconds * len(runs) / len(outcome.scores))
        )


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """One runner at a time. The system frees the lock when its holder dies."""
    folder.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(folder / ".lock")
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        print(f"ktdmoea: waiting for another runner to finish in {folder}", file=sys.stderr)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
