"""Runs a study on all cores or on a Dask cluster, and continues where it stopped."""

import os
import sys
import time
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
from ktdmoea.study import store
from ktdmoea.study.corrections import lacking
from ktdmoea.study.identity import REVISION, describe_algorithm, describe_problem, provenance
from ktdmoea.study.measures import measure
from ktdmoea.study.plan import Job, Key, Study, plan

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
    settings = store.agree(("this study", part) for s in studies for part in _settings(s))
    failures: dict[Key, str] = {}
    with _locked(folder):
        files = store.read_folder(folder)
        stored = [item for batch in files.values() for item in batch.settings.items()]
        outdated = {name for name, value in stored if redo_corrected and lacking(value, settings.get(name))}
        files = {path: store.without(batch, outdated) for path, batch in files.items()}
        store.agree([*((str(path), batch.settings) for path, batch in files.items()), ("this study", settings)])
        if outdated:
            store.set_aside(folder, outdated)
        store.tidy(folder)
        runs = (batch.scores[store.KEY].drop_duplicates() for batch in files.values())
        todo = plan(studies, {Key(*row) for table in runs for row in table.itertuples(index=False)})
        outcomes = _on_dask(todo, scheduler) if scheduler else _on_cores(todo, n_jobs)
        shown = {"unit": " generations", "unit_scale": True, "mininterval": 1 if sys.stderr.isatty() else 30}
        total = sum(job.generations for job in todo)
        with tqdm(total=total, desc=folder.name, smoothing=0, disable=not (progress and todo), **shown) as bar:
            for finished, outcome in enumerate(outcomes, 1):
                _save(folder, outcome, settings)
                failures |= outcome.failures
                bar.update(outcome.generations)
                if finished % TIDY_EVERY == 0:
                    store.tidy(folder)
        store.tidy(folder)
    if failures:
        raise RunsFailed(failures)
    wanted = pd.DataFrame({key for s in studies for _, _, key in s.cells()}, columns=store.KEY)
    return store.load_results(folder).merge(wanted)


def work(job: Job) -> Outcome:
    """Warm up once, and take a copy of the solver through each of the job's runs."""
    started, protocol = time.thread_time(), job.protocol
    scores, failures = {}, {}
    try:
        warm = Solver(next(iter(job.runs.values())), job.problem, job.start, job.seed, protocol["pop_size"])
        warm.step(protocol["warmup"])
    except Exception as error:
        failures = dict.fromkeys(job.runs, _cause(error))
    else:
        for key, algorithm in job.runs.items():
            try:
                scores[key] = measure(warm.fork(algorithm), key.sequence, key.tau, protocol).assign(**key._asdict())
            except Exception as error:
                failures[key] = _cause(error)
    return Outcome(scores, failures, job.generations, time.thread_time() - started, provenance())


def _cause(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _settings(study: Study) -> Iterator[dict[str, Any]]:
    yield study.protocol | {"revision": REVISION}
    yield from ({f"algorithm {a.name}": describe_algorithm(a)} for a in study.algorithms)
    yield from ({f"problem {p.name}": describe_problem(p)} for p in study.problems)


def _save(folder: Path, outcome: Outcome, settings: dict[str, Any]) -> None:
    groups = defaultdict(list)
    for key, scores in outcome.scores.items():
        groups[f"algorithm {key.algorithm}", f"problem {key.problem}"].append(scores)
    for names, tables in groups.items():
        own = {name: value for name, value in settings.items() if " " not in name or name in names}
        seconds = outcome.seconds * len(tables) / len(outcome.scores)
        store.add(folder, store.Batch(pd.concat(tables), own, [outcome.provenance], seconds))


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


def _on_cores(todo: list[Job], n_jobs: int) -> Iterator[Outcome]:
    if todo:
        parallel = joblib.Parallel(min(n_jobs, len(todo)), return_as="generator_unordered", max_nbytes=None)
        yield from parallel(joblib.delayed(work)(job) for job in todo)


def _on_dask(todo: list[Job], scheduler: str) -> Iterator[Outcome]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise ValueError("a scheduler needs Dask: install the package with its [dask] extra") from None
    with Client(scheduler, set_as_default=False) as client:
        jobs = {client.submit(work, job, pure=False): job for job in todo}
        for future in as_completed(list(jobs), loop=client.loop):
            job = jobs.pop(future)
            try:
                yield future.result()
            except Exception as error:  # such as a job that has killed several workers
                yield Outcome({}, dict.fromkeys(job.runs, _cause(error)), job.generations, 0, {})
