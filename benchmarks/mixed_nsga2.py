"""A rival on whole and mixed variables: pymoo's NSGA-II, with pymoo's operators for each type of variable."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2, binary_tournament
from pymoo.core.duplicate import DefaultDuplicateElimination
from pymoo.core.mixed import MixedVariableMating
from pymoo.core.population import Population as Members
from pymoo.core.problem import Problem
from pymoo.core.variable import Binary, Integer, Real
from pymoo.operators.selection.tournament import TournamentSelection

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.optimisers import Optimiser

TRIES = 10  # to breed children that repeat no member; pymoo's 100 take long where few designs are left


def variable(lower: float, upper: float, integer: bool) -> Any:
    if not integer:
        return Real(bounds=(lower, upper))
    return Binary() if (lower, upper) == (0, 1) else Integer(bounds=(int(lower), int(upper)))


def as_rows(members: Members) -> np.ndarray:
    """pymoo holds a dictionary for each member, whose keys are here the variables' indices."""
    return np.array([[x[k] for k in range(len(x))] for x in members.get("X")], dtype=float)


class MixedNsga2(Optimiser):
    """Our environment evaluates, so that the count is the same. Its penalty ranks as pymoo's rule for constraints."""

    def start(self, change: Change | None) -> None:
        problem, (X, F) = self.environment.problem, self.population
        variables = dict(enumerate(map(variable, problem.lower, problem.upper, problem.integer)))
        designs = [{k: kind.vtype(x[k]) for k, kind in variables.items()} for x in problem.designs(X)]
        distinct = DefaultDuplicateElimination(func=as_rows)
        selection = TournamentSelection(func_comp=binary_tournament)
        mating = MixedVariableMating(selection, eliminate_duplicates=distinct, n_max_iterations=TRIES)
        self.algorithm = NSGA2(self.size, Members.new(X=designs, F=F), mating=mating, eliminate_duplicates=distinct)
        shell = Problem(vars=variables, n_obj=F.shape[1])
        self.algorithm.setup(shell, termination=("n_gen", 10**9), seed=int(self.rng.integers(2**31)))
        self.algorithm.tell(self.algorithm.ask())

    def step(self) -> None:
        if (children := self.algorithm.ask()) is None:  # it could breed nothing but repeats
            return
        children.set("F", self.environment(as_rows(children)))
        self.algorithm.tell(children)
        members = self.algorithm.pop
        self.population = Population(as_rows(members), members.get("F")).take(np.arange(self.size) % len(members))
