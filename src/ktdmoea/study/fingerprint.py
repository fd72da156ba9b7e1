"""A user's problem or algorithm, recognised by what it does to a few fixed inputs.

So an edit counts wherever it was made, and a new comment, a logger or a counter of calls does not.
"""

import hashlib
import random
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from ktdmoea.algorithms.solver import Solver
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.jit import Array
from ktdmoea.operators.variation import latin_hypercube
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Objectives

POINTS = 64
CHANGES = (3, 4, 6, 7, 6, 5, 3, 2)  # from m = 2: rises and falls, by one and by two, to new and to earlier counts


def fingerprint(part: Algorithm | Problem, stages: Iterable[Objectives]) -> dict[str, Any]:
    """Digests of a problem's values at each stage, or of an algorithm's short run. What is noisy or fails has none."""
    if isinstance(part, Algorithm):
        trials = {"short run": partial(short_run, part)}
    else:
        trials = {str(stage): partial(fixed_values, part, stage) for stage in stages}
    digests = {name: _repeatable_digest(trial) for name, trial in trials.items()}
    return {name: value for name, value in digests.items() if value}


def scale_digests(problem: Problem, stages: Iterable[Objectives]) -> dict[str, str]:
    """For each stage, a digest of what its scores are measured against."""
    parts = (problem.reference, problem.ideal, problem.front, problem.signs)
    return {str(stage): digest(*(part(stage) for part in parts)) for stage in stages}


def fixed_values(problem: Problem, stage: Objectives) -> Array:
    """The objectives at fixed points, and the violations if there are constraints."""
    X = latin_hypercube(POINTS, problem.lower, problem.upper, np.random.default_rng(0))
    return np.column_stack(problem.assess(X, stage)) if problem.constrained else problem.compute(X, stage)


def short_run(algorithm: Algorithm) -> Array:
    """The populations of a small run on F2, before and after each change."""
    solver, seen = Solver(algorithm, "F2", 2, pop_size=24), []
    for n_obj in CHANGES:
        solver.step(3)
        seen.append(solver.X)
        solver.change(n_obj)
        seen.append(solver.X)
    return np.array(seen)


def digest(*arrays: Array | None) -> str:
    """Of ten digits, so that another machine's rounding does not count as a change."""
    return hashlib.sha256(repr([_rounded(values) for values in arrays]).encode()).hexdigest()[:16]


def _repeatable_digest(trial: Callable[[], Array]) -> str | None:
    try:
        first, second = (digest(_seeded(trial)) for _ in range(2))
    except Exception:  # the runs will report it, if it concerns them
        return None
    return first if first == second else None


def _seeded(trial: Callable[[], Array]) -> Array:
    """With the global generators seeded for the moment, most noisy functions repeat too."""
    states = random.getstate(), np.random.get_state()  # noqa: NPY002
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002
    try:
        return trial()
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])  # noqa: NPY002


def _rounded(values: Array | None) -> bytes | None:
    if values is None:
        return None
    mantissa, exponent = np.frexp(values)
    return (np.ldexp(np.round(mantissa * 2.0**33), exponent) + 0.0).tobytes()
