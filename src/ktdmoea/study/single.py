"""One run of the paper's protocol: a warm-up, then a response and τ - 1 generations per change."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ktdmoea.algorithms.change import Population
from ktdmoea.algorithms.solver import Solver, check_stage
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.checks import MAX_POP_SIZE, whole
from ktdmoea.metrics.score import Scorer
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.sequences import Objectives, Stages, parse_sequence


@dataclass(frozen=True)
class Stage:
    """What one change led to."""

    objectives: Objectives
    before: Population  # just before the change, under the old objectives
    first: Population  # straight after the response
    last: Population  # just before the next change
    trace: dict[str, Any]  # the response's intermediate sets


@dataclass(frozen=True)
class Result:
    """`scores` has a row per change and moment; `stages[0]` holds the populations after change 1."""

    scores: pd.DataFrame
    stages: list[Stage]


def run(
    algorithm: str | Algorithm,
    problem: str | Problem,
    sequence: Any = "2-7-2",
    tau: int = 25,
    seed: int = 1,
    pop_size: int = 300,
    warmup: int = 1000,
    *,
    equal_evaluations: bool = False,
    reference: Any = None,
    ideal: Any = None,
    initial: Any = None,
    **options: Any,
) -> Result:
    """Run an algorithm through a sequence of changes, and score the first and last generation of each stage.

    With `equal_evaluations`, a stage may spend τN evaluations, so a costly response leaves fewer generations.
    `reference` and `ideal` replace the problem's own. `initial` holds known solutions, which random ones
    top up to N. Other options, such as `theta`, go to the response.
    """
    problem, stages = get_problem(problem), parse_sequence(sequence)
    if reference is not None or ideal is not None:
        problem = problem.with_reference(problem.reference if reference is None else reference, ideal)
    tau, warmup = whole("tau", tau, 1), whole("warmup", warmup, 0)
    scorers = prepare(problem, stages, whole("pop_size", pop_size, 3, MAX_POP_SIZE))
    solver = Solver(algorithm, problem, stages[0], seed, pop_size, initial=initial, **options)
    solver.step(warmup)
    return follow(solver, stages[1:], tau, scorers, equal_evaluations)


def prepare(problem: Problem, stages: Stages, pop_size: int) -> dict[Objectives, Scorer]:
    """Check every stage before any work starts, and make its scorer."""
    for stage in stages:
        check_stage(problem, stage, pop_size)
    return {stage: Scorer(problem, stage) for stage in dict.fromkeys(stages[1:])}


def follow(
    solver: Solver, changes: Stages, tau: int, scorers: dict[Objectives, Scorer], equal_evaluations: bool
) -> Result:
    """Take a warmed-up solver through the changes."""
    rows: list[dict[str, Any]] = []
    stages: list[Stage] = []

    def record(moment: str) -> Population:
        place = {"change": len(stages) + 1, "n_obj": solver.n_obj, "moment": moment}
        rows.append(place | scorers[solver.objectives](solver.F) | {"evaluations": solver.evaluations})
        return Population(solver.X, solver.F)

    for objectives in changes:
        before, budget = Population(solver.X, solver.F), solver.evaluations + tau * solver.pop_size
        solver.change(objectives)
        first = record("first")
        solver.step(max(budget - solver.evaluations, 0) // solver.pop_size if equal_evaluations else tau - 1)
        stages.append(Stage(objectives, before, first, record("last"), solver.trace))
    return Result(pd.DataFrame(rows), stages)
