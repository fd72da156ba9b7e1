"""Experiments that need more than the paper's scores. Pictures are one live run; numbers come from stored runs."""

import dataclasses
from collections.abc import Callable, Sequence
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
from ..studies.named import SWITCHED

# The sequence and the problems of Figs. 7 and 8
EXPANSION = (2, 3), ("F2", "WFG1")
CONTRACTION = (7, 6, 5, 4, 3, 2), ("F2", "WFG1", "WFG6")
HALVES = {"m rises": ["random_extreme", "one_variable", "reach_bound"], "m falls": ["growing", "extrapolate"]}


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


def median_of_five(paper: Appendix, run: Callable[[int], Any], score: Callable[[Any], float]) -> Any:
    """The typical one of five live runs, for a picture of which no runs are stored. `run` takes a seed."""
    runs = sorted(map(run, paper.seeds(5)), key=score)
    return runs[len(runs) // 2]


def last_change(paper: Appendix, algorithm: str, sequence: Any, problems: Sequence[str]) -> pd.DataFrame:
    """The stored measures of the sets at the last change of a sequence. `moment` names the set."""
    name = label(parse_sequence(sequence))
    if (key := ("last change", algorithm, name, *problems)) not in paper.cache:
        paper.cache[key] = paper.scores([algorithm], name, [25], problems, "coverage")
    return paper.cache[key]


def switch_trials(paper: Appendix) -> pd.DataFrame:
    """The first generation of 2-7-2 at τ = 25, for both readings and for each with one switch altered."""
    rows = paper.scores(list(SWITCHED.values()), "2-7-2", [25], part="switches")
    variant = rows.algorithm.map({name: variant for variant, name in SWITCHED.items()})
    trials = rows.assign(variant=variant, rises=rows.change <= 5, found=rows.directions > 0)
    return trials[["variant", "problem", "rises", "found", "HV", "GD", "MS"]]


def directions_found(trials: pd.DataFrame) -> pd.DataFrame:
    """The share of rises at which Algorithm 2 returns a direction."""
    rises = trials[trials.rises & trials.variant.isin(["fitted", "printed", "random_extreme", "one_variable"])]
    table = rises.pivot_table("found", "variant", "problem", sort=False)
    return table.assign(all=table.mean(axis=1))


def switch_worth(trials: pd.DataFrame, metric: str = "HV") -> dict[str, pd.DataFrame]:
    """The first-generation metric of each variant minus the fitted reading's, on the half that it acts on."""
    panels = {}
    for title, switches in HALVES.items():
        table = trials[trials.rises == (title == "m rises")].pivot_table(metric, "problem", "variant", sort=False)
        whole = ["printed"] if title == "m rises" else ["printed", "printed, extrapolate"]
        gaps = table[[*switches, *whole]].sub(table["fitted"], axis=0)
        panels[title] = pd.concat([gaps, gaps.mean().to_frame("mean").T])
    return panels


def hv_over_generations(paper: Appendix, algorithms: Sequence[str], problem: str, tau: int = 25) -> pd.DataFrame:
    """Mean HV over the runs through 2-7-2. `attrs["stages"]` has the generation at which each m begins."""
    rows = paper.scores(algorithms, "2-7-2", [tau], [problem], "generations")
    generation = ((rows.change - 1) * tau + rows.moment.astype(int)).rename("generations since the first change")
    table = rows.pivot_table("HV", generation, "algorithm")[list(algorithms)]
    table.attrs["stages"] = {i * tau: str(m) for i, m in enumerate(parse_sequence("2-7-2")[1:])}
    return table


def trajectory_taus(paper: Appendix) -> list[int]:
    """The τ for which HV over the generations is stored."""
    return [tau for tau in paper.taus if tau <= 50] or [25]


def mean_over_generations(paper: Appendix, algorithms: Sequence[str]) -> pd.DataFrame:
    """HV as a mean over all generations, with a row per problem, τ and run. It is interpolated between samples."""
    if (key := ("mean over generations", *algorithms)) not in paper.cache:
        parts = []
        for tau in trajectory_taus(paper):
            rows = paper.scores(algorithms, "2-7-2", [tau], ["F1", "WFG4"], "generations")
            curves = rows.pivot_table("HV", ["problem", "tau", "run", "algorithm"], rows.moment.astype(int))
            shares = [np.interp(range(tau), curves.columns, one).mean() for one in np.eye(curves.shape[1])]
            parts.append((curves * shares).sum(axis=1).unstack("algorithm")[list(algorithms)])
        paper.cache[key] = pd.concat(parts)
    return paper.cache[key]
