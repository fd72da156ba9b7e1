"""Computes a stored run again. It shows whether the code at hand is the code that gave that run."""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.solver import Solver
from ktdmoea.algorithms.table import Algorithm, get_algorithm
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.sequences import parse_sequence
from ktdmoea.study import store
from ktdmoea.study.agreement import StoreError, changed, comparable, is_own
from ktdmoea.study.corrections import lacking
from ktdmoea.study.guard import Guard
from ktdmoea.study.identity import Part, describe, entry
from ktdmoea.study.measures import MEASURES, Measure
from ktdmoea.study.plan import Key
from ktdmoea.study.signatures import seeded
from ktdmoea.study.workers import FAILURES, Lost

ROUNDING = 1e-9  # scores this close come from the same populations


def rerun(
    key: Key, algorithm: Algorithm, problem: Problem, measure: Measure, protocol: dict[str, Any], shift: int = 0
) -> pd.DataFrame:
    """The global generators are seeded as in a study, unless their seeds get a `shift`."""
    with seeded(key.run + shift):
        solver = Solver(algorithm, problem, parse_sequence(key.sequence)[0], key.run, protocol["pop_size"])
        solver.step(protocol["warmup"])
    with seeded(key.noise_seed + shift):
        rows = measure.take(solver, key.sequence, key.tau, protocol["equal_evaluations"])
    return rows.drop(columns="seconds", errors="ignore")


def runs_in(batch: store.Batch, one_for_each: list[str] = store.KEY) -> list[Key]:
    """Its runs; or the first for each value of some columns."""
    return [Key(*row) for row in batch.scores[store.KEY].drop_duplicates(one_for_each).itertuples(index=False)]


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


def check_own_code(
    files: Iterable[store.Batch],
    parts: list[Part],
    measure: Measure,
    settings: dict[str, Any],
    trusted: set[str],
    guard: Guard,
) -> None:
    """For the user's algorithms and problems that a folder holds: repeat one stored run of each sequence."""
    own = {name for name, description in settings.items() if is_own(description)}
    files = [batch for batch in files if own & batch.settings.keys()]
    held = [(name, batch.settings[name]) for batch in files for name in (own - trusted) & batch.settings.keys()]
    settled = {name for name, stored in held if comparable(stored, settings[name])}
    tried: set[tuple[str, str]] = set()
    for batch in files:
        for key in runs_in(batch, ["problem", "sequence"]):
            names = [name for name in key.entries if name in own]
            cases = {(name, key.sequence) for name in names}
            if cases <= tried or trusted.intersection(names):
                continue
            algorithm, problem = find(key, batch.settings, parts)
            if algorithm is None or problem is None:
                continue
            if corrected_since([algorithm, problem], batch.settings):  # it cannot repeat, whatever the user's code
                continue
            tried |= cases
            task = key, algorithm, problem, measure, batch.settings
            if _repeats(task, stored_rows(key, batch.scores), " or ".join(names), guard):
                settled.update(names)
    for name in sorted({name for name, _ in held} - settled):
        warnings.warn(
            f"cannot tell whether {name} is the one that the folder holds, since its runs do not repeat; it is taken "
            "to be. Confirm that with --unchanged NAME (in Python, unchanged=[NAME]), or use another folder",
            stacklevel=4,
        )


def _repeats(task: tuple[Any, ...], stored: pd.DataFrame, suspects: str, guard: Guard) -> bool:
    """True if the run is as stored, and False if it is noisy. Anything else is an error."""
    fresh = guard.call(_attempt, task)
    if not isinstance(fresh, Lost):
        if same_rows(stored, fresh, ROUNDING):
            return True
        again = guard.call(_attempt, (*task, 1))  # with other noise
        if isinstance(again, Lost) or not same_rows(fresh, again):
            return False
    cause = f" ({fresh.cause})" if isinstance(fresh, Lost) else ""
    raise StoreError(changed(suspects, f"no longer gives the stored scores of {task[0]}{cause}"))


def _attempt(task: tuple[Any, ...]) -> pd.DataFrame | Lost:
    try:
        return rerun(*task)
    except FAILURES as error:
        return Lost.because_of(error)
