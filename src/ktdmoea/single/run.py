"""One run of the paper's protocol: a warm-up, then a response and τ - 1 generations per change."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from ktdmoea.algorithms.change import Solutions
from ktdmoea.algorithms.solver import Solver, check_stage
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.checks import MAX_POP_SIZE, whole
from ktdmoea.metrics.score import Scorer
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.progress import progress_bar
from ktdmoea.sequences import Objectives, Stages, parse_sequence

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PATIENCE = 3  # seconds that a run may take without a progress bar


@dataclass(frozen=True)
class Stage:
    """What one change led to."""

    objectives: Objectives
    before: Solutions  # just before the change, under the old objectives
    first: Solutions  # straight after the response
    last: Solutions  # just before the next change
    trace: dict[str, Any]  # the response's intermediate sets


@dataclass(frozen=True)
class Result:
    """`scores` has a row per change and moment; `stages[0]` holds the populations after change 1."""

    scores: pd.DataFrame
    stages: list[Stage]
    algorithm: str
    problem: str

    def plot(self) -> "Figure":
        """The scores and the last population, in the problem's own units. It becomes pyplot's current figure."""
        from ktdmoea.single.plot import run_figure  # slow to import
        from ktdmoea.style import to_pyplot

        return to_pyplot(run_figure(self.scores, self.stages[-1].last, self.algorithm, self.problem))


def run(
    algorithm: str | Algorithm,
    problem: str | Problem,
    sequence: Any = "2-7-2",
    tau: int = 25,
    seed: int = 1,
    pop_size: int = 300,
    warmup: int = 1000,
    *,
    equal_evaluations: bool = False,
    reference: Any = None,
    ideal: Any = None,
    initial: Any = None,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Run an algorithm through a sequence of changes, and score the first and last generation of each stage.

    algorithm: a name from `ktdmoea list`, such as "KTDMOEA" or "Sieve-HV"; or an `Algorithm`.
    problem: a name, such as "WFG4"; or a `Problem`.
    sequence: the numbers of objectives in turn, such as [2, 3, 5]. "2-7-2" goes up and down one by one.
    tau: the generations from one change to the next, which make a stage. The first is spent on the response.
    seed: the same seed gives the same run.
    pop_size: the number of solutions, N. A generation evaluates so many.
    warmup: the generations before the first change. They are not scored.
    equal_evaluations: a stage may spend τN evaluations, so a costly response leaves fewer generations.
    reference, ideal: the worst and the best corner of the box that HV is a share of, in place of the problem's own.
    initial: known solutions, as rows. Random ones top them up to N.
    progress: whether to show a bar once the run has taken a few seconds.
    options: settings of the response, such as theta=4.
    """
    problem, stages = get_problem(problem), parse_sequence(sequence)
    if reference is not None or ideal is not None:
        problem = problem.with_reference(problem.reference if reference is None else reference, ideal)
    tau, warmup = whole("tau", tau, 1), whole("warmup", warmup, 0)
    scorers = prepare(problem, stages, whole("pop_size", pop_size, 3, MAX_POP_SIZE))
    total = warmup + tau * len(stages[1:])
    with progress_bar(total, problem.name, not progress, delay=PATIENCE, mininterval=1, miniters=1) as bar:
        solver = Solver(algorithm, problem, stages[0], seed, pop_size, initial=initial, **options)
        _advance(solver, warmup, bar.update)
        result = follow(solver, stages[1:], tau, scorers, equal_evaluations, bar.update)
    warn_of_zeros(problem, result.scores)
    return result


def warn_of_zeros(problem: Problem, scores: pd.DataFrame) -> None:
    """Say why, if a stage of one or more runs ends with no feasible solution, or none that counts towards HV."""

    def when(rows: pd.DataFrame) -> str:
        return f"at the end of the stage after change {', '.join(map(str, sorted(set(rows.change))))}"

    ends = scores[scores.moment == "last"]
    if problem.constrained and "feasible" in ends:
        if len(barren := ends[ends.feasible == 0]):
            message = f"no solution of {problem.name} was feasible {when(barren)}"
            warnings.warn(f"{message}; the metrics count feasible solutions only", stacklevel=3)
        ends = ends[ends.feasible > 0]
    zero = ends[ends.HV == 0] if "HV" in ends else ends[:0]
    if len(zero) and (len(zero) == len(ends) or not problem.built_in):  # a hard benchmark may well have such a stage
        warnings.warn(
            f"HV is 0 on {problem.name} {when(zero)}, since no solution is better than the reference point in all "
            "objectives; set `reference` a little worse than the worst values of interest, or run for longer. "
            "If an objective spans orders of magnitude, use its logarithm",
            stacklevel=3,
        )


def prepare(problem: Problem, stages: Stages, pop_size: int) -> dict[Objectives, Scorer]:
    """Check every stage before any work starts, and make its scorer."""
    if problem.timed:
        raise ValueError(
            f"{problem.name} depends on time, which a run or a study does not advance; use a kt.Solver, and between "
            "its steps call the pymoo problem's tic() and then solver.change(solver.objectives)"
        )
    for stage in stages:
        check_stage(problem, stage, pop_size)
    return {stage: Scorer(problem, stage) for stage in dict.fromkeys(stages[1:])}


def _advance(solver: Solver, generations: int, report: Callable[[int], Any]) -> None:
    for _ in range(generations):
        solver.step()
        report(1)


def follow(
    solver: Solver,
    changes: Stages,
    tau: int,
    scorers: Mapping[Objectives, Scorer],
    equal_evaluations: bool,
    report: Callable[[int], Any] = lambda generations: None,
) -> Result:
    """Take a warmed-up solver through the changes, and `report` the generations as they pass."""
    rows: list[dict[str, Any]] = []
    stages: list[Stage] = []

    def record(moment: str) -> Solutions:
        solutions = solver.solutions
        feasible = solutions.feasible()
        # A front of whole numbers may have fewer designs than there are places, and the rest must not count.
        scored = solutions.best() if solver.problem.has_integers else feasible
        row = {"change": len(stages) + 1, "n_obj": solver.n_obj, "moment": moment}
        row |= scorers[solver.objectives](scored.F) | {"evaluations": solver.evaluations}
        if solver.problem.constrained:
            row["feasible"] = len(feasible.X) / solver.pop_size
        rows.append(row)
        return solutions

    for objectives in changes:
        before, budget = solver.solutions, solver.evaluations + tau * solver.pop_size
        solver.change(objectives)
        first = record("first")
        generations = max(budget - solver.evaluations, 0) // solver.pop_size if equal_evaluations else tau - 1
        report(tau - generations)
        _advance(solver, generations, report)
        stages.append(Stage(objectives, before, first, record("last"), solver.trace))
    return Result(pd.DataFrame(rows), stages, solver.algorithm.name, solver.problem.name)
