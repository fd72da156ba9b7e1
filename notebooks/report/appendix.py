"""What every notebook starts from: the stored study, the reader's parameters, and a place for figures."""

import json
import os
import re
import sys
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea import style
from ktdmoea.algorithms.solver import Solver
from ktdmoea.checks import choose, whole
from ktdmoea.names import PROBLEM_ALIASES
from ktdmoea.problems.benchmarks import BENCHMARKS
from ktdmoea.ranking import tables
from ktdmoea.source import DIGEST
from ktdmoea.study import store
from ktdmoea.study.fingerprint import entry
from ktdmoea.study.plan import Study
from ktdmoea.study.signatures import edit_of, recorded_parts
from ktdmoea.study.verify import edited_since

from .picture import Picture
from .sentences import Prose, listing
from .studies.named import FEW_RUNS

# Scores this close are tied. It is the size of HV's error above five objectives, and a tenth of the last
# digit that the published tables show of a score near 1.
TOLERANCE = 1e-4
# The subfolders that the studies "diagnostics", "probes" and "matched" fill, and the measure of each
OPTIONAL = {
    "coverage": "last change",
    "switches": "response",
    "generations": "generations",
    "exact": "exact GD",
    "seconds": "seconds",
    "journal": "scores",
    "probes": "scores",
    "matched": "scores and sweep",
}
CHECKOUT = Path(__file__).resolve().parents[2]
EXTENT = "extent.json"  # in a folder that holds only what one notebook reads, and so does not show the study's size


class Extent(NamedTuple):
    """The size of a study."""

    problems: list[str]
    taus: list[int]
    runs: int
    pop_size: int
    warmup: int


class FalseStatement(AssertionError):
    """A notebook says something that the stored study does not bear out."""


