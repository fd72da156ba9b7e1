"""What every notebook starts from: its `Runs`, a record of what it finds, and a place for its figures."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea import style
from ktdmoea.algorithms.solver import Solver
from ktdmoea.checks import whole
from ktdmoea.ranking import export

from . import live
from .picture import Picture
from .running import opening
from .running.checkout import CHECKOUT, contents, home, is_committed
from .running.outcome import BORROW, FILE, NO_PROSE, Outcome
from .running.verified import doubt
from .runs import PAPERS_TAU, Runs, whole_numbers
from .sentences import Prose, listing

# Scores this close are tied. It is the size of HV's error above five objectives, and a tenth of the last
# digit that the published tables show of a score near 1.
TOLERANCE = 1e-4
PAPERS_THETAS = [1, 2, 4]


class FalseStatement(AssertionError):
    """A notebook says something that the stored study does not bear out."""


class Appendix(Runs):
    """A notebook's parameters. Paths are relative to the working directory; None is the checkout's own folder.

    Only the stored study, with verified code, writes to a checkout's figures/. Any other run that is sent there
    writes to trial/figures/. Live experiments have the study's sizes, with seeds from `seed` on.
    """

    def __init__(
        self, results: str | Path | None = None, figures: str | Path | None = None, problems: Any = None,
        taus: Any = None, runs: Any = None, seed: Any = 1, alpha: Any = 0.05, thetas: Any = None,
    ) -> None:  # fmt: skip
        borrows = bool(os.environ.get(BORROW))
        super().__init__(Path(results or home() / "results").expanduser(), problems, taus, runs, borrows)
        self.seed, self.alpha = whole("seed", seed, 0), alpha
        if not isinstance(alpha, float) or not 0 < alpha < 1:
            raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}")
        self.outcome = Outcome(self.results.resolve(), self.extent, self.seed, alpha, self.read)
        self.thetas = whole_numbers("theta", thetas) or PAPERS_THETAS
        if self.thetas != PAPERS_THETAS:
            self.outcome.altered.append(f"θ = {listing(self.thetas)} (not {listing(PAPERS_THETAS)})")
        self.figures = Path(figures or home() / "figures").expanduser()
        self._warm: dict[tuple[Any, ...], Solver] = {}

        folders = self.results.resolve(), self.figures.resolve()
        as_stored = self.outcome.is_full_size and folders == (CHECKOUT / "results", CHECKOUT / "figures")
        edit = doubt(self.results) if as_stored else ""
        self.is_stored_study = self.outcome.is_stored_study = as_stored and not edit
        if is_committed(self.figures) and not self.is_stored_study:
            self.figures = folders[1].parent / "trial" / "figures"
        self.scratch = self.figures / "live"
        if self.is_stored_study or _is_executed():
            matplotlib.style.use("default")  # and not the reader's matplotlibrc
        if _is_executed():
            _shell().events.register("post_run_cell", lambda _: self.outcome.hand_over())
        elif not self.is_stored_study:
            self._warn(edit)

    def _warn(self, edit: str) -> None:
        """In Jupyter, or under bare papermill, the opening and the text between the cells stay as they are."""
        unlike = opening.UNLIKE if opening.published_differ(self.outcome) else ""
        _notify(
            f"**{opening.TRIAL_NOTICE}** This run has its own report in the last cell, "
            f"and its figures go to `{self.figures}`. {unlike}"
        )
        if edit:
            _notify(f"**The code no longer gives the stored runs.** {' '.join(edit.splitlines())}")
        if contents(home()) and not CHECKOUT.samefile(home()):
            _notify(
                f"**This kernel runs the code in `{Path(__file__).parent}`,** and not this checkout's, so any run is a "
                "trial. Give `make setup`, and start Jupyter with `.venv/bin/jupyter lab notebooks`."
            )

    def __repr__(self) -> str:
        return (
            f"{len(self.problems)} problems, {self.runs} runs, τ = {', '.join(map(str, self.taus))}, "
            f"N = {self.pop_size}, {self.warmup} warm-up generations, significance level {self.alpha:g}"
        )

    def speeds(self, algorithm: str, sequence: str) -> list[int]:
        taus = super().speeds(algorithm, sequence)
        if taus != [PAPERS_TAU]:
            self.outcome.altered.append(f"τ = {listing(taus)} (not {PAPERS_TAU})")
        return taus

    def lacks(self, part: str) -> bool:
        """Whether a subfolder of the results is absent, or has turned out to be incomplete."""
        if not any((self.results / part).rglob("*.parquet")):
            self._do_without(part)
        return part in self.outcome.lacking

    def stand_in(
        self, part: str, algorithms: Sequence[str], problems: list[str], sequence: str, taus: list[int]
    ) -> Any:
        if part not in live.MEASURE_OF:
            return None
        if part not in self.outcome.lacking:
            self._do_without(part)
            runs = live.number_of_runs(self, part)
            print(f"{self.results / part} lacks some runs; using {runs} live ones in their place", file=sys.stderr)
        return live.scores(self, self.scratch, part, tuple(algorithms), tuple(problems), sequence, tuple(taus))

    def _do_without(self, part: str) -> None:
        """Only a trial may."""
        if self.is_stored_study:
            raise ValueError(
                f"{self.results / part} lacks runs of the stored study; `git restore results` brings them back, "
                "and `make reproduce OUT=results` computes them"
            )
        self.outcome.lacking.add(part)

    def check(self, statement: str, holds: Any) -> None:
        """Guard a sentence. On the stored study a false one is an error; any other run records it for its report."""
        self.outcome.record(statement, bool(holds))
        if self.is_stored_study and not holds:
            raise FalseStatement(statement)

    def say(self, text: str) -> Prose | None:
        """Sentences that were written for the stored study. They show only where they fit."""
        return Prose(text) if self.outcome.fits_the_prose and not os.environ.get(NO_PROSE) else None

    def answer(self, text: str) -> Prose | None:
        """The end of a notebook's opening. A trial that is run by hand gets its report here."""
        if self.is_stored_study or _is_executed():
            return self.say(text)
        return Prose(f"{opening.report(self.outcome)}\n\n{text.strip() if self.say(text) else ''}")

    def seeds(self, count: int) -> range:
        """Seeds for a live experiment: `count` of them, or fewer if the study has fewer runs."""
        return range(self.seed, self.seed + min(count, self.runs))

    def solver(self, algorithm: Any, problem: Any, n_obj: int, seed: int | None = None) -> Solver:
        """A solver just after its warm-up, which is computed once per optimiser."""
        seed = self.seed if seed is None else seed
        fresh = Solver(algorithm, self.problem(problem), n_obj, seed, self.pop_size)
        if (key := (fresh.algorithm.optimiser, fresh.problem.name, n_obj, seed)) not in self._warm:
            fresh.step(self.warmup)
            self._warm[key] = fresh
        return self._warm[key].fork(fresh.algorithm)

    def show(self, figure: Figure, name: str, caption: str = "", finding: str = "", tests: str = "") -> Picture:
        """Write a figure as PDF and PNG, and return it for display with its caption, which is plain text.

        `caption` says what is drawn. `finding` says what the stored study shows, so it follows the rule of `say`.
        """
        style.save(figure, self.path(f"{name}.pdf"), png := self.path(f"{name}.png"))
        return Picture(png, " ".join([caption, finding if self.say(finding) else "", tests]))

    def write_table(self, name: str, caption: str, data: pd.DataFrame, shown: pd.DataFrame | None = None) -> None:
        """Write `data` as CSV, and `shown` (default: the same) as LaTeX."""
        export.write_csv(data, self.path(f"tables/{name}.csv"))
        export.write_latex(data if shown is None else shown, self.path(f"tables/{name}.tex"), caption)

    def path(self, name: str) -> Path:
        """Where to write a file among the figures."""
        path = self.figures / name
        path.parent.mkdir(parents=True, exist_ok=True)
        self.outcome.written.append(name)
        return path


def _shell() -> Any:
    """IPython's, if this is a notebook."""
    return (ipython := sys.modules.get("IPython")) and ipython.get_ipython()


def _is_executed() -> bool:
    """Whether execute.py or rerun.py runs the notebook, and so will write its opening."""
    return FILE in os.environ and bool(_shell())


def _notify(text: str) -> None:
    """As the output of the cell that is running. Outside a notebook, on standard error."""
    if _shell():
        sys.modules["IPython"].display.display(Prose(f"> {text}"))
    else:
        print(text.replace("**", ""), file=sys.stderr)
