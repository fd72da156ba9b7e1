"""The runs in a results folder, cut to a notebook's parameters."""

import json
import re
import sys
from collections.abc import Sequence
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ktdmoea.checks import choose, whole
from ktdmoea.names import PROBLEM_ALIASES
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import BENCHMARKS
from ktdmoea.problems.table import get_problem
from ktdmoea.study import store
from ktdmoea.study.paper import TAUS

from .changes import with_kinds
from .studies.named import FEW_RUNS

EXTENT = "extent.json"  # in a folder that holds only what one notebook reads, and so does not show the study's size


class Extent(NamedTuple):
    """The size of a study."""

    problems: list[str]
    taus: list[int]
    runs: int
    pop_size: int
    warmup: int
    n_var: int = 10


FULL_SIZE = Extent(list(BENCHMARKS), list(TAUS), 31, 300, 1000, 10)  # of the stored study
PAPERS_TAU = 25  # of its ablations, jumps and θ study
SIZES = ("n_var", "pop_size", "warmup")  # those that a rerun can change


class Request(NamedTuple):
    """A grid of runs that was read from a subfolder."""

    part: str
    algorithm: str
    problems: list[str]
    sequence: str
    taus: list[int]
    runs: int


class Runs:
    """The study in `results`, cut to some problems, τ and runs (default: all that it holds).

    A rerun first executes a notebook only to learn what it reads. It then `borrows`: runs with another τ, or without
    an option such as θ, take the place of those that are not stored.
    """

    def __init__(
        self, results: Path, problems: Any = None, taus: Any = None, runs: Any = None, borrows: bool = False
    ) -> None:
        if not results.is_dir():
            raise ValueError(
                f"results is {results}, which is no folder when seen from {Path.cwd()}; "
                "set `results` to a study's folder, or start the notebook in the checkout's notebooks/"
            )
        self.results, self.borrows = results, borrows
        self.read: list[Request] = []
        self.part, self._runs_of = cache(self._read_part), cache(self._read_runs)

        held = self._held()
        self.pop_size, self.warmup, self.n_var = held.pop_size, held.warmup, held.n_var
        named = (choose("problem", name, held.problems, PROBLEM_ALIASES) for name in _items(problems))
        self.problems = list(dict.fromkeys(named)) or held.problems
        self._given_taus = whole_numbers("tau", taus)
        self.taus = self._given_taus or held.taus
        if (unknown := set(self.taus) - set(held.taus)) and not borrows:
            raise ValueError(f"unknown tau {min(unknown)}; choose from {', '.join(map(str, held.taus))}")
        self.runs = whole("runs", held.runs if runs in (None, "") else runs, 1, held.runs)

    @property
    def extent(self) -> Extent:
        return Extent(self.problems, self.taus, self.runs, self.pop_size, self.warmup, self.n_var)

    def _held(self) -> Extent:
        if (self.results / EXTENT).exists():
            return Extent(**json.loads((self.results / EXTENT).read_text("utf-8"))["extent"])
        # KTDMOEA is in every experiment. The other files are read when they are needed.
        path = self.results / store.file_name("KTDMOEA")
        scores, settings, *_ = store.read(path) if path.exists() else self.part()
        problems = [name for name in BENCHMARKS if f"problem {name}" in settings]
        n_var = settings[f"problem {problems[0]}"]["n_var"] if problems else FULL_SIZE.n_var
        taus = sorted(scores.tau.unique().tolist())
        return Extent(problems, taus, int(scores.run.max()), settings["pop_size"], settings["warmup"], n_var)

    def speeds(self, algorithm: str, sequence: str) -> list[int]:
        """For an experiment that the paper runs at τ = 25: the given values of τ that the results hold, or else 25."""
        rows = self._look_up(algorithm, None)[1].query("sequence == @sequence")
        held = [tau for tau in self._given_taus if self.borrows or (rows.tau == tau).any()]
        if held != self._given_taus:
            print(f"{self.results} lacks {algorithm} at some of these τ; `make rerun` computes them", file=sys.stderr)
        return held or [PAPERS_TAU]

    def problem(self, name: Any) -> Problem:
        """A built-in problem, with the study's number of variables if it allows a choice."""
        return get_problem(name, self.n_var if isinstance(name, str) and is_resizable(name) else None)

    def _read_part(self, name: str = ".") -> store.Batch:
        """The content of the results folder, or of one of its subfolders."""
        if not (files := store.read_folder(self.results / name)):
            raise store.StoreError(f"{self.results / name} holds no results; `make reproduce` computes them")
        return store.merge(files)

    def scores(
        self, algorithms: Sequence[str], sequence: str, taus: Sequence[int] | None = None,
        problems: Sequence[str] | None = None, part: str | None = None, runs: int | None = None,
    ) -> pd.DataFrame:  # fmt: skip
        """The scores of a full grid, with the algorithms in the order given, and with the column `after`.

        A missing run is an error.
        """
        problems, taus, found = list(problems or self.problems), list(taus or self.taus), []
        runs = runs or (min(self.runs, FEW_RUNS) if part == "exact" else self.runs)
        for algorithm in algorithms:
            folder, rows = self._look_up(algorithm, part)
            if folder:
                self.read.append(Request(folder, algorithm, problems, sequence, list(map(int, taus)), runs))
            rows = rows[(rows.sequence == sequence) & rows.problem.isin(problems) & (rows.run <= runs)]
            found.append(rows[rows.tau.isin(taus)])
            if self.borrows:
                found += [rows[rows.tau == rows.tau.min()].assign(tau=tau) for tau in set(taus) - set(rows.tau)]
        scores = pd.concat(found, ignore_index=True)
        one_change = scores[scores.change == scores.change.max()]
        present = set(one_change[store.KEY].drop_duplicates().itertuples(index=False, name=None))
        missing = [
            key for key in product(algorithms, problems, [sequence], taus, range(1, runs + 1)) if key not in present
        ]
        if missing:
            scores = self.stand_in(part or ".", algorithms, problems, sequence, taus)
        if scores is None:
            first = ", ".join(f"{name} {value}" for name, value in zip(store.KEY, missing[0], strict=True))
            raise ValueError(f"the results are incomplete: {len(missing)} runs are missing, the first being {first}")
        places = [
            pd.Index(order).get_indexer(scores[c]) for c, order in (("problem", problems), ("algorithm", algorithms))
        ]
        return with_kinds(scores.take(np.lexsort(places)))

    def _look_up(self, algorithm: str, part: str | None) -> tuple[str, pd.DataFrame]:
        """The subfolder that holds an algorithm's runs, and all of them."""
        names = [algorithm, algorithm.partition(" (")[0]] if self.borrows else [algorithm]
        for name, folder in product(names, [part] if part else [".", "printed"]):
            if (rows := self._runs_of(name, folder)) is not None:
                return folder, rows.assign(algorithm=algorithm)
        return "", pd.DataFrame(columns=store.SCHEMA.names)

    def _read_runs(self, algorithm: str, folder: str) -> pd.DataFrame | None:
        path = self.results / folder / store.file_name(algorithm)
        if store.files_in(path.parent / "parts"):  # an unfinished study
            rows = self.part(folder).scores.query("algorithm == @algorithm")
            return rows if len(rows) else None
        return store.read(path).scores if path.exists() else None

    def stand_in(
        self, part: str, algorithms: Sequence[str], problems: list[str], sequence: str, taus: list[int]
    ) -> Any:
        """Scores to use where a subfolder lacks some of these runs. None if there are none."""
        return None


def is_resizable(problem: str) -> bool:
    """The benchmarks and their variants take any number of variables."""
    return bool(re.match(r"(F|WFG)\d", problem))


def whole_numbers(name: str, value: Any) -> list[int]:
    """In rising order. They are numbers, and not names: 5.0 is 5, and 2.5 is not 25."""
    texts = _items(value)
    if not all(re.fullmatch(r"[1-9]\d*(\.0*)?", text) for text in texts):
        raise ValueError(f"each {name} must be a whole number of at least 1, unlike in {value!r}")
    return sorted({int(float(text)) for text in texts})


def _items(value: Any) -> list[str]:
    """A list from a list, or from text such as `F2,WFG4`, which is how make passes one."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else "" if value is None else str(value)
    return re.findall(r"[^\s,;]+", text)