class Appendix:
    """The study in `results`, cut to some problems, τ and runs (default: all that it holds).

    Live experiments use the study's population size and warm-up, with seeds from `seed` on. If `results`
    lacks a diagnostic or a probe, a few runs of it are computed into `figures`/live. They give no verdict.
    Without `figures`, the stored study with unedited code writes to figures/, and anything else to trial/figures/.
    """

    def __init__(
        self, results: str | Path = "results", figures: str | Path | None = None, problems: Any = None,
        taus: Any = None, runs: Any = None, seed: Any = 1, alpha: Any = 0.05,
    ) -> None:  # fmt: skip
        self.results = _from_notebooks(results)
        if not self.results.is_dir():
            raise ValueError(f"results is {self.results}, which is no folder when seen from {Path.cwd()}")
        self.live: set[str] = set()  # the parts that live runs stand in for
        self.edited: set[str] = set()  # the algorithms and problems whose stored runs are from other code
        self.from_edits: set[str] = set()  # those whose runs were computed after an edit
        self.untested: dict[str, set[int]] = {}  # the numbers of claims, by the reason
        self.untrue: list[str] = []  # the notebook's statements that these parameters do not bear out
        self.seed, self.alpha = whole("seed", seed, 0), alpha
        if not isinstance(alpha, float) or not 0 < alpha < 1:
            raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}")
        self._parts: dict[str, store.Batch] = {}
        self._warm: dict[tuple[Any, ...], Solver] = {}
        self._files: dict[tuple[str, str], pd.DataFrame | None] = {}
        self.cache: dict[Any, Any] = {}  # for what several cells of a notebook need

        held = self._held()
        self.pop_size, self.warmup = held.pop_size, held.warmup
        named = (choose("problem", name, held.problems, PROBLEM_ALIASES) for name in _items(problems))
        self.problems = list(dict.fromkeys(named)) or held.problems
        periods = [str(tau) for tau in held.taus]
        self.taus = sorted({int(choose("tau", tau, periods)) for tau in _items(taus) or periods})
        self.runs = whole("runs", held.runs if runs in (None, "") else runs, 1, held.runs)
        usual = CHECKOUT / "results", held, 1, 0.05
        as_stored = (self.results.resolve(), self.extent, self.seed, self.alpha) == usual
        if as_stored and not figures and not _by_make():  # pictures of edited code must not replace the committed ones
            self.edited = {entry(part) for part in recorded_parts() if edit_of(part)}
            as_stored = not self.edited
        self.figures = _from_notebooks(figures) if figures else _usual_figures(as_stored)
        self.is_stored_study = as_stored and self.figures.resolve() == CHECKOUT / "figures"
        if not self.is_stored_study and not _by_make():
            _notify(
                f"**The opening above, and the text between the cells, are about the stored study.** This run has "
                f"{self}. Its own answer is in the last section, and its figures go to `{self.figures}`."
            )
        if self.edited:
            _notify(_from_before(self.edited))
        if (CHECKOUT / "Makefile").exists() and (_home() / "Makefile").exists() and not CHECKOUT.samefile(_home()):
            _notify(f"**This kernel runs the code in `{CHECKOUT}`,** and not this checkout's; `make setup` mends that.")

    @property
    def extent(self) -> Extent:
        return Extent(self.problems, self.taus, self.runs, self.pop_size, self.warmup)

    def _held(self) -> Extent:
        if (self.results / EXTENT).exists():
            return Extent(**json.loads((self.results / EXTENT).read_text("utf-8"))["extent"])
        # The largest file has all problems, τ and runs. The others are read when they are needed.
        largest = max(store.files_in(self.results), key=lambda path: path.stat().st_size, default=None)
        scores, settings, *_ = store.read(largest) if largest else self.part()
        problems = [name for name in BENCHMARKS if f"problem {name}" in settings]
        taus = sorted(scores.tau.unique().tolist())
        return Extent(problems, taus, int(scores.run.max()), settings["pop_size"], settings["warmup"])

    def __repr__(self) -> str:
        return (
            f"{len(self.problems)} problems, {self.runs} runs, τ = {', '.join(map(str, self.taus))}, "
            f"N = {self.pop_size}, {self.warmup} warm-up generations, significance level {self.alpha:g}"
        )

    def check(self, statement: str, holds: Any) -> None:
        """Guard a sentence. On the stored study a false one is an error; otherwise `answer` lists it."""
        if not holds:
            if self.is_stored_study:
                raise FalseStatement(statement)
            self.untrue.append(statement)

    def answer(self, text: str) -> Prose:
        """A notebook's opening, with a warning above it if it cannot be trusted under these parameters."""
        warnings = []
        if not self.is_stored_study:
            warnings.append(f"This run has {self}. The sentences were written for the stored study.")
        if self.edited:
            warnings.append(_from_before(self.edited))
        if self.from_edits:
            warnings.append(f"**These runs are of edited code:** {listing(sorted(self.from_edits))}.")
        if self.live:
            lacking = f"The results lack runs in {', '.join(sorted(self.live))}, so a few live runs stand in."
            warnings.append(f"**{lacking}** They give no verdict; `make reproduce` computes all that is needed.")
        for reason, numbers in self.untested.items():
            warnings.append(f"**Not tested,** since {reason}: claim {listing(sorted(numbers))}.")
        if self.untrue:
            warnings.append("**These statements no longer hold, or cannot be tested:**")
            warnings.append("\n> ".join(f"- {statement}" for statement in dict.fromkeys(self.untrue)))
        quoted = "\n>\n".join(f"> {warning}" for warning in warnings)
        return Prose(f"{quoted}\n\n{text.strip()}")

    def lacks(self, part: str) -> bool:
        """Whether a subfolder of the results is absent, or has turned out to be incomplete."""
        return part in self.live or not any((self.results / part).rglob("*.parquet"))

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
                    request = [folder, algorithm, problems, sequence, list(map(int, taus)), runs]
                    _log("KTDMOEA_READ", json.dumps(request))
                    break
            rows = rows[(rows.sequence == sequence) & rows.tau.isin(taus) & (rows.run <= runs)]
            found.append(rows[rows.problem.isin(problems)])
        scores = pd.concat(found, ignore_index=True)
        one_change = scores[scores.change == scores.change.max()]
        present = set(one_change[store.KEY].drop_duplicates().itertuples(index=False, name=None))
        missing = [
            key for key in product(algorithms, problems, [sequence], taus, range(1, runs + 1)) if key not in present
        ]
        if missing and part in OPTIONAL:
            scores = self._live(Study(algorithms, problems, [sequence], taus, measure=OPTIONAL[part]), part)
        elif missing:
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
                self._files[algorithm, folder] = self._read(path) if path.exists() else None
        return self._files[algorithm, folder]

    def _read(self, path: Path) -> pd.DataFrame:
        batch = store.read(path)
        self.from_edits |= {
            name for name, part in batch.settings.items() if isinstance(part, dict) and "edited" in part
        }
        if not _by_make() and (edited := edited_since([batch]) - self.edited):  # make looks for edits before it starts
            self.edited |= edited
            _notify(_from_before(edited))
        return batch.scores

    def _live(self, study: Study, part: str) -> pd.DataFrame:
        from ktdmoea.study.runner import run_study

        study.runs = 1 if part == "matched" else min(self.runs, FEW_RUNS)  # one run of that study takes minutes
        study.pop_size, study.warmup = self.pop_size, self.warmup
        if part not in self.live:
            note = f"{self.results / part} lacks some runs; using {study.runs} live ones in their place"
            print(note, file=sys.stderr)
            self.live.add(part)
        if (key := (part, repr(study))) not in self.cache:
            folder = self.figures / "live" / f"{part}-{self.pop_size}-{self.warmup}-{DIGEST}"
            self.cache[key] = run_study(study, folder, jobs=1, progress=False)
        return self.cache[key]

    def seeds(self, count: int) -> range:
        """Seeds for a live experiment: `count` of them, or fewer if the study has fewer runs."""
        return range(self.seed, self.seed + min(count, self.runs))

    def solver(self, algorithm: Any, problem: Any, n_obj: int, seed: int | None = None) -> Solver:
        """A solver just after its warm-up, which is computed once per optimiser."""
        fresh = Solver(algorithm, problem, n_obj, self.seed if seed is None else seed, self.pop_size)
        key = (fresh.algorithm.optimiser, fresh.problem.name, n_obj, self.seed if seed is None else seed)
        if key not in self._warm:
            fresh.step(self.warmup)
            self._warm[key] = fresh
        return self._warm[key].fork(fresh.algorithm)

    def show(self, figure: Figure, name: str, caption: str = "", finding: str = "", tests: str = "") -> Picture:
        """Write a figure as PDF and PNG, and return it for display with its caption, which is plain text.

        `caption` says what is drawn. `finding` says what the stored study shows, so any other run leaves it out.
        """
        style.save(figure, self.path(f"{name}.pdf"), png := self.path(f"{name}.png"))
        return Picture(png, " ".join([caption, finding if self.is_stored_study else "", tests]))

    def write_table(self, name: str, caption: str, data: pd.DataFrame, shown: pd.DataFrame | None = None) -> None:
        """Write `data` as CSV, and `shown` (default: the same) as LaTeX."""
        tables.write_csv(data, self.path(f"tables/{name}.csv"))
        tables.write_latex(data if shown is None else shown, self.path(f"tables/{name}.tex"), caption)

    def path(self, name: str) -> Path:
        """Where to write a file among the figures."""
        path = self.figures / name
        path.parent.mkdir(parents=True, exist_ok=True)
        _log("KTDMOEA_WRITTEN", name)
        return path


