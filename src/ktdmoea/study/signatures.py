"""Code is recognised by what it does to a few fixed inputs: an algorithm by a short run, a problem by its values.

So an edit counts wherever it was made, and a new comment, a logger or a counter of calls does not. A whole run
amplifies a difference in the last bit until it is in effect a new seed, but these trials do not, so their first nine
digits are the same on every platform. Built-in code is summed up in a number, and a user's code in digests.
"""

import hashlib
import random
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import numpy as np

from ktdmoea.algorithms.solver import Solver
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.jit import Array
from ktdmoea.metrics.score import Scorer
from ktdmoea.operators.variation import latin_hypercube
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Objectives, parse_sequence
from ktdmoea.study.identity import Part
from ktdmoea.study.plan import Study
from ktdmoea.study.workers import FAILURES

POINTS = 64
SEQUENCE = (2, 3, 4, 6, 7, 6, 5, 3, 2)  # rises and falls, by one and by two, to new and to earlier counts
ONE_AT_A_TIME = threading.RLock()  # threads, such as a Dask worker's, share the global generators


def signed(part: Part) -> dict[str, float]:
    """What built-in code does, for its stored description. Another package's optimiser may depend on the processor."""
    if isinstance(part, Algorithm) and getattr(part.optimiser, "known_by_name", False):
        return {}
    return {"signature": _signature(part)}


def frame(problem: Problem, studies: Sequence[Study]) -> dict[str, Any]:
    """Digests of a user's bounds and integer variables, and of what the scores are measured against."""
    bounds = _digest(problem.lower, problem.upper, *np.flatnonzero(problem.integer))
    with seeded(0):
        return {"bounds": bounds, "scales": _scales(problem, studies)}


def repeatable_values(part: Part, stages: Sequence[Objectives]) -> dict[str, str]:
    """Digests of a user's problem at each stage, or of an algorithm's short runs. What is noisy or fails has none."""
    if isinstance(part, Algorithm):
        trials = {"short run": partial(_short_run, part), "on WFG4": partial(_short_run, part, "WFG4")}
    else:
        trials = {str(stage): partial(_fixed_values, part, stage) for stage in stages}
    digests = {}
    for name, trial in trials.items():
        with suppress(*FAILURES):  # the runs will report it, if it concerns them
            first, second = (_digest(seeded(0)(trial)()) for _ in range(2))
            if first == second:
                digests[name] = first
    return digests


def behaviour(part: Part, studies: Sequence[Study], used_before: bool = False) -> str:
    """One digest of the same trials, and of a problem's scales. With `used_before`, it first gets other inputs."""
    if used_before:
        with seeded(1):
            _trials(part, studies, points=4, seed=2)
    with seeded(0):
        scales = _scales(part, studies) if isinstance(part, Problem) else {}
        return _digest(*_trials(part, studies, POINTS, seed=1)) + "".join(scales.values())


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed the global generators for the moment. Code that draws its noise from them then repeats."""
    with ONE_AT_A_TIME:
        states = random.getstate(), np.random.get_state()  # noqa: NPY002
        random.seed(seed)
        np.random.seed(seed)  # noqa: NPY002
        try:
            yield
        finally:
            random.setstate(states[0])
            np.random.set_state(states[1])  # noqa: NPY002


def _fixed_values(problem: Problem, stage: Objectives, points: int = POINTS) -> Array:
    """The objectives at fixed points, and the violations if there are constraints."""
    X = latin_hypercube(points, problem.lower, problem.upper, np.random.default_rng(0))
    return np.column_stack(problem.assess(X, stage)) if problem.constrained else problem.compute(X, stage)


def _short_run(
    algorithm: Algorithm, problem: str | Problem = "F2", stages: Sequence[Objectives] = SEQUENCE,
    seed: int = 1, pop_size: int = 24,
) -> Array:  # fmt: skip
    """The populations of a small run, before and after each change."""
    solver, seen = Solver(algorithm, problem, stages[0], seed, pop_size), []
    for stage in stages[1:]:
        solver.step(3)
        seen.append(solver.X)
        solver.change(stage)
        seen.append(solver.X)
    return np.array(seen)


def _signature(part: Part) -> float:
    """Stored files hold these numbers, so their definition must never change."""
    if isinstance(part, Algorithm):
        return float(_short_run(part, Problem(_plane, 0, np.ones(10)), pop_size=60).mean())
    counts = [min(n_obj, part.max_obj) for n_obj in (2, 3, 7)]
    values = [np.nan_to_num(_fixed_values(part, n_obj)) for n_obj in counts]  # an infeasible point may have none
    scores = Scorer(part, counts[1])(values[1][:, : counts[1]])
    return float(sum((F / np.abs(F).max(axis=0).clip(min=1)).mean() for F in values) + sum(scores.values()))


def _plane(X: Array, n_obj: int) -> Array:
    """The problem of the short runs. It is no benchmark, so that an edit to one is not blamed on the algorithms."""
    position, distance = X[:, : n_obj - 1], 1 + ((X[:, n_obj - 1 :] - 0.5) ** 2).sum(axis=1, keepdims=True)
    left = np.cumprod(np.hstack([distance, position]), axis=1)
    return np.hstack([left[:, -1:], (left[:, :-1] * (1 - position))[:, ::-1]])


def stages_of(part: Part, studies: Sequence[Study], first: int = 0) -> list[Objectives]:
    """The stages that the studies take a problem through, from the `first` of each sequence on."""
    labels = (label for study in studies if part in study.problems for label in study.sequences)
    return list(dict.fromkeys(stage for label in labels for stage in parse_sequence(label)[first:]))


def _scales(problem: Problem, studies: Sequence[Study]) -> dict[str, str]:
    """For each stage that is scored, a digest of what its scores are measured against."""
    parts = (problem.reference, problem.ideal, problem.front, problem.signs)
    return {str(stage): _digest(*(part(stage) for part in parts)) for stage in stages_of(problem, studies, first=1)}


def _trials(part: Part, studies: Sequence[Study], points: int, seed: int) -> list[Array]:
    if isinstance(part, Problem):
        return [_fixed_values(part, stage, points) for stage in stages_of(part, studies)]
    try:
        return [_short_run(part, seed=seed)]
    except FAILURES:  # it may be made for its own study only
        study = next(study for study in studies if part in study.algorithms)
        return [_short_run(part, study.problems[0], parse_sequence(study.sequences[0]), seed, study.pop_size)]


def _digest(*arrays: Array | None) -> str:
    """Of ten digits, so that another machine's rounding does not count as a change."""

    def rounded(values: Array) -> bytes:
        mantissa, exponent = np.frexp(values)
        return (np.ldexp(np.round(mantissa * 2.0**33), exponent) + 0.0).tobytes()

    return hashlib.sha256(repr([None if a is None else rounded(a) for a in arrays]).encode()).hexdigest()[:16]
