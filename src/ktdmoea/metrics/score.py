"""The metrics that a problem allows, ready for one set of objectives."""

from functools import lru_cache

from ktdmoea.jit import Array
from ktdmoea.metrics.distance import Front
from ktdmoea.metrics.hypervolume import box, hypervolume
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import Benchmark
from ktdmoea.sequences import Objectives, count

METRICS = ("HV", "GD", "MS")


class Scorer:
    """Scores populations: HV if the problem has a reference point, GD and MS if it has a front."""

    def __init__(self, problem: Problem, objectives: Objectives) -> None:
        self.reference, self.ideal = problem.reference(objectives), problem.ideal(objectives)
        if self.reference is not None:
            box(self.reference, self.ideal, count(objectives))
        self.front: Front | None
        if isinstance(problem, Benchmark):
            self.front = _benchmark_front(problem.name, count(objectives))
        else:
            front = problem.front(objectives)
            self.front = None if front is None else Front(front)

    def __call__(self, F: Array) -> dict[str, float]:
        scores = {}
        if self.reference is not None:
            scores["HV"] = hypervolume(F, self.reference, ideal=self.ideal)
        if self.front is not None:
            scores |= {"GD": self.front.distance(F), "MS": self.front.spread(F)}
        return scores


@lru_cache(maxsize=128)
def _benchmark_front(name: str, n_obj: int) -> Front:
    return Front(Benchmark(name, n_obj).front(n_obj))