def _log(variable: str, line: str) -> None:
    """This is how make learns what a notebook reads and writes."""
    if log := os.environ.get(variable):
        with open(log, "a", encoding="utf-8") as file:
            print(line, file=file)


def _by_make() -> bool:
    """Whether execute.py runs the notebook, and so will put this run's answer in place of the opening."""
    return "KTDMOEA_BY_MAKE" in os.environ


def _notify(text: str) -> None:
    """As the output of the cell that is running. Outside a notebook, on standard error."""
    if (ipython := sys.modules.get("IPython")) and ipython.get_ipython():
        ipython.display.display(Prose(f"> {text}"))
    else:
        print(text.replace("**", ""), file=sys.stderr)


def _from_before(edited: set[str]) -> str:
    return (
        f"**The code of {listing(sorted(edited))} has been edited since these runs were stored.** "
        "`make rerun` shows what the edit changes."
    )


def _home() -> Path:
    """Jupyter starts a notebook in its own folder, and papermill wherever it is called."""
    return Path("..") if Path.cwd().name == "notebooks" else Path()


def _usual_figures(as_stored: bool) -> Path:
    is_checkout = (_home() / "notebooks").is_dir()
    return _home() / ("trial/figures" if is_checkout and not as_stored else "figures")


def _from_notebooks(folder: str | Path) -> Path:
    """The notebooks' defaults are relative to their own folder, but papermill may be started one level up."""
    is_default = str(folder) in ("../results", "../figures")
    return Path(Path(folder).name) if is_default and Path("notebooks").is_dir() else Path(folder)


def _items(value: Any) -> list[str]:
    """A list from a list, or from text such as `F2,WFG4`, which is how make passes one."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else "" if value is None else str(value)
    return re.findall(r"[^\s,;]+", text)
