"""What every notebook starts from: the stored study, the reader's parameters, and a place for figures."""

import io
import os
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.algorithms.solver import Solver
from ktdmoea.checks import choose, whole
from ktdmoea.problems.benchmarks import BENCHMARKS
from ktdmoea.problems.table import ALIASES
from ktdmoea.report import style, tables
from ktdmoea.study import store


class Picture:
    """A figure as a notebook shows it: smaller than the files, which are for print."""

    @style.styled()
    def __init__(self, figure: Figure, name: str) -> None:
        self.name, self.png = name, io.BytesIO()
        figure.savefig(self.png, format="png", dpi=100, bbox_inches="tight")

    def _repr_png_(self) -> bytes:
        return self.png.getvalue()

    def __repr__(self) -> str:
        return f"<figure {self.name}>"


class Appendix:
    """The study in `results`, cut to some problems, τ and runs (default: all that it holds).

    Live experiments use the study's population size and warm-up, with seeds from `seed` on.
    """

    def __init__(
        self, results: str | Path = "results", figures: str | Path = "figures", problems: Any = None,
        taus: Any = None, runs: Any = None, seed: Any = 1, alpha: Any = 0.05,
    ) -> None:  # fmt: skip
        self.results, self.figures = Path(results), Path(figures)
        self.seed, self.alpha = whole("seed", seed, 0), alpha
        if not isinstance(alpha, float) or not 0 < alpha < 1:
            raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}")
        self._parts: dict[str, store.Batch] = {}
        self._warm: dict[tuple[Any, ...], Solver] = {}
        settings, scores = self.part().settings, self.part().scores
        self.pop_size, self.warmup = settings["pop_size"], settings["warmup"]
        held = [name for name in BENCHMARKS if f"problem {name}" in settings]
        self.problems = list(dict.fromkeys(choose("problem", p, held, ALIASES) for p in _items(problems))) or held
        periods = [str(tau) for tau in sorted(scores.tau.unique())]
        self.taus = sorted({int(choose("tau", tau, periods)) for tau in _items(taus) or periods})
        self.runs = whole("runs", scores.run.max() if runs in (None, "") else runs, 1, scores.run.max())

    def __repr__(self) -> str:
        return (
            f"{len(self.problems)} problems, {self.runs} runs, τ = {', '.join(map(str, self.taus))}, "
            f"N = {self.pop_size}, {self.warmup} warm-up generations, significance level {self.alpha:g}"
        )

    def part(self, name: str = ".") -> store.Batch:
        """The content of the results folder, or of one of its subfolders."""
        if name not in self._parts:
            if not (files := store.read_folder(self.results / name)):
                raise store.StoreError(f"{self.results / name} holds no results; `make reproduce` computes them")
            self._parts[name] = store.merge(files)
        return self._parts[name]

    def scores(
        self, algorithms: Sequence[str], sequence: str, taus: Sequence[int] | None = None,
        problems: Sequence[str] | None = None, part: str | None = None,
    ) -> pd.DataFrame:  # fmt: skip
        """The scores of a full grid, with the algorithms in the order given. A missing run is an error."""
        scores = self._paper if part is None else self.part(part).scores
        wanted = product(algorithms, problems or self.problems, [sequence], taus or self.taus, range(1, self.runs + 1))
        near = scores[scores.algorithm.isin(algorithms) & (scores.sequence == sequence)]
        found = pd.DataFrame(wanted, columns=store.KEY).merge(near, how="left")
        if len(missing := found[found.change.isna()]):
            first = ", ".join(f"{name} {value}" for name, value in missing.iloc[0][store.KEY].items())
            raise ValueError(f"the results are incomplete: {len(missing)} runs are missing, the first being {first}")
        return found

    @cached_property
    def _paper(self) -> pd.DataFrame:
        return pd.concat([self.part().scores, self.part("printed").scores], ignore_index=True)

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

    def show(self, figure: Figure, name: str) -> Picture:
        """Write a figure as PDF and PNG, and return it for display."""
        for suffix in ("pdf", "png"):
            style.save(figure, self._path(f"{name}.{suffix}"))
        return Picture(figure, name)

    def write_table(self, name: str, caption: str, data: pd.DataFrame, shown: pd.DataFrame | None = None) -> None:
        """Write `data` as CSV, and `shown` (default: the same) as LaTeX."""
        tables.write_csv(data, self._path(f"tables/{name}.csv"))
        tables.write_latex(data if shown is None else shown, self._path(f"tables/{name}.tex"), caption)

    def _path(self, name: str) -> Path:
        path = self.figures / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if log := os.environ.get("KTDMOEA_WRITTEN"):  # tells make what this notebook writes
            with open(log, "a", encoding="utf-8") as file:
                print(name, file=file)
        return path


def _items(value: Any) -> list[str]:
    """A list from a list, or from text such as `F2,WFG4`, which is how make passes one."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else "" if value is None else str(value)
    return re.findall(r"[^\s,;]+", text)
