"""Experiments that need more than the paper's scores. Pictures are one live run; numbers come from stored runs."""

import dataclasses
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.change import Population
from ktdmoea.jit import Array
from ktdmoea.metrics.score import Scorer
from ktdmoea.problems.table import get_problem
from ktdmoea.sequences import label, parse_sequence
from ktdmoea.study.paper import ONE_BY_ONE

from ..appendix import Appendix
from ..studies.coverage import coverage

# The sequence and the problems of Figs. 7 and 8
EXPANSION = (2, 3), ("F2", "WFG1")
CONTRACTION = (7, 6, 5, 4, 3, 2), ("F2", "WFG1", "WFG6")


@dataclasses.dataclass(frozen=True)
class Snapshot:
    """One change. `old` is the population before it, under the new objectives."""

    problem: str
    old: Population
    new: Population
    trace: dict[str, Any]
    front: Array

    def coverage(self, F: Array, part: Array | slice = slice(None)) -> float:
        return coverage(F, self.front, part)

    def scores(self, F: Array) -> dict[str, float]:
        return Scorer(get_problem(self.problem), F.shape[1])(F) | {"coverage": self.coverage(F)}


def snapshot(
    paper: Appendix, algorithm: str, problem: str, sequence: Sequence[Any], seed: int | None = None
) -> Snapshot:
    """The last change of `sequence`, with τ = 25 for any before it."""
    solver = paper.solver(algorithm, problem, sequence[0], seed)
    for n_obj in sequence[1:-1]:
        solver.change(n_obj)
        solver.step(24)
    old = Population(solver.X, solver.problem.evaluate(solver.X, sequence[-1]))
    solver.change(sequence[-1])
    front: Any = solver.problem.front(sequence[-1])
    return Snapshot(problem, old, Population(solver.X, solver.F), solver.trace, front)


def typical(paper: Appendix, algorithm: str, problem: str, sequence: Sequence[int]) -> Snapshot:
    """The snapshot of the stored run with the median HV after that change; or of the notebook's `seed`, if not 1."""
    if paper.seed != 1:
        return snapshot(paper, algorithm, problem, sequence)
    whole = [name for name in ONE_BY_ONE if parse_sequence(name)[: len(sequence)] == tuple(sequence)]
    if whole and problem in paper.problems:
        rows = paper.scores([algorithm], whole[0], [25], [problem])
    else:
        rows = last_change(paper, algorithm, sequence, [problem])
    runs = rows[(rows.change == len(sequence) - 1) & (rows.moment == "first")].sort_values(["HV", "run"]).run
    return snapshot(paper, algorithm, problem, sequence, int(runs.iloc[len(runs) // 2]))


def last_change(paper: Appendix, algorithm: str, sequence: Any, problems: Sequence[str]) -> pd.DataFrame:
    """The stored measures of the sets at the last change of a sequence. `moment` names the set."""
    return paper.scores([algorithm], label(parse_sequence(sequence)), [25], problems, "coverage")


def trajectory_taus(paper: Appendix) -> list[int]:
    """The τ for which HV over the generations is stored."""
    return [tau for tau in paper.taus if tau <= 50] or [25]


@cache
def mean_over_generations(paper: Appendix, algorithms: tuple[str, ...]) -> pd.DataFrame:
    """HV as a mean over all generations, with a row per problem, τ and run. It is interpolated between samples."""
    parts = []
    for tau in trajectory_taus(paper):
        rows = paper.scores(algorithms, "2-7-2", [tau], ["F1", "WFG4"], "generations")
        curves = rows.pivot_table("HV", ["problem", "tau", "run", "algorithm"], rows.moment.astype(int))
        shares = [np.interp(range(tau), curves.columns, one).mean() for one in np.eye(curves.shape[1])]
        parts.append((curves * shares).sum(axis=1).unstack("algorithm")[list(algorithms)])
    return pd.concat(parts)


def response_costs(scores: pd.DataFrame) -> pd.DataFrame:
    """Mean evaluations per response, for each kind of change. The first change has no earlier count."""
    run = scores.groupby(["algorithm", "problem", "sequence", "tau", "run"], sort=False)
    responses = scores.assign(spent=run.evaluations.diff()).query("moment == 'first' and change > 1")
    return responses.pivot_table("spent", "algorithm", "after", sort=False).round().astype(int)
