"""Computes a stored run again. It shows whether the code at hand is the code that gave that run."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.solver import Solver
from ktdmoea.algorithms.table import Algorithm, get_algorithm
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.progress import progress_bar
from ktdmoea.sequences import parse_sequence
from ktdmoea.study import store
from ktdmoea.study.agreement import IF_UNCHANGED, StoreError, comparable, is_own
from ktdmoea.study.corrections import lacking
from ktdmoea.study.guard import Guard
from ktdmoea.study.identity import Part, describe, entry
from ktdmoea.study.measures import MEASURES, Measure
from ktdmoea.study.plan import Key, parts_of
from ktdmoea.study.signatures import seeded
from ktdmoea.study.workers import FAILURES, Lost

ROUNDING = 1e-9  # scores this close come from the same populations


def rerun(key: Key, algorithm: Algorithm, problem: Problem, measure: Measure, protocol: dict[str, Any]) -> pd.DataFrame:
    """The global generators are seeded as in a study."""
    with seeded(key.run):
        solver = Solver(algorithm, problem, parse_sequence(key.sequence)[0], key.run, protocol["pop_size"])
        solver.step(protocol["warmup"])
    with seeded(key.noise_seed):
        rows = measure.take(solver, key.sequence, key.tau, protocol["equal_evaluations"])
    return rows.drop(columns="seconds", errors="ignore")


def runs_in(batch: store.Batch, one_for_each: list[str] = store.KEY) -> list[Key]:
    """Its runs; or for each value of some columns the last, which has the longest τ."""
    runs = batch.scores[store.KEY].drop_duplicates(one_for_each, keep="last")
    return [Key(*row) for row in runs.itertuples(index=False)]


def stored_rows(key: Key, scores: pd.DataFrame) -> pd.DataFrame:
    return scores[(scores[store.KEY] == list(key)).all(axis=1)]


def same_rows(stored: pd.DataFrame, fresh: pd.DataFrame, tolerance: float = 0.0) -> bool:
    def aligned(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.reindex(columns=fresh.columns).set_index(["change", "moment"]).sort_index()

    a, b = aligned(stored), aligned(fresh)
    return a.index.equals(b.index) and np.allclose(a, b, rtol=tolerance, atol=0, equal_nan=True)


def find(key: Key, settings: dict[str, Any], given: Iterable[Part | Measure]) -> tuple[Any, Any]:
    """The algorithm and the problem of a stored run: as given, or built in. One that is neither is None."""
    known = {entry(part): part for part in given if not isinstance(part, Measure)}
    algorithm, problem = map(known.get, key.entries)
    stored_algorithm, stored_problem = (settings[name] for name in key.entries)
    with suppress(ValueError):
        if problem is None and not is_own(stored_problem):
            named = get_problem(key.problem, stored_problem["n_var"])
            problem = named if named.name == key.problem else None  # an alias may be another problem's name
        if algorithm is None and not is_own(stored_algorithm):
            algorithm = get_algorithm(key.algorithm)
    return algorithm, problem


def find_measure(settings: dict[str, Any], given: Iterable[Part | Measure]) -> Measure | None:
    """The same for the measure of stored runs."""
    known = MEASURES | {one.name: one for one in given if isinstance(one, Measure)}
    return known.get(settings.get("measure", "scores"))


def corrected_since(parts: Iterable[Part], settings: dict[str, Any]) -> list[str]:
    """The corrections to these algorithms and problems that runs stored under these settings lack."""
    return [text for part in parts for text in lacking(settings[entry(part)], describe(part))]


def check_unsigned_code(
    files: Iterable[store.Batch], settings: dict[str, Any], trusted: set[str], guard: Guard, progress: bool
) -> None:
    """Repeat a run of each stored algorithm, problem and sequence that shares code without a signature with the study.

    That is mostly the user's own. If none of its runs can be repeated, its stored values must speak for it.
    """
    parts, measure = parts_of(guard.studies), guard.studies[0].measure
    doubted, confirmed, tasks, stored = set(), set(trusted), [], {}
    for batch in files:
        for key in runs_in(batch, ["problem", "sequence"]):
            names = [name for name in key.entries if name in settings and "signature" not in batch.settings[name]]
            doubted.update(names)
            confirmed.update(name for name in names if comparable(batch.settings[name], settings[name]))
            if not names or trusted.intersection(names):
                continue
            algorithm, problem = find(key, batch.settings, parts)
            if algorithm and problem and not corrected_since([algorithm, problem], batch.settings):
                tasks.append((key, algorithm, problem, measure, batch.settings))
                stored[key] = names, stored_rows(key, batch.scores)
                confirmed.update(names)
    generations = {key: settings["warmup"] + key.generations for key in stored}
    with progress_bar(sum(generations.values()), "repeating stored runs", not (progress and tasks)) as bar:
        for (key, *_), fresh in guard.map(_attempt, tasks):
            names, rows = stored[key]
            if isinstance(fresh, Lost) or not same_rows(rows, fresh, ROUNDING):
                cause = fresh.cause if isinstance(fresh, Lost) else "it is edited or noisy, or the platform differs"
                raise StoreError(
                    f"{' or '.join(names)} no longer gives the stored scores of {key} ({cause}); "
                    f"use another folder or name. {IF_UNCHANGED}"
                )
            bar.update(generations[key])
    if unconfirmed := sorted(doubted - confirmed):
        raise StoreError(
            f"cannot tell whether the folder holds the same {' and '.join(unconfirmed)}, since this study can repeat "
            f"none of its stored runs; use another folder or name. {IF_UNCHANGED}"
        )


def _attempt(task: tuple[Any, ...]) -> pd.DataFrame | Lost:
    try:
        return rerun(*task)
    except FAILURES as error:
        return Lost.because_of(error)
