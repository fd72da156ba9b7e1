"""Scores that the paper does not take, for notebook 14: other measures, another moment, and both of DTAEA's archives.

They are kept to seven digits, which halves their files.
"""

from functools import cache, partial
from typing import Any

import moocore
import numpy as np

from ktdmoea.algorithms.optimisers import TwoArchive
from ktdmoea.algorithms.solver import Solver
from ktdmoea.jit import Array
from ktdmoea.metrics.hypervolume import hypervolume
from ktdmoea.metrics.score import Scorer
from ktdmoea.operators.dominance import non_dominated
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import Benchmark
from ktdmoea.sequences import Stages
from ktdmoea.study.measures import Rows

from .coverage import sectors

TIGHT = 1.1  # the other reference point, as a multiple of the nadir


class Yardstick:
    """All the measures of one benchmark with m objectives. HV is from the problem's own reference point."""

    def __init__(self, problem: Problem, n_obj: int) -> None:
        self.scorer = Scorer(problem, n_obj)
        self.corner, self.sectors, self.nadir, self.targets = _landmarks(problem.name, n_obj)

    def usual(self, F: Array) -> dict[str, float]:
        """The paper's three measures, and coverage."""
        return self.scorer(F) | {"coverage": np.isin(self.sectors, sectors(F, self.corner)).mean()}

    def every(self, F: Array) -> dict[str, float]:
        others = {"IGD+": moocore.igd_plus(F / self.nadir, ref=self.targets)}
        return self.usual(F) | others | {"tight HV": hypervolume(F, TIGHT * self.nadir)}


@cache
def _landmarks(name: str, n_obj: int) -> tuple[Array, Array, Array, Array]:
    """Of a benchmark's front: its far corner, the sectors that it meets, its nadir, and the points for IGD+."""
    front = np.asarray(Benchmark(name, n_obj).front(n_obj))
    corner = front.max(axis=0, keepdims=True)
    # WFG3's real front is larger than its line, so it gets the nadir of the other WFG problems.
    nadir = 2.0 * np.arange(1, n_obj + 1) if name.startswith("WFG") else corner[0]
    return corner, np.unique(sectors(front, front)), nadir, front[::10] / nadir


def with_coverage(solver: Solver, changes: Stages, tau: int) -> Rows:
    """The paper's scores, and coverage."""
    for objectives in changes:
        solver.change(objectives)
        usual = Yardstick(solver.problem, solver.n_obj).usual
        yield _row("first", usual(solver.F))
        solver.step(tau - 1)
        yield _row("last", usual(solver.F))


def other_choices(solver: Solver, changes: Stages, tau: int) -> Rows:
    """Every measure at the paper's two moments. The usual ones also a generation later, and on both archives."""
    for objectives in changes:
        solver.change(objectives)
        measures = Yardstick(solver.problem, solver.n_obj)
        rows_at = partial(_rows_at, solver, measures)
        yield from rows_at("first")
        if tau > 1:
            solver.step()
            yield _row("second", measures.usual(solver.F))
            solver.step(tau - 2)
        yield from rows_at("last")


def _rows_at(solver: Solver, measures: Yardstick, moment: str) -> Rows:
    yield _row(moment, measures.every(solver.F))
    if isinstance(solver.optimiser, TwoArchive):
        both = np.vstack([solver.F, solver.optimiser.da.F])
        yield _row(f"{moment}, both archives", measures.usual(both[non_dominated(both)]))


def _row(moment: str, scores: dict[str, float]) -> dict[str, Any]:
    return {"moment": moment} | {name: float(np.float32(value)) for name, value in scores.items()}
