"""What the appendix's studies record of a run, where the paper's scores are not enough.

A measure takes a warmed-up solver through the changes, and returns a row per change and `moment`.
"""

import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ktdmoea.algorithms.solver import Solver
from ktdmoea.jit import Array
from ktdmoea.metrics.score import Scorer
from ktdmoea.sequences import Stages
from ktdmoea.study.single import follow

from .coverage import coverage, high_f2, reaches_boundary
from .exact import exact_distances
from .real import igd_plus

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


MEASURES: dict[str, Callable[[Solver, Stages, int], Rows] | None] = {
    "scores": None,
    "scores and sweep": with_sweep,
    "scores and IGD+": with_igd_plus,
    "response": response,
    "last change": last_change,
    "generations": generations,
    "exact GD": exact_gd,
    "seconds": seconds,
}
