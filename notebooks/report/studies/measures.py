"""What the appendix's studies record of a run, where the paper's scores are not enough."""

import time
from typing import Any

import numpy as np

from ktdmoea.algorithms.solver import Solver
from ktdmoea.jit import Array
from ktdmoea.metrics.score import Scorer
from ktdmoea.sequences import Stages
from ktdmoea.study.measures import Measure, Rows, scored

from .coverage import coverage, high_f2, reaches_boundary
from .exact import exact_distances
from .real import igd_plus
from .robustness import other_choices, with_coverage


def response(solver: Solver, changes: Stages, tau: int) -> Rows:
    """The first generation only, with the number of directions that the response found."""
    for objectives in changes:
        solver.change(objectives)
        scores = Scorer(solver.problem, objectives)(solver.F)
        yield {"moment": "first", "directions": float(len(solver.trace.get("directions", ())))} | scores
        solver.step(tau - 1)


def with_sweep(solver: Solver, changes: Stages, tau: int) -> Rows:
    """The paper's scores, and at m = 2 the matched version's `HV swept`."""
    for row, (_, F) in scored(solver, changes, tau, equal_evaluations=False):
        yield row | {"HV swept": swept_area(F, solver.problem.reference(2)) if row["n_obj"] == 2 else np.nan}


def swept_area(F: Array, reference: Any) -> float:
    """A sweep in order of f2 without a dominance filter. It is HV only if no point is dominated."""
    width, height = (1 - F / reference).clip(min=0).T
    order = np.lexsort([-width, -height])
    return float((height[order] * np.diff(width[order], prepend=0)).sum())


def with_igd_plus(solver: Solver, changes: Stages, tau: int, equal_evaluations: bool = False) -> Rows:
    """HV and IGD+ on a real problem."""
    for row, (_, F) in scored(solver, changes, tau, equal_evaluations):
        yield row | {"IGD+": igd_plus(solver.problem, F)}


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


SWEEP = Measure("scores and sweep", with_sweep)
REAL_IGD_PLUS = Measure("scores and IGD+", with_igd_plus)
COVERAGE = Measure("scores and coverage", with_coverage)
OTHER_CHOICES = Measure("other choices", other_choices)
RESPONSE = Measure("response", response)
LAST_CHANGE = Measure("last change", last_change)
EXACT_GD = Measure("exact GD", exact_gd)
SECONDS = Measure("seconds", seconds)
MEASURES = (SWEEP, REAL_IGD_PLUS, COVERAGE, OTHER_CHOICES, RESPONSE, LAST_CHANGE, EXACT_GD, SECONDS)
