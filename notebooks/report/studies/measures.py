"""What the appendix's studies record of a run, where the paper's scores are not enough.

A measure takes a warmed-up solver through the changes, and returns a row per change and `moment`.
`check` refuses a study that its measure cannot serve.
"""

import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.solver import Solver
from ktdmoea.jit import Array
from ktdmoea.metrics.score import Scorer
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Stages, count, positions
from ktdmoea.study.single import follow

from .coverage import coverage, high_f2, reaches_boundary
from .exact import EXACT, exact_distances
from .real import DESIGN, HELD_OUT, igd_plus, n_objectives
from .robustness import other_choices, with_coverage

Rows = Iterator[dict[str, Any]]
SAMPLED = (0, 1, 2, 4, 8, 16, 24, 49, 99)  # the generations of a stage that `generations` scores, besides its last


def response(solver: Solver, changes: Stages, tau: int) -> Rows:
    """The first generation only, with the number of directions that the response found."""
    for objectives in changes:
        solver.change(objectives)
        scores = Scorer(solver.problem, objectives)(solver.F)
        yield {"moment": "first", "directions": float(len(solver.trace.get("directions", ())))} | scores
        solver.step(tau - 1)


def with_sweep(solver: Solver, changes: Stages, tau: int) -> Rows:
    """The paper's scores, and at m = 2 the matched setting's `HV swept`."""
    for row, F in _scored(solver, changes, tau, equal_evaluations=False):
        yield row | {"HV swept": swept_area(F, solver.problem.reference(2)) if row["n_obj"] == 2 else np.nan}


def swept_area(F: Array, reference: Any) -> float:
    """A sweep in order of f2 without a dominance filter. It is HV only if no point is dominated."""
    width, height = (1 - F / reference).clip(min=0).T
    order = np.lexsort([-width, -height])
    return float((height[order] * np.diff(width[order], prepend=0)).sum())


def with_igd_plus(solver: Solver, changes: Stages, tau: int) -> Rows:
    """HV and IGD+ on a real problem. A stage spends τN evaluations, as with `equal_evaluations`."""
    for row, F in _scored(solver, changes, tau, equal_evaluations=True):
        yield row | {"IGD+": igd_plus(solver.problem, F)}


def _scored(solver: Solver, changes: Stages, tau: int, equal_evaluations: bool) -> Iterator[tuple[Any, Array]]:
    """Each row of the usual scores, with the objectives of the population that it scores."""
    scorers = {objectives: Scorer(solver.problem, objectives) for objectives in changes}
    result = follow(solver, changes, tau, scorers, equal_evaluations)
    objectives = [population.F for stage in result.stages for population in (stage.first, stage.last)]
    return zip(result.scores.to_dict("records"), objectives, strict=True)


def last_change(solver: Solver, changes: Stages, tau: int) -> Rows:
    """The sets that the paper draws at a change, with their coverage. `moment` names the set."""
    for objectives in changes[:-1]:
        solver.change(objectives)
        solver.step(tau - 1)
    problem, old = solver.problem, solver.X
    solver.change(changes[-1])
    sets = {"old": problem.evaluate(old, changes[-1]), "first": solver.F}
    if "DA" in solver.trace:
        sets |= {"DA": solver.trace["DA"].F, "CA and DA": np.vstack([solver.F, solver.trace["DA"].F])}
    front: Any = problem.front(changes[-1])
    reached = reaches_boundary(solver.X, old, solver.n_obj - 1, problem.lower, problem.upper)
    for name, F in sets.items():
        shares = {"coverage": coverage(F, front), "coverage at high f2": coverage(F, front, high_f2(front))}
        yield (
            {"moment": name, "boundary": float(reached and name == "first")} | Scorer(problem, changes[-1])(F) | shares
        )


def generations(solver: Solver, changes: Stages, tau: int) -> Rows:
    """HV within each stage. `moment` is the number of generations since the response."""
    for objectives in changes:
        solver.change(objectives)
        start, scorer = solver.generation, Scorer(solver.problem, objectives)
        for generation in [*(g for g in SAMPLED if g < tau - 1), tau - 1]:
            solver.step(start + generation - solver.generation)
            yield {"moment": str(generation), "HV": scorer.hypervolume(solver.F)}


def exact_gd(solver: Solver, changes: Stages, tau: int) -> Rows:
    """GD by the exact distance to the front."""
    for objectives in changes:
        solver.change(objectives)
        yield {"moment": "first", "GD": exact_distances(solver.problem.name, solver.F).mean()}
        solver.step(tau - 1)
        yield {"moment": "last", "GD": exact_distances(solver.problem.name, solver.F).mean()}


def seconds(solver: Solver, changes: Stages, tau: int) -> Rows:
    """The processor time of each stage. It is the one measure that does not repeat."""
    solver.fork().change(changes[0])  # so that loading the response's kernels is not timed
    for objectives in changes:
        started = time.thread_time()
        solver.change(objectives)
        solver.step(tau - 1)
        yield {"moment": "last", "seconds": time.thread_time() - started}


