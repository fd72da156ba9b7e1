"""The runs in a results folder, cut to a notebook's parameters."""

import json
import re
from collections.abc import Sequence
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
    """The study in `results`, cut to some problems, τ and runs (default: all that it holds)."""

    def __init__(self, results: Path, problems: Any = None, taus: Any = None, runs: Any = None) -> None:
        if not results.is_dir():
            raise ValueError(
                f"results is {results}, which is no folder when seen from {Path.cwd()}; "
                "set `results` to a study's folder, or start the notebook in the checkout's notebooks/"
            )
        self.results = results
        self.read: list[Request] = []
        self.cache: dict[Any, Any] = {}  # for what several cells of a notebook need
        self._parts: dict[str, store.Batch] = {}
        self._files: dict[tuple[str, str], pd.DataFrame | None] = {}

        held = self._held()
        self.pop_size, self.warmup, self.n_var = held.pop_size, held.warmup, held.n_var
        named = (choose("problem", name, held.problems, PROBLEM_ALIASES) for name in _items(problems))
        self.problems = list(dict.fromkeys(named)) or held.problems
        self.taus = sorted({_tau(text, held.taus) for text in _items(taus)}) or held.taus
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

    def problem(self, name: Any) -> Problem:
        """A built-in problem, with the study's number of variables if it allows a choice."""
        return get_problem(name, self.n_var if isinstance(name, str) and is_resizable(name) else None)

    def part(self, name: str = ".") -> store.Batch:
        """The content of the results folder, or of one of its subfolders."""
        if name not in self._parts:
            if not (files := store.read_folder(self.results / name)):
                raise store.StoreError(f"{self.results / name} holds no results; `make reproduce` computes them")
            self._parts[name] = store.merge(files)
        return self._parts[name]

    def scores(
        self, algorithms: Sequence[str], sequence: str, taus: Sequence[int] | None = None,
        problems: Sequence[str] | None = None, part: str | None = None, runs: int | None = None,
    ) -> pd.DataFrame:  # fmt: skip
        """The scores of a full grid, with the algorithms in the order given. A missing run is an error."""
        problems, taus, found = list(problems or self.problems), list(taus or self.taus), []
        runs = runs or (min(self.runs, FEW_RUNS) if part == "exact" else self.runs)
        for algorithm in algorithms:
            rows = pd.DataFrame(columns=store.SCHEMA.names)
            for folder in [part] if part else [".", "printed"]:
                if (held := self._runs_of(algorithm, folder)) is not None:
                    rows = held
                    self.read.append(Request(folder, algorithm, problems, sequence, list(map(int, taus)), runs))
                    break
            rows = rows[(rows.sequence == sequence) & rows.tau.isin(taus) & (rows.run <= runs)]
            found.append(rows[rows.problem.isin(problems)])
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
        return scores.take(np.lexsort(places)).reset_index(drop=True)

    def _runs_of(self, algorithm: str, folder: str) -> pd.DataFrame | None:
        if (algorithm, folder) not in self._files:
            path = self.results / folder / store.file_name(algorithm)
            if store.files_in(path.parent / "parts"):  # an unfinished study
                rows = self.part(folder).scores[self.part(folder).scores.algorithm == algorithm]
                self._files[algorithm, folder] = rows if len(rows) else None
            else:
                self._files[algorithm, folder] = store.read(path).scores if path.exists() else None
        return self._files[algorithm, folder]

    def stand_in(
        self, part: str, algorithms: Sequence[str], problems: list[str], sequence: str, taus: list[int]
    ) -> Any:
        """Scores to use where a subfolder lacks some of these runs. None if there are none."""
        return None


def is_resizable(problem: str) -> bool:
    """The benchmarks and their variants take any number of variables."""
    return bool(re.match(r"(F|WFG)\d", problem))


def _tau(text: str, held: list[int]) -> int:
    """A τ is a number, and not a name: 5.0 is 5, and 2.5 is not 25."""
    if not re.fullmatch(r"\d+(\.\d*)?", text) or float(text) not in held:
        raise ValueError(f"unknown tau {text!r}; choose from {', '.join(map(str, held))}")
    return int(float(text))


def _items(value: Any) -> list[str]:
    """A list from a list, or from text such as `F2,WFG4`, which is how make passes one."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else "" if value is None else str(value)
    return re.findall(r"[^\s,;]+", text)
