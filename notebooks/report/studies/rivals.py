"""What a researcher would pick instead: pymoo's optimisers, with the population carried over or partly restarted."""

from typing import Any

import numpy as np

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.optimisers import Optimiser
from ktdmoea.algorithms.responses import Restart, keep
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.operators.subspaces import weights


class FromPymoo(Optimiser):
    """A pymoo algorithm with its default operators. Our environment evaluates, so that the count is the same."""

    known_by_name = True  # in stored results, since the last bits of its runs depend on the processor

    def make(self, **options: Any) -> Any:
        raise NotImplementedError

    def start(self, change: Change | None) -> None:
        from pymoo.core.population import Population as Members
        from pymoo.core.problem import Problem

        problem, (X, F) = self.environment.problem, self.population
        shell = Problem(n_var=problem.n_var, n_obj=F.shape[1], xl=problem.lower, xu=problem.upper)
        self.algorithm = self.make(pop_size=self.size, sampling=Members.new(X=X, F=F))
        self.algorithm.setup(shell, termination=("n_gen", 10**9), seed=int(self.rng.integers(2**31)))
        self.algorithm.tell(self.algorithm.ask())

    def step(self) -> None:
        if (children := self.algorithm.ask()) is None:  # it could breed nothing but duplicates
            return
        children.set("F", self.environment(children.get("X")))
        self.algorithm.tell(children)
        rows = np.resize(np.arange(len(self.algorithm.pop)), self.size)  # pymoo drops duplicates at the start
        self.population = Population(*self.algorithm.pop.get("X", "F")).take(rows)


class AgeMoea(FromPymoo):
    def make(self, **options: Any) -> Any:
        from pymoo.algorithms.moo.age import AGEMOEA

        return AGEMOEA(**options)


class Gde3(FromPymoo):
    def make(self, **options: Any) -> Any:
        from pymoo.algorithms.moo.gde3 import GDE3

        return GDE3(**options)


class Nsga3(FromPymoo):
    def make(self, **options: Any) -> Any:
        from pymoo.algorithms.moo.nsga3 import NSGA3

        return NSGA3(weights(self.population.F.shape[1], self.size).vectors, **options)


FROM_PYMOO = (
    Algorithm("GDE3-restart", Gde3, Restart(0.2)),  # it costs no evaluation: all members are evaluated anew anyway
    Algorithm("AGE-MOEA-restart", AgeMoea, Restart(0.2)),
    Algorithm("AGE-MOEA", AgeMoea, keep),
    Algorithm("NSGA-III", Nsga3, keep),
)