MEASURES: dict[str, Any] = {
    "scores": None,
    "scores and sweep": with_sweep,
    "scores and IGD+": with_igd_plus,
    "scores and coverage": with_coverage,
    "other choices": other_choices,
    "response": response,
    "last change": last_change,
    "generations": generations,
    "exact GD": exact_gd,
    "seconds": seconds,
}


def record(measure: str, solver: Solver, changes: Stages, tau: int) -> pd.DataFrame:
    """The rows of one run, under a measure other than "scores"."""
    start, rows = solver.generation, []
    for row in MEASURES[measure](solver, changes, tau):
        change = math.ceil((solver.generation - start) / tau)
        rows.append({"change": change, "n_obj": solver.n_obj, "evaluations": solver.evaluations} | row)
    return pd.DataFrame(rows)


def check(measure: str, problem: Problem, changes: Stages, equal_evaluations: bool) -> None:
    """Refuse what a measure other than "scores" would fail on, or get wrong."""
    ends_at_once = measure in ("response", "last change") and len(changes) == 1  # before any budget matters
    if equal_evaluations != (measure == "scores and IGD+") and not ends_at_once:
        spent = "generations" if equal_evaluations else "evaluations"
        raise ValueError(
            f"measure {measure!r} gives every stage the same number of {spent}; "
            f"set equal_evaluations={not equal_evaluations}, or use the measure 'scores'"
        )
    if need := next(NEEDS[measure](problem, changes), None):
        raise ValueError(f"measure {measure!r} cannot be taken on {problem.name}: it needs {need}")


# Each of these yields what its measure needs, and the problem lacks.


def _all_feasible(problem: Problem, changes: Stages) -> Iterator[str]:
    if problem.constrained:
        yield "a problem without constraints, since it would count infeasible solutions too"


def _plain(problem: Problem, changes: Stages) -> Iterator[str]:
    yield from _all_feasible(problem, changes)
    if any((problem.signs(stage) < 0).any() for stage in changes):
        yield "objectives that are minimised"


def _for_hypervolume(problem: Problem, changes: Stages) -> Iterator[str]:
    yield from _all_feasible(problem, changes)
    if any(problem.reference(stage) is None for stage in changes):
        yield "a reference point"


def _for_sweep(problem: Problem, changes: Stages) -> Iterator[str]:
    for stage in (stage for stage in changes if count(stage) == 2):  # no other stage is swept
        yield from _plain(problem, (stage,))
        yield from _for_hypervolume(problem, (stage,))
        ideal, reference, first_two = problem.ideal(stage), problem.reference(stage), problem.reference(2)
        if ideal is not None and ideal.any():
            yield "its ideal at the origin"
        if not np.array_equal(reference, first_two):  # type: ignore[arg-type]
            yield "the same reference point for every pair of objectives"


def _for_igd_plus(problem: Problem, changes: Stages) -> Iterator[str]:
    if problem.name not in (real := sorted(DESIGN + HELD_OUT)):
        yield f"a stored front, which only {', '.join(real)} have (see ktdmoea.report.studies.real.real_problem)"
    yield from _plain(problem, changes)
    for stage in changes:
        if positions(stage) != positions(count(stage)) or count(stage) > n_objectives(problem.name):
            yield f"stages with the first m objectives, and at most {n_objectives(problem.name)}"
        if problem.reference(stage) is None or problem.ideal(stage) is None:
            yield "a reference point and an ideal"


def _for_last_change(problem: Problem, changes: Stages) -> Iterator[str]:
    yield from _plain(problem, changes[-1:])
    if problem.code:  # a benchmark has all the rest, and its front is slow to make
        return
    front = problem.front(changes[-1])
    if front is None or front.min() < -1e-9 or (front.max(axis=0) <= 0).any():
        yield "a true front, with no negative value and a positive one in each objective"
    if problem.n_var < count(changes[-1]) - 1:
        yield "at least m - 1 variables"


def _for_exact_gd(problem: Problem, changes: Stages) -> Iterator[str]:
    if problem.name not in EXACT:
        yield f"a formula for the distance to the front, which only {', '.join(EXACT)} have"
    yield from _plain(problem, changes)
    if problem.pooled and any(positions(stage) != positions(problem.max_obj) for stage in changes):
        yield "the benchmark's own objectives at each m, and not a part of a pool"


def _benchmark(problem: Problem, changes: Stages) -> Iterator[str]:
    if not problem.code:
        yield "one of the paper's benchmarks"


NEEDS: dict[str, Callable[[Problem, Stages], Iterator[str]]] = {
    "scores and sweep": _for_sweep,
    "scores and IGD+": _for_igd_plus,
    "scores and coverage": _benchmark,
    "other choices": _benchmark,
    "response": _all_feasible,
    "last change": _for_last_change,
    "generations": _for_hypervolume,
    "exact GD": _for_exact_gd,
    "seconds": lambda problem, changes: iter(()),
}
