"""Algorithm 4's loop, with the moments of change left to the caller."""

import copy
import io
import pickle
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cloudpickle
import numpy as np

from ktdmoea.algorithms.change import Change, Population, Solutions
from ktdmoea.algorithms.environment import Environment
from ktdmoea.algorithms.responses import keep
from ktdmoea.algorithms.table import Algorithm, get_algorithm
from ktdmoea.checks import MAX_POP_SIZE, whole
from ktdmoea.jit import Array
from ktdmoea.operators.variation import uniform
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.sequences import Objectives, count, positions


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        """cloudpickle gives a class an id, by which loading it finds the live class and overwrites its methods."""
        reduced = super().reducer_override(thing)
        if not isinstance(thing, type) or reduced is NotImplemented or len(reduced) == 2:  # not a class by value
            return reduced
        make, (*arguments, _id, extra), *state = reduced
        return make, (*arguments, None, extra), *state


def pickled(thing: Any) -> bytes:
    """A pickle that holds lambdas and a notebook's code too. Loading it makes copies, and alters nothing."""
    _Pickler(file := io.BytesIO()).dump(thing)
    return file.getvalue()


@contextmanager
def _warnings_kept() -> Iterator[None]:
    """pymoo's NSGA-III switches off all warnings in the process. `catch_warnings` would repeat those already shown."""
    filters: Any = warnings.filters
    before = filters[:]
    try:
        yield
    finally:
        filters[:] = before


def check_stage(problem: Problem, n_obj: Any, pop_size: int) -> Objectives:
    """`n_obj`, if both the problem and the population size allow it."""
    objectives = problem.check(n_obj)
    if pop_size <= count(objectives):
        m = count(objectives)
        raise ValueError(f"pop_size {pop_size} is too small for {m} objectives; use at least {m + 1}")
    return objectives


