"""A study as a plain description, and the jobs that it breaks into."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from ktdmoea.algorithms.table import Algorithm, get_algorithm
from ktdmoea.checks import MAX_POP_SIZE, choose, flag, whole
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem
from ktdmoea.sequences import Objectives, label, parse_sequence
from ktdmoea.single.run import prepare
from ktdmoea.study.measures import MEASURES, Measure

MAX_RUNS = 10_000


class Key(NamedTuple):
    """What names one run in the results. `run` is also its seed."""

    algorithm: str
    problem: str
    sequence: str
    tau: int
    run: int

    def __str__(self) -> str:
        return f"{self.algorithm} on {self.problem}, {self.sequence}, tau {self.tau}, run {self.run}"

    @property
    def entries(self) -> tuple[str, str]:
        """The keys of its algorithm and its problem in the settings."""
        return f"algorithm {self.algorithm}", f"problem {self.problem}"

    @property
    def generations(self) -> int:
        """After the warm-up."""
        return (len(parse_sequence(self.sequence)) - 1) * self.tau

    @property
    def noise_seed(self) -> int:
        """For the global generators after the warm-up, so that the run's noise is its own, in whichever process."""
        return zlib.crc32(str(self).encode())


@dataclass
class Study:
    """Every algorithm on every problem, sequence and τ, with the seeds 1 to `runs`.

        study = kt.Study(["KTDMOEA", "DTAEA"], ["F2", "WFG4"], ["2-7-2"], taus=[25], runs=5)
        scores = kt.run_study(study, "my-results")

    algorithms, problems, sequences: one or a list of each, as `run` takes them.
    taus: one or a list of values of τ, the generations from one change to the next.
    runs: how often each combination is run.
    pop_size: the number of solutions, N.
    warmup: the generations before the first change. They are not scored.
    equal_evaluations: a stage may spend τN evaluations, so a costly response leaves fewer generations.
    measure: what is recorded of a run. "IGD" adds IGD and IGD+, and "generations" gives HV within each stage.

    For a study that is not one full grid, give `run_study` a list of these.
    """

    algorithms: Any
    problems: Any
    sequences: Any = "2-7-2"
    taus: Any = 25
    runs: int = 31
    pop_size: int = 300
    warmup: int = 1000
    equal_evaluations: bool = False
    measure: Any = "scores"

    def __post_init__(self) -> None:
        self.algorithms = [get_algorithm(a) for a in _listed("algorithms", self.algorithms)]
        self.problems = [get_problem(p) for p in _listed("problems", self.problems)]
        sequences = _listed("sequences", self.sequences)
        if not any(isinstance(s, Iterable) for s in sequences):  # one sequence, such as [2, 3, 2]
            sequences = [sequences]
        self.sequences = [label(parse_sequence(s)) for s in sequences]
        self.taus = [whole("tau", tau, 1, 10**9) for tau in _listed("taus", self.taus)]
        self.runs = whole("runs", self.runs, 1, MAX_RUNS)
        self.pop_size = whole("pop_size", self.pop_size, 3, MAX_POP_SIZE)
        self.warmup = whole("warmup", self.warmup, 0)
        flag("equal_evaluations", self.equal_evaluations)
        if not isinstance(self.measure, Measure):
            self.measure = MEASURES[choose("measure", self.measure, MEASURES)]
        for problem, sequence in product(self.problems, self.sequences):
            scorers = prepare(problem, parse_sequence(sequence), self.pop_size).values()
            if any(scorer.reference is None and scorer.front is None for scorer in scorers):
                raise ValueError(f"problem {problem.name} cannot be scored; give it a reference point for HV")
            if self.measure.check:
                self.measure.check(problem, parse_sequence(sequence)[1:], self.equal_evaluations)

    @property
    def protocol(self) -> dict[str, Any]:
        """The settings that all runs in one results folder share."""
        shared = {"pop_size": self.pop_size, "warmup": self.warmup, "equal_evaluations": self.equal_evaluations}
        return shared if self.measure.name == "scores" else shared | {"measure": self.measure.name}

    def cells(self) -> Iterator[tuple[Algorithm, Problem, Key]]:
        seeds = range(1, self.runs + 1)
        for run, p, a, sequence, tau in product(seeds, self.problems, self.algorithms, self.sequences, self.taus):
            yield a, p, Key(a.name, p.name, sequence, tau, run)


@dataclass
class Job:
    """The runs that share one warm-up: the same optimiser, problem, starting objectives and seed."""

    problem: Problem
    start: Objectives
    seed: int
    protocol: dict[str, Any]
    measure: Measure
    runs: dict[Key, Algorithm] = field(default_factory=dict)

    @property
    def generations(self) -> int:
        return self.protocol["warmup"] + sum(key.generations for key in self.runs)


def plan(studies: Iterable[Study], done: set[Key]) -> list[Job]:
    """The jobs for the runs that are not done."""
    jobs: dict[tuple[Any, ...], Job] = {}
    for study in studies:
        starts = {sequence: parse_sequence(sequence)[0] for sequence in study.sequences}
        for algorithm, problem, key in study.cells():
            if key not in done:
                shared = (algorithm.optimiser, key.problem, starts[key.sequence], key.run)
                job = jobs.setdefault(
                    shared, Job(problem, starts[key.sequence], key.run, study.protocol, study.measure)
                )
                job.runs[key] = algorithm
    return sorted(jobs.values(), key=lambda job: job.seed)  # so that a stopped study has whole runs


def parts_of(studies: Iterable[Study]) -> list[Algorithm | Problem]:
    """Each algorithm and problem once. Two that merely share a name are both listed."""
    return list({id(part): part for study in studies for part in (*study.algorithms, *study.problems)}.values())


def _listed(name: str, values: Any) -> list[Any]:
    values = [values] if isinstance(values, str) or not isinstance(values, Iterable) else list(values)
    if not values:
        raise ValueError(f"{name} is empty; name at least one")
    return values
