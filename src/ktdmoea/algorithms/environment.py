"""A problem as the algorithms see it: everything is minimised, and an infeasible solution is merely a very bad one."""

import numpy as np

from ktdmoea.algorithms.change import Population, Solutions
from ktdmoea.jit import Array
from ktdmoea.operators.feasibility import is_penalised, penalise
from ktdmoea.problems.base import Problem
from ktdmoea.problems.returned import EvaluationError
from ktdmoea.sequences import Objectives

WITNESSES = 2  # solutions whose constraints a resumed solver checks. No population is so small.


class Environment:
    """A problem with its objectives of the moment. Calling it evaluates, and counts. `shown` is the way back."""

    def __init__(self, problem: Problem, objectives: Objectives) -> None:
        self.problem, self.objectives, self.evaluations = problem, objectives, 0
        self.signs = problem.signs(objectives) if problem.maximise else None
        self._infeasible: dict[bytes, tuple[Array, float]] = {}  # the true objectives and violation, by design
        self._witnesses: tuple[Array, Array] | None = None  # the first solutions, and their constraints' values

    def __call__(self, X: Array) -> Array:
        self.evaluations += len(X)
        if not self.problem.constrained:
            return self.turned(self.problem.compute(X, self.objectives))
        F, violation = self._assess(X)
        F = self.turned(F)
        penalise(F, violation)
        return F

    def turned(self, F: Array) -> Array:
        """F from the user's signs to the algorithms', or back."""
        return F if self.signs is None else F * self.signs

    def shown(self, population: Population) -> Solutions:
        """A copy of a population: its designs, their true objectives in the user's signs, and their violations."""
        X, F = self.problem.designs(population.X.copy()), self.turned(population.F.copy())
        violation = np.zeros(len(X))
        if self.problem.constrained:
            for i in np.flatnonzero(is_penalised(population.F)):
                if known := self._infeasible.get(X[i].tobytes()):
                    F[i], violation[i] = known
                else:  # compiled code has evaluated it, or an optimiser has kept it aside
                    (F[i],), (violation[i],) = self._assess(X[[i]])
        names = self.problem.names_of(self.objectives)
        return Solutions(X, F, violation, self.signs, names, self.problem.constrained)

    def unpenalised(self, population: Population) -> Array:
        """The objectives as the algorithms would see them if there were no constraints."""
        return self.turned(self.shown(population).F)

    def forget_all_but(self, X: Array) -> None:
        """Keep the true values of these solutions only, so that a long stage does not fill the memory."""
        if self._infeasible:
            keys = (x.tobytes() for x in self.problem.designs(X))
            self._infeasible = {key: self._infeasible[key] for key in keys if key in self._infeasible}

    def constraints_differ(self) -> bool:
        """Whether the user's constraints give other values than they did at first, and not by noise."""
        if not (self.problem.constraints and self._witnesses):
            return False
        X, before = self._witnesses
        try:
            now, again = (_flat(self.problem.assess_fully(X, self.objectives)[2]) for _ in range(2))
        except EvaluationError:
            return True
        same = now.shape == before.shape and np.allclose(now, before, rtol=1e-6, atol=1e-12 * np.abs(before).sum())
        return not same and np.array_equal(now, again)

    def _assess(self, X: Array) -> tuple[Array, Array]:
        F, violation, values = self.problem.assess_fully(X, self.objectives)
        self._witnesses = self._witnesses or (X[:WITNESSES].copy(), _flat(values[:WITNESSES]))
        designs = self.problem.designs(X)
        for i in np.flatnonzero(violation):
            self._infeasible[designs[i].tobytes()] = F[i].copy(), violation[i]
        return F, violation


def _flat(rows: Array) -> Array:
    return np.nan_to_num(np.concatenate(rows), posinf=0, neginf=0)
