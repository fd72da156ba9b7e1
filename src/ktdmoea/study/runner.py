"""Runs a study, and continues where it stopped."""

import dataclasses
import os
import sys
import time
import uuid
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, NamedTuple

import filelock
import loky
import pandas as pd

from ktdmoea.algorithms.solver import Solver
from ktdmoea.checks import whole
from ktdmoea.problems.base import Problem
from ktdmoea.progress import progress_bar
from ktdmoea.single.run import warn_of_zeros
from ktdmoea.study import store
from ktdmoea.study.agreement import agree, comparable, is_own, joined, refusal
from ktdmoea.study.corrections import lacking
from ktdmoea.study.guard import Guard
from ktdmoea.study.identity import Part, describe, entry, provenance
from ktdmoea.study.plan import Job, Key, Study, parts_of, plan
from ktdmoea.study.repeat import check_unsigned_code, runs_in
from ktdmoea.study.signatures import frame, repeatable_values, seeded, signed, stages_of
from ktdmoea.study.workers import FAILURES, Lost, workers

TIDY_EVERY = 500  # jobs


class RunsFailed(RuntimeError):
    """Some runs raised an error. All others are stored, and the next call tries these again."""

    def __init__(self, failures: dict[Key, str]) -> None:
        self.failures = failures
        key, cause = next(iter(failures.items()))
        super().__init__(
            f"{len(failures)} run(s) failed and will be tried again next time; the first is {key}: {cause}"
        )


class JobResult(NamedTuple):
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
    unchanged: str | Sequence[str] = (),
) -> pd.DataFrame:
    """Compute the runs of a `study`, or a list of them, that `folder` lacks. Returns the study's scores.

    jobs: the number of processes (default: all cores). If your code does something else there, this one does the work.
    scheduler: the address of a Dask scheduler, whose workers do the work instead. Only this process writes the folder.
    progress: whether to show a bar.
    redo_corrected: move stored runs of what has since been corrected to a subfolder, and compute them again.
    unchanged: the algorithms and problems that you know to be those in the folder, such as noisy or costly ones.
    """
    studies, folder = list(study) if isinstance(study, Sequence) else [study], Path(folder)
    if not studies or not all(isinstance(s, Study) for s in studies):
        raise ValueError("study must be a Study, or a list of them")
    n_jobs = loky.cpu_count() if jobs is None else whole("jobs", jobs, 1, 1024)
    parts = parts_of(studies)
    own = [part for part in parts if is_own(describe(part))]
    trusted = store.entries_named(unchanged, map(entry, parts))
    with workers(n_jobs, scheduler, fresh=bool(own)) as remote, _locked(folder):
        guard = Guard(remote, bool(scheduler), own, studies)
        settings, done = _take_stock(folder, studies, trusted, redo_corrected, guard, progress)
        failures = _compute(plan(studies, done), folder, settings, guard, progress)
    if failures:
        raise RunsFailed(failures)
    wanted = pd.DataFrame({key for s in studies for _, _, key in s.cells()}, columns=store.KEY)
    scores = store.load_results(folder).merge(wanted)
    for part in parts:
        if isinstance(part, Problem):  # a worker's warning may go unseen, so they are raised here
            warn_of_zeros(part, scores[scores.problem == part.name])
    return scores


def _compute(todo: list[Job], folder: Path, settings: dict[str, Any], guard: Guard, progress: bool) -> dict[Key, str]:
    """Store each job's runs as they come. Returns the failures."""
    failures: dict[Key, str] = {}
    total = sum(job.generations for job in todo)
    with progress_bar(total, folder.name, not (progress and todo), unit_scale=True, smoothing=0) as bar:
        for finished, result in enumerate(_results(todo, guard), 1):
            _save(folder, result, settings)
            failures |= result.failures
            bar.update(result.generations)
            if finished % TIDY_EVERY == 0:
                store.tidy(folder)
    store.tidy(folder)
    return failures


def work(job: Job) -> JobResult:
    """Warm up once, and take a copy of the solver through each of the job's runs."""
    started, protocol = time.thread_time(), job.protocol  # not the process's time: a Dask worker has many threads
    scores, failures = {}, {}
    try:
        with seeded(job.seed):
            warm = Solver(next(iter(job.runs.values())), job.problem, job.start, job.seed, protocol["pop_size"])
            warm.step(protocol["warmup"])
    except FAILURES as error:
        failures = dict.fromkeys(job.runs, Lost.because_of(error).cause)
    else:
        for key, algorithm in job.runs.items():
            try:
                with seeded(key.noise_seed):
                    solver = warm.fork(algorithm)
                    scores[key] = job.measure.take(solver, key.sequence, key.tau, protocol["equal_evaluations"])
            except FAILURES as error:
                failures[key] = Lost.because_of(error).cause
    return JobResult(scores, failures, job.generations, time.thread_time() - started, provenance())


