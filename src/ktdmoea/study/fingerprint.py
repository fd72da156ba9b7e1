"""A user's problem or algorithm, recognised by what it does to a few fixed inputs.

So an edit counts wherever it was made, and a new comment, a logger or a counter of calls does not.
"""

import hashlib
import random
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from ktdmoea.algorithms.solver import Solver
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.jit import Array
from ktdmoea.operators.variation import latin_hypercube
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Objectives, parse_sequence
from ktdmoea.study.plan import Study
from ktdmoea.study.workers import FAILURES

POINTS = 64
SEQUENCE = (2, 3, 4, 6, 7, 6, 5, 3, 2)  # rises and falls, by one and by two, to new and to earlier counts
ONE_AT_A_TIME = threading.RLock()  # threads, such as a Dask worker's, share the global generators

Part = Algorithm | Problem


def entry(part: Part) -> str:
    """Its key in the settings, such as "problem F2"."""
    return f"{'algorithm' if isinstance(part, Algorithm) else 'problem'} {part.name}"


def stages_of(part: Part, studies: Sequence[Study], first: int = 0) -> list[Objectives]:
    """The stages that the studies take a problem through, from the `first` of each sequence on."""
    labels = (label for study in studies if part in study.problems for label in study.sequences)
    return list(dict.fromkeys(stage for label in labels for stage in parse_sequence(label)[first:]))


def fingerprint(part: Part, stages: Sequence[Objectives]) -> dict[str, Any]:
    """Digests of a problem's values at each stage, or of an algorithm's short run. What is noisy or fails has none."""
    if isinstance(part, Algorithm):
        trials = {"short run": partial(short_run, part)}
    else:
        trials = {str(stage): partial(fixed_values, part, stage) for stage in stages}
    digests = {name: _repeatable_digest(trial) for name, trial in trials.items()}
    return {name: value for name, value in digests.items() if value}


def behaviour(part: Part, studies: Sequence[Study], used_before: bool = False) -> str:
    """One digest of the same trials, and of a problem's scales. With `used_before`, it first gets other inputs."""
    if used_before:
        with seeded(1):
            _trials(part, studies, points=4, seed=2)
    with seeded(0):
        scales = scale_digests(part, studies) if isinstance(part, Problem) else {}
        return digest(*_trials(part, studies, POINTS, seed=1)) + "".join(scales.values())


def scale_digests(problem: Problem, studies: Sequence[Study]) -> dict[str, str]:
    """For each stage that is scored, a digest of what its scores are measured against."""
    parts = (problem.reference, problem.ideal, problem.front, problem.signs)
    return {str(stage): digest(*(part(stage) for part in parts)) for stage in stages_of(problem, studies, first=1)}


def fixed_values(problem: Problem, stage: Objectives, points: int = POINTS) -> Array:
    """The objectives at fixed points, and the violations if there are constraints."""
    X = latin_hypercube(points, problem.lower, problem.upper, np.random.default_rng(0))
    return np.column_stack(problem.assess(X, stage)) if problem.constrained else problem.compute(X, stage)


def short_run(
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


def digest(*arrays: Array | None) -> str:
    """Of ten digits, so that another machine's rounding does not count as a change."""
    return hashlib.sha256(repr([_rounded(values) for values in arrays]).encode()).hexdigest()[:16]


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


def _trials(part: Part, studies: Sequence[Study], points: int, seed: int) -> list[Array]:
    if isinstance(part, Problem):
        return [fixed_values(part, stage, points) for stage in stages_of(part, studies)]
    try:
        return [short_run(part, seed=seed)]
    except FAILURES:  # it may be made for its own study only
        study = next(study for study in studies if part in study.algorithms)
        return [short_run(part, study.problems[0], parse_sequence(study.sequences[0]), seed, study.pop_size)]


def _repeatable_digest(trial: Callable[[], Array]) -> str | None:
    digests = set()
    try:
        for _ in range(2):
            with seeded(0):
                digests.add(digest(trial()))
    except FAILURES:  # the runs will report it, if it concerns them
        return None
    return digests.pop() if len(digests) == 1 else None


def _rounded(values: Array | None) -> bytes | None:
    if values is None:
        return None
    mantissa, exponent = np.frexp(values)
    return (np.ldexp(np.round(mantissa * 2.0**33), exponent) + 0.0).tobytes()
