"""One run of the paper's protocol: a warm-up, then a response and τ - 1 generations per change."""

import math
import warnings
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import pandas as pd

from ktdmoea.algorithms.change import Solutions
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
    before: Solutions  # just before the change, under the old objectives
    first: Solutions  # straight after the response
    last: Solutions  # just before the next change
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
    result = follow(solver, stages[1:], tau, scorers, equal_evaluations)
    warn_of_zeros(problem, result.scores)
    return result


def warn_of_zeros(problem: Problem, scores: pd.DataFrame) -> None:
    """Say why, if a stage of one or more runs ends with no feasible solution, or none that counts towards HV."""

    def when(rows: pd.DataFrame) -> str:
        return f"at the end of the stage after change {', '.join(map(str, sorted(set(rows.change))))}"

    ends = scores[scores.moment == "last"]
    if problem.constrained and "feasible" in ends:
        if len(barren := ends[ends.feasible == 0]):
            message = f"no solution of {problem.name} was feasible {when(barren)}"
            warnings.warn(f"{message}; the metrics count feasible solutions only", stacklevel=3)
        ends = ends[ends.feasible > 0]
    zero = ends[ends.HV == 0] if "HV" in ends else ends[:0]
    if len(zero) and (len(zero) == len(ends) or not problem.built_in):  # a hard benchmark may well have such a stage
        warnings.warn(
            f"HV is 0 on {problem.name} {when(zero)}, since no solution is better than the reference point in all "
            "objectives; set `reference` a little worse than the worst values of interest, or run for longer. "
            "If an objective spans orders of magnitude, use its logarithm",
            stacklevel=3,
        )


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

    def record(moment: str) -> Solutions:
        solutions = solver.solutions
        feasible = solutions.feasible()
        row = {"change": len(stages) + 1, "n_obj": solver.n_obj, "moment": moment}
        row |= scorers[solver.objectives](feasible.F) | {"evaluations": solver.evaluations}
        if solver.problem.constrained:
            row["feasible"] = len(feasible.X) / solver.pop_size
        rows.append(row)
        return solutions

    for objectives in changes:
        before, budget = solver.solutions, solver.evaluations + tau * solver.pop_size
        solver.change(objectives)
        first = record("first")
        solver.step(max(budget - solver.evaluations, 0) // solver.pop_size if equal_evaluations else tau - 1)
        stages.append(Stage(objectives, before, first, record("last"), solver.trace))
    return Result(pd.DataFrame(rows), stages)


def measure(solver: Solver, sequence: str, tau: int, protocol: dict[str, Any]) -> pd.DataFrame:
    """The rows of one run of a study: the paper's scores, or whatever else its protocol names."""
    stages, name = parse_sequence(sequence), protocol.get("measure", "scores")
    if name == "scores":
        scorers = prepare(solver.problem, stages, solver.pop_size)
        return follow(solver, stages[1:], tau, scorers, protocol["equal_evaluations"]).scores
    start, rows = solver.generation, []
    for row in appendix_measures()[name](solver, stages[1:], tau):
        change = math.ceil((solver.generation - start) / tau)
        rows.append({"change": change, "n_obj": solver.n_obj, "evaluations": solver.evaluations} | row)
    return pd.DataFrame(rows)


def appendix_measures() -> dict[str, Any]:
    """What else a study can record. Only the notebooks need these, so they live beside them."""
    return import_module("ktdmoea.report.studies.measures").MEASURES