class Solver:
    """An algorithm at work on a problem, for changes that are not known in advance.

        solver = kt.Solver("KTDMOEA", "F2", n_obj=2, seed=1)
        solver.step(100)
        solver.change(3)
        solver.step(24)
        solver.X, solver.F

    It starts with `n_obj` objectives. `algorithm`, `problem`, `seed`, `pop_size` and `options` are as for `run`.
    `initial` holds known solutions, as rows; random ones top them up to N.

    A pickled solver evaluates its population again before it goes on, and continues exactly if the values are the
    same. After an error it keeps the last whole generation, and can go on.
    """

    _resumed = False  # from a pickle, and not yet compared with its problem

    @_warnings_kept()
    def __init__(
        self, algorithm: str | Algorithm, problem: str | Problem, n_obj: Any = 2, seed: int = 1,
        pop_size: int = 300, *, initial: Any = None, **options: Any,
    ) -> None:  # fmt: skip
        self.algorithm, self.problem = get_algorithm(algorithm, **options), get_problem(problem)
        self.pop_size = whole("pop_size", pop_size, 3, MAX_POP_SIZE)
        environment = Environment(self.problem, check_stage(self.problem, n_obj, self.pop_size))
        self.rng = np.random.default_rng(whole("seed", seed, 0))
        self.generation = 0
        self.trace: dict[str, Any] = {}  # the intermediate sets of the last response
        self._memory: dict[str, Any] = {}
        self._spent = 0  # evaluations outside the present environment
        X = uniform(self.pop_size, self.problem.lower, self.problem.upper, self.rng)  # line 1
        if initial is not None and (not hasattr(initial, "__len__") or len(initial)):
            known = self.problem.solutions("initial", initial)
            if len(known) > self.pop_size:
                raise ValueError(f"initial has {len(known)} solutions; give at most pop_size, {self.pop_size}")
            X[: len(known)] = known
        self.optimiser = self.algorithm.optimiser_class(Population(X, environment(X)), environment, self.rng)
        self.optimiser.start(None)

    @property
    def solutions(self) -> Solutions:
        """A copy of the population. Its `to_frame()` gives it as a table."""
        return self.optimiser.environment.shown(self.optimiser.population)

    @property
    def X(self) -> Array:
        """A copy of the population's designs."""
        return self.problem.designs(self.optimiser.population.X.copy())

    @property
    def F(self) -> Array:
        """A copy of the population's objectives, in the problem's own signs."""
        return self.solutions.F

    @property
    def violation(self) -> Array:
        """Each member's summed violation of the constraints; 0 if it is feasible."""
        return self.solutions.violation

    @property
    def objectives(self) -> Objectives:
        """The present objectives, as they were given: a number or a subset."""
        return self.optimiser.environment.objectives

    @property
    def n_obj(self) -> int:
        return count(self.objectives)

    @property
    def evaluations(self) -> int:
        """Every evaluation so far, those of the responses included."""
        return self._spent + self.optimiser.environment.evaluations

    @_warnings_kept()
    def step(self, generations: int = 1) -> None:
        """Run ordinary generations (lines 9 and 10)."""
        self._resume()
        for _ in range(whole("generations", generations, 0)):
            self.optimiser.step()
            self.optimiser.environment.forget_all_but(self.optimiser.population.X)
            self.generation += 1

    @_warnings_kept()
    def change(self, n_obj: Any) -> None:
        """Spend one generation on the response to new objectives (lines 3 to 7).

        If the objectives are the present ones, the population is only re-evaluated.
        """
        self._resume()
        problem, memory = self.problem, copy.deepcopy(self._memory)
        environment = Environment(problem, check_stage(problem, n_obj, self.pop_size))
        bounds = problem.lower.copy(), problem.upper.copy()
        change = Change(
            self.optimiser.population.X.copy(),
            self.optimiser.population.F.copy(),
            count(environment.objectives),
            *bounds,
            self.rng,
            environment,
            memory,
            unpenalised=environment.unpenalised,
            by_hypervolume=self.algorithm.optimiser == "hypervolume",
            designs=problem.designs,
        )
        same = set(positions(environment.objectives)) == set(positions(self.objectives))
        try:
            X = change.checked((keep if same else self.algorithm.response)(change))
            if len(X) != self.pop_size:
                raise ValueError(f"a response must return {self.pop_size} solutions, not {len(X)}")
            optimiser = self.algorithm.optimiser_class(change.population(X), environment, self.rng)
            optimiser.start(change)
            optimiser.inherit(self.optimiser)
        except BaseException:
            self._spent += environment.evaluations
            raise
        self._spent = self.evaluations
        self.optimiser, self._memory, self.trace = optimiser, memory, dict(change.trace)
        for name, part in change.trace.items():
            if isinstance(part, Population) and part.F.shape[1] == self.n_obj:
                self.trace[name] = environment.shown(part)
            elif isinstance(part, Population):
                self.trace[name] = Population(problem.designs(part.X), part.F)
            elif name in ("anchor", "polished", "bases", "spread") and np.shape(part)[-1:] == (problem.n_var,):
                self.trace[name] = problem.designs(part)
        self.generation += 1

    def fork(self, algorithm: str | Algorithm | None = None) -> "Solver":
        """An independent copy, which may respond as another algorithm with the same optimiser does."""
        other = Solver.__new__(Solver)
        shared = {id(self.problem): self.problem, id(self.algorithm): self.algorithm}
        vars(other).update(copy.deepcopy(vars(self), shared))
        other.algorithm = get_algorithm(algorithm or self.algorithm)
        if other.algorithm.optimiser != self.algorithm.optimiser:
            raise ValueError(f"algorithm {other.algorithm.name} has another optimiser than {self.algorithm.name}")
        return other

    def _resume(self) -> None:
        """A checkpoint's code may have been edited since. If the values differ, go on from the present ones."""
        if not self._resumed:
            return
        if self.optimiser.environment.constraints_differ():
            raise ValueError(
                "the constraints give other values than before the checkpoint: they were edited, or share a global "
                "with code in another file, which a checkpoint parts. Start a new solver with initial=solver.X"
            )
        environment, (X, before) = Environment(self.problem, self.objectives), self.optimiser.population
        if not np.allclose(F := environment(X), before, rtol=1e-9, atol=0):
            optimiser = self.algorithm.optimiser_class(Population(X, F), environment, self.rng)
            optimiser.start(None)
            self._spent, self.optimiser = self.evaluations, optimiser
        self._resumed = False

    def __getstate__(self) -> bytes:
        try:
            return pickled(vars(self))
        except Exception as error:
            raise pickle.PicklingError(
                f"the solver cannot be pickled, because its problem or response cannot ({error}); create any lock or "
                "file inside the function, or save solver.X and start a new solver with initial="
            ) from None

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state), _resumed=True)
