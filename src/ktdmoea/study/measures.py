"""What a study records of each run."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ktdmoea.algorithms.change import Solutions
from ktdmoea.algorithms.solver import Solver
from ktdmoea.metrics.score import IgdScorer, Scorer
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Stages, parse_sequence
from ktdmoea.single.run import follow

Row = dict[str, Any]
Rows = Iterator[Row]
SAMPLED = (0, 1, 2, 4, 8, 16, 24, 49, 99)  # the generations of a stage that `generations` scores, besides its last


@dataclass(frozen=True)
class Measure:
    """`rows(solver, changes, tau)` takes a warmed-up solver through the changes, and yields a row for each `moment`.

    It gets the keyword `equal_evaluations` in such a study. `check` refuses a study that it cannot serve.
    """

    name: str
    rows: Callable[..., Rows]
    check: Callable[[Problem, Stages, bool], None] | None = None

    def take(self, solver: Solver, sequence: str, tau: int, equal_evaluations: bool) -> pd.DataFrame:
        """The rows of one run."""
        start, rows = solver.generation, []
        budget = {"equal_evaluations": True} if equal_evaluations else {}
        for row in self.rows(solver, parse_sequence(sequence)[1:], tau, **budget):
            change = math.ceil((solver.generation - start) / tau)
            rows.append({"change": change, "n_obj": solver.n_obj, "evaluations": solver.evaluations} | row)
        return pd.DataFrame(rows)


def scored(solver: Solver, changes: Stages, tau: int, equal_evaluations: bool) -> Iterator[tuple[Row, Solutions]]:
    """Each row of the paper's scores, with the population that it scores."""
    scorers = {objectives: Scorer(solver.problem, objectives) for objectives in dict.fromkeys(changes)}
    result = follow(solver, changes, tau, scorers, equal_evaluations)
    populations = [population for stage in result.stages for population in (stage.first, stage.last)]
    return zip(result.scores.to_dict("records"), populations, strict=True)


def scores(solver: Solver, changes: Stages, tau: int, equal_evaluations: bool = False) -> Rows:
    """The paper's HV, GD and MS, at the first and the last generation of each stage."""
    return (row for row, _ in scored(solver, changes, tau, equal_evaluations))


def with_igd(solver: Solver, changes: Stages, tau: int, equal_evaluations: bool = False) -> Rows:
    """The paper's scores, with IGD and IGD+ at the same moments."""
    scorers = {objectives: IgdScorer(solver.problem, objectives) for objectives in dict.fromkeys(changes)}
    return iter(follow(solver, changes, tau, scorers, equal_evaluations).scores.to_dict("records"))


def _check_igd(problem: Problem, changes: Stages, equal_evaluations: bool) -> None:
    if Scorer(problem, changes[0]).front is None:
        raise ValueError(f"measure 'IGD' cannot be taken on {problem.name}: it needs a true front, given as front=")


def generations(solver: Solver, changes: Stages, tau: int) -> Rows:
    """HV within each stage. `moment` is the number of generations since the response."""
    for objectives in changes:
        solver.change(objectives)
        start, scorer = solver.generation, Scorer(solver.problem, objectives)
        for generation in [*(g for g in SAMPLED if g < tau - 1), tau - 1]:
            solver.step(start + generation - solver.generation)
            yield {"moment": str(generation), "HV": scorer.hypervolume(solver.F)}


def _check_generations(problem: Problem, changes: Stages, equal_evaluations: bool) -> None:
    if equal_evaluations:
        raise ValueError(
            "measure 'generations' gives every stage the same number of generations; "
            "set equal_evaluations=False, or use the measure 'scores'"
        )
    refusal = f"measure 'generations' cannot be taken on {problem.name}: it needs"
    if problem.constrained:
        raise ValueError(f"{refusal} a problem without constraints, since it would count infeasible solutions too")
    if any(problem.reference(stage) is None for stage in changes):
        raise ValueError(f"{refusal} a reference point")


MEASURES = {
    "scores": Measure("scores", scores),
    "IGD": Measure("IGD", with_igd, _check_igd),
    "generations": Measure("generations", generations, _check_generations),
}
