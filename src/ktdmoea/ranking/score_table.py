"""The table that papers print: mean (standard deviation) and a rank-sum mark, by problem and algorithm."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd

from ktdmoea.checks import choose
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.ranking.export import Bold, write_csv, write_fragment, write_latex
from ktdmoea.ranking.rank_sum import marked, rank_sum
from ktdmoea.ranking.scores import rank_study
from ktdmoea.ranking.statistics import PER_CHANGE, PER_RUN, STUDY_COLUMNS, block_means, noise


@dataclass(frozen=True)
class ScoreTable:
    cells: pd.DataFrame  # as text, with the totals in the last row
    tests: pd.DataFrame  # as numbers: a row per problem and algorithm
    caption: str

    def to_latex(self, path: str | Path, *, fragment: bool = False) -> None:
        """Write the table and its caption, as a whole document or as a `fragment` for a paper to input."""
        if fragment:
            write_fragment(self.cells, path, self.caption, labels=self.tests.columns.get_loc("algorithm"), references=1)
        else:
            write_latex(self.cells, path, self.caption)

    def to_csv(self, path: str | Path) -> None:
        """Write the numbers, with each mark in words."""
        write_csv(self.tests, path, digits=None)

    def __repr__(self) -> str:
        starred = self.cells.map(lambda cell: f"*{cell}" if isinstance(cell, Bold) else cell)
        return f"{self.caption.replace('in bold', 'starred')}\n{starred.to_string(index=False)}"

    def _repr_html_(self) -> str:
        cells = self.cells.map(lambda cell: f"<b>{cell}</b>" if isinstance(cell, Bold) else html.escape(cell))
        table = cells.rename(columns=html.escape).to_html(index=False, escape=False, border=0, classes="tex2jax_ignore")
        return table.replace(">", f'><caption style="text-align: left">{html.escape(self.caption)}</caption>', 1)


def score_table(
    scores: pd.DataFrame,
    metric: str | None = None,
    moment: str = "last",
    *,
    against: str | None = None,
    by: Sequence[str] = (),
    alpha: float = 0.05,
    tolerance: float = 0.0,
    better: str | None = None,
) -> ScoreTable:
    """A study's `scores` as a table for a paper, with a row per problem, sequence and tau. It has to_latex and to_csv.

    against: the algorithm that each other one is tested against; by default the best in `rank` with its usual blocks.
    by: further columns that split the rows, such as "n_obj". Within a row, a run counts as its mean over the changes.
    metric, moment, alpha, tolerance, better: as for `rank`.
    """
    if not isinstance(scores, pd.DataFrame) or not set(scores) >= STUDY_COLUMNS:
        raise ValueError(f"scores must be a study's, with the columns {', '.join(sorted(STUDY_COLUMNS))}")
    by = [*PER_RUN, *([by] if isinstance(by, str) else by)]
    ranking = rank_study(scores, metric, moment, PER_CHANGE, alpha, tolerance, better)
    per_run, higher = _without_noise(block_means(scores, ranking.metric, moment, by)), ranking.higher_is_better
    if not against:  # of equal ranks, the first by name, so that the order of the rows does not matter
        against = ranking.mean_ranks.sort_index().idxmin()
    against = choose("algorithm", against, per_run.columns, ALGORITHM_ALIASES)
    tests = rank_sum(per_run[[*per_run.columns.drop(against), against]], against, higher, alpha, tolerance)
    runs = per_run.groupby([name for name in per_run.index.names if name != "run"]).count()
    counts = " or ".join(map(str, np.unique(runs)))
    caption = (
        f"{ranking.metric} at the {moment} generation, averaged over the changes; {'higher' if higher else 'lower'} is "
        f"better. Mean (standard deviation) of {counts} runs. The best mean, and any that rounds "
        f"to the same, is in bold. {against} is better than (+), worse than (-) or not significantly different from "
        f"(=) the marked algorithm, by Wilcoxon's rank-sum test at {alpha:g}. The last row counts the marks."
    )
    needed = next(n for n in count(1) if 2 / math.comb(2 * n, n) < alpha)  # the least p that n runs each can give
    pairs = [(row[against], other) for _, row in runs.drop_duplicates().iterrows() for other in row.drop(against)]
    if any(2 / math.comb(a + b, a) >= alpha for a, b in pairs):
        caption += f" Too few runs: a + or - needs at least {needed}."
    if ranking.budgets:
        caption += f" {ranking.budgets}"
    digits = None if tests["mean"].abs().between(0.01, 1e4).all() else ".4e"
    cells = marked(tests, against, digits, higher_is_better=higher)
    return ScoreTable(cells, tests.rename(columns={"reference is": f"{against} is"}), caption)


def _without_noise(table: pd.DataFrame) -> pd.DataFrame:
    """Scores that differ only by floating-point rounding become equal, so that the test ties them as `rank` does."""
    values = np.unique(table.to_numpy()[np.isfinite(table)])
    repeats_the_last = np.diff(values) <= noise(np.abs(values[:-1]))
    kept = np.delete(values, 1 + np.flatnonzero(repeats_the_last))
    return table.map(lambda score: kept[kept.searchsorted(score, "right") - 1] if math.isfinite(score) else score)
