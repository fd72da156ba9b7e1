"""The metrics that a problem allows, ready for one set of objectives."""

from functools import lru_cache
from typing import Any

import numpy as np

from ktdmoea.jit import Array
from ktdmoea.metrics.distance import Front, igd, igd_plus
from ktdmoea.metrics.hypervolume import box, share_of_box
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import Benchmark
from ktdmoea.sequences import Objectives, count


class Scorer:
    """Scores populations: HV if the problem has a reference point, GD and MS if it has a front."""

    def __init__(self, problem: Problem, objectives: Objectives) -> None:
        self.signs, self.box = problem.signs(objectives), None
        self.reference, self.ideal = problem.reference(objectives), problem.ideal(objectives)
        if self.reference is not None:
            ideal = np.zeros(len(self.signs)) if self.ideal is None else self.ideal
            if problem.maximise and (self.signs * (self.reference - ideal) <= 0).any():
                raise ValueError(
                    f"the reference point {self.reference.tolist()} must be worse than ideal {ideal.tolist()} in every "
                    "objective; for one that you maximise, pass as ideal the largest value possible"
                )
            self.box = box(self.signs * self.reference, self.signs * ideal + 0.0, len(self.signs))
        self.front: Front | None
        if isinstance(problem, Benchmark):
            self.front = _benchmark_front(problem.name, count(objectives))
        else:
            front = problem.front(objectives)
            self.front = None if front is None else Front(front)

    def __call__(self, F: Array) -> dict[str, float]:
        """F is in the problem's own signs. With no rows, HV and MS are 0 and GD is not a number."""
        scores = {} if self.box is None else {"HV": self.hypervolume(F)}
        if self.front is not None and len(F):
            scores |= {"GD": self.front.distance(F), "MS": self.front.spread(F)}
        elif self.front is not None:
            scores |= {"GD": np.nan, "MS": 0.0}
        return scores

    def hypervolume(self, F: Array) -> float:
        corners: Any = self.box
        return share_of_box(F * self.signs, corners[0], corners[1])


class IgdScorer(Scorer):
    """Adds IGD and IGD+, for a problem with a front. With no rows they are infinite, which ranks last."""

    def __call__(self, F: Array) -> dict[str, float]:
        front: Any = self.front
        minimised, targets = F * self.signs, front.points * self.signs
        return super().__call__(F) | {"IGD": igd(minimised, targets), "IGD+": igd_plus(minimised, targets)}


@lru_cache(maxsize=128)
def _benchmark_front(name: str, n_obj: int) -> Front:
    return Front(Benchmark(name, n_obj).front(n_obj))