def _results(todo: list[Job], guard: Guard) -> Iterator[JobResult]:
    """A job that kills its worker is split, so that only the runs at fault fail."""
    singles = []
    for job, result in guard.map(work, todo):
        if not isinstance(result, Lost):
            yield result
        elif len(job.runs) > 1:
            singles += [dataclasses.replace(job, runs={key: algorithm}) for key, algorithm in job.runs.items()]
        else:
            yield JobResult({}, dict.fromkeys(job.runs, result.cause), job.generations, 0, {})
    if singles:
        yield from _results(singles, guard)


def _take_stock(
    folder: Path, studies: list[Study], trusted: set[str], redo_corrected: bool, guard: Guard, progress: bool
) -> tuple[dict[str, Any], set[Key]]:
    """Check the folder against the study, and only then bring it up to date. Returns the settings and its runs."""
    stored = store.read_folder(folder)
    held = [item for batch in stored.values() for item in batch.settings.items()]
    settings = _settings(studies, guard, trusted & dict(held).keys())
    outdated = {name for name, value in held if redo_corrected and lacking(value, settings.get(name))}
    files = {path: store.without(batch, outdated) for path, batch in stored.items()}
    kept = {str(path): batch for path, batch in files.items() if len(batch.scores)}
    known = agree([*((path, batch.settings) for path, batch in kept.items()), ("this study", settings)])
    check_unsigned_code(kept.values(), settings, trusted, guard, progress)

    settings = {name: known[name] for name in settings}
    _bring_up_to_date(folder, stored, files, settings)
    return settings, {key for batch in files.values() for key in runs_in(batch)}


def _bring_up_to_date(
    folder: Path, stored: dict[Path, store.Batch], remaining: dict[Path, store.Batch], settings: dict[str, Any]
) -> None:
    """Replace each stored file by what remains of it. A file that loses runs is first copied to a subfolder."""
    copies = folder / f"before-correction-{uuid.uuid4().hex[:8]}"
    for path, batch in remaining.items():
        # What was just recorded of the code serves the next comparison.
        updated = batch._replace(settings={name: settings.get(name, old) for name, old in batch.settings.items()})
        if len(updated.scores) < len(stored[path].scores):
            store.write(copies / path.name, stored[path])
        if not len(updated.scores):
            path.unlink()
        elif updated.settings != stored[path].settings:
            store.write(path, updated)
    store.tidy(folder)


def _settings(studies: list[Study], guard: Guard, uncalled: set[str]) -> dict[str, Any]:
    """The protocol, and what each part is and does."""
    settings = agree((f"study {i}", study.protocol) for i, study in enumerate(studies, 1))
    first: dict[str, Part] = {}
    for part in parts_of(studies):
        name, description = entry(part), _description(part, studies, guard, uncalled)
        if first.setdefault(name, part) != part:
            unproven = is_own(description) and name not in uncalled and not comparable(settings[name], description)
            if unproven or refusal(name, "", settings[name], "", description):
                kind = name.split()[0]
                raise ValueError(f"the study has two different {kind}s called {part.name!r}; give each its own name=")
        settings[name] = joined(settings.get(name, {}), description)
    return settings


def _description(part: Part, studies: list[Study], guard: Guard, uncalled: set[str]) -> dict[str, Any]:
    description = describe(part)
    if not is_own(description):
        return description | signed(part)
    if isinstance(part, Problem):
        description |= frame(part, studies)
    if entry(part) not in uncalled:
        values = guard.call(repeatable_values, part, stages_of(part, studies))  # it may crash its process
        description["values"] = {} if isinstance(values, Lost) else values
    return description


def _save(folder: Path, result: JobResult, settings: dict[str, Any]) -> None:
    groups: dict[tuple[str, str], dict[Key, pd.DataFrame]] = defaultdict(dict)
    for key, scores in result.scores.items():
        groups[key.entries][key] = scores
    protocol = {name: value for name, value in settings.items() if not isinstance(value, dict)}
    for names, runs in groups.items():
        descriptions = {name: settings[name] for name in names}
        keys = pd.DataFrame([key for key, scores in runs.items() for _ in range(len(scores))])
        rows = pd.concat(runs.values(), ignore_index=True).join(keys)
        seconds = result.seconds * len(runs) / len(result.scores)
        store.add(folder, store.Batch(rows, protocol | descriptions, [result.provenance], seconds))


def _locked(folder: Path) -> AbstractContextManager[Any]:
    """One runner at a time. The system frees the lock when its holder dies."""
    folder.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(folder / ".lock")
    try:
        return lock.acquire(timeout=0)
    except filelock.Timeout:
        print(f"ktdmoea: waiting for another runner to finish in {folder}", file=sys.stderr)
        return lock.acquire()
