"""Blocks, and Friedman's and Nemenyi's tests. Rank 1 is the best, for every metric."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from ktdmoea.checks import choose
from ktdmoea.ranking.runs import first_gap, lost_run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PER_CHANGE = ("problem", "sequence", "tau", "change")  # the paper's main comparison: means over the runs
PER_RUN = ("problem", "sequence", "tau", "run")  # its ablations, jumps and θ study: means over the changes
SCORE_KEY = ["problem", "sequence", "tau", "run", "change"]  # what tells one algorithm's scores at a moment apart
STUDY_COLUMNS = {*SCORE_KEY, "algorithm", "moment"}
HIGHER_IS_BETTER = {"HV": True, "GD": False, "MS": True}
LEAST_P = 1e-300  # a smaller p-value is given as this bound
TOO_FEW = (
    "Too few blocks for any gap to be significant. Add problems or runs, or make each run a block:\n"
    'by=["problem", "run"] in Python, --blocks run for a folder, or --block-columns problem,run for a file.\n'
)


@dataclass(frozen=True)
class Ranking:
    """A Friedman test with Nemenyi's critical difference."""

    table: pd.DataFrame  # a row per block, a column per algorithm
    higher_is_better: bool
    alpha: float
    mean_ranks: pd.Series  # best first
    statistic: float
    p_value: float
    critical_difference: float
    tolerance: float = 0.0  # scores this close count as tied
    metric: str = ""
    budgets: str = ""  # what the algorithms of a study spent, if that clearly differs

    @property
    def too_few_blocks(self) -> bool:
        """Whether no gap would be significant even if all blocks agreed on the order."""
        widest = len(self.mean_ranks) - 1
        return widest <= self.critical_difference or special.chdtrc(widest, widest * len(self.table)) >= self.alpha

    @property
    def kendall_w(self) -> float:
        """The effect size: 0 if the blocks do not agree on an order at all, 1 if they agree in full."""
        return self.statistic / (len(self.table) * (len(self.mean_ranks) - 1))

    @property
    def test(self) -> str:
        """The test's numbers, as a diagram's title has them."""
        text = f"p {format_p(self.p_value, '= ')}, W = {self.kendall_w:.2f}, CD = {self.critical_difference:.2f}"
        text += f", {len(self.table)} blocks"
        return f"{text}\n(too few for any significant gap)" if self.too_few_blocks else text

    def relation(self, a: str, b: str) -> int:
        """1 if a is significantly better than b, -1 if it is significantly worse, and otherwise 0."""
        lead = self.mean_ranks[b] - self.mean_ranks[a]
        return int(np.sign(lead)) if self.p_value < self.alpha and abs(lead) > self.critical_difference else 0

    def effect(self, a: str, b: str) -> tuple[float, float]:
        """The share of blocks in which a beats b (ties count half), and the median of a - b."""
        gap = self.table[a] - self.table[b]
        ranks = block_ranks(self.table[[a, b]], self.higher_is_better, self.tolerance)
        return float(2 - ranks[a].mean()), float(gap.median())

    def nemenyi(self) -> pd.DataFrame:
        """The p-value of each pair."""
        # scikit-posthocs ranks anew, so it cannot take a tolerance that ties a with b and b with c, but not a with c.
        from scipy.stats import studentized_range  # slow to import

        n, k = self.table.shape
        means = self.mean_ranks[self.table.columns].to_numpy()
        q = np.abs(means[:, None] - means) / np.sqrt(k * (k + 1) / (12 * n))
        # scipy takes 1 - cdf, which rounds to 0. So far out, Bonferroni's upper bound is close to the p-value.
        bound = k * (k - 1) / 2 * special.erfc(q / 2)
        p = np.where(bound < 1e-10, np.maximum(bound, LEAST_P), studentized_range.sf(q, k, np.inf))
        return pd.DataFrame(p, self.table.columns, self.table.columns)

    def summary(self) -> pd.DataFrame:
        """Each algorithm against the best one."""
        best, *others = self.mean_ranks.index
        level = "too few blocks" if self.too_few_blocks else "tied"
        table = self.mean_ranks.rename_axis("algorithm").to_frame("mean rank")
        table["against the best"] = ["best", *("worse" if self.relation(best, name) else level for name in others)]
        effects = [self.effect(name, best) for name in others]
        table[["blocks won against it", "median gap to it"]] = [(np.nan, np.nan), *effects]
        return table

    def plot(self, title: str | None = None) -> "Figure":
        """The diagram of mean ranks, as pyplot's current figure. Its `title` is by default the metric."""
        from ktdmoea.ranking.diagram import rank_figure  # slow to import
        from ktdmoea.style import to_pyplot

        return to_pyplot(rank_figure({self.metric if title is None else title: self}))

    def __str__(self) -> str:
        return (
            f"{len(self.table)} blocks; {'higher' if self.higher_is_better else 'lower'} is better; rank 1 is best\n"
            f"Friedman p {format_p(self.p_value, '= ')}, Kendall's W = {self.kendall_w:.2f}, "
            f"Nemenyi critical difference = {self.critical_difference:.3f} at {self.alpha:g}\n"
            + (TOO_FEW if self.too_few_blocks else "")
            + self.summary().to_string(float_format="{:.3g}".format, na_rep="")
            + (f"\nnote: {self.budgets}" if self.budgets else "")
        )


def format_p(p: float, equals: str = "") -> str:
    return f"< {LEAST_P}" if p < LEAST_P else f"{equals}{p:.2g}"


def noise(size: np.ndarray) -> np.ndarray:
    """How far rounding may move a score: by 1e-14 of its size, but beside a large penalty only by its last two bits."""
    return np.minimum(1e-14 * size, np.maximum(1e-6, 4 * np.finfo(float).eps * size))


def block_ranks(table: pd.DataFrame, higher_is_better: bool = True, tolerance: float = 0.0) -> pd.DataFrame:
    """Ranks within each row: 1, plus 1 for each better score, plus a half for each other one within the tolerance."""
    values = table.to_numpy(dtype=float)
    values = np.nan_to_num(values if higher_is_better else -values, nan=np.nan)  # so that infinite scores can tie
    ranks = np.full(values.shape, (values.shape[1] + 1) / 2)
    for other in values.T[:, :, None]:
        tied = np.abs(other - values) <= tolerance + noise(np.maximum(np.abs(other), np.abs(values)))
        ranks += np.where(tied, 0, np.sign(other - values) / 2)
    return pd.DataFrame(ranks, table.index, table.columns)


def friedman(
    table: pd.DataFrame, higher_is_better: bool = True, alpha: float = 0.05, tolerance: float = 0.0
) -> Ranking:
    """Rank the columns of a complete table. Scores that differ by `tolerance` or less are tied."""
    n, k = table.shape
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")
    if not isinstance(tolerance, numbers.Real) or not 0 <= tolerance < np.inf:
        raise ValueError(f"tolerance must be a finite number of at least 0, not {tolerance!r}")
    if k < 2 or n < 1:
        raise ValueError(f"ranking needs at least two algorithms and one block; found {k} and {n}")
    if gap := first_gap(table.isna()):
        raise ValueError(f"{gap}; supply it, or leave out that algorithm or block")
    if higher_is_better and (infinite := table.eq(np.inf).any()).any():
        raise ValueError(
            f"{infinite.idxmax()} has a score of Inf, and higher is better; "
            "write -Inf for a failure, or a large number for a perfect score"
        )
    ranks = block_ranks(table, higher_is_better, tolerance)
    # With ties, as in scipy's friedmanchisquare, which however refuses two algorithms.
    centred = ranks.to_numpy() - (k + 1) / 2
    statistic = (k - 1) * (centred.sum(axis=0) ** 2).sum() / ((centred**2).sum() or 1)
    difference = _studentised_range(k, alpha) * np.sqrt(k * (k + 1) / (12 * n))
    mean_ranks = ranks.mean().sort_values(kind="stable")
    p_value = special.chdtrc(k - 1, statistic)
    return Ranking(table, higher_is_better, alpha, mean_ranks, statistic, p_value, difference, tolerance)


def blocks(scores: pd.DataFrame, metric: str, moment: str, by: Sequence[str]) -> pd.DataFrame:
    """A row per block and a column per algorithm. If `by` has the runs, only those that all algorithms have count."""
    return block_means(scores, metric, moment, by).dropna()


def block_means(scores: pd.DataFrame, metric: str, moment: str, by: Sequence[str]) -> pd.DataFrame:
    """The same with every run. An algorithm may have fewer runs than another throughout, but may not have lost any."""
    moment = choose("moment", moment, ["first", "last"])
    held = [str(name) for name in scores.moment.unique()]
    if held and moment not in held:
        raise ValueError(f"no score is from the moment {moment!r}; the study's measure recorded {', '.join(held)}")
    scores = scores[scores.moment == moment]
    if scores.duplicated([*SCORE_KEY, "algorithm"]).any():
        raise ValueError("scores hold the same run twice; drop the duplicates")
    columns = scores.columns.drop("algorithm")
    named = list(dict.fromkeys(choose("column for by", name, columns) for name in by if isinstance(name, str)))
    groupers = [grouper for grouper in by if not isinstance(grouper, str)]
    key = list(dict.fromkeys([*SCORE_KEY, *named]))
    scores = scores.astype({metric: float} | dict.fromkeys(scores.select_dtypes("category"), object))
    table = scores.pivot(index=key, columns="algorithm", values=metric)[list(scores.algorithm.unique())]
    lost = first_gap(table.isna()) if scores[metric].isna().any() else lost_run(table, ["run"])
    if lost:
        raise ValueError(f"{lost}; complete the study, or leave out that algorithm or problem")
    return table.groupby([*named, *groupers], dropna=False).mean()


@cache
def _studentised_range(k: int, alpha: float) -> float:
    from scipy.stats import studentized_range  # slow to import

    return float(studentized_range.ppf(1 - alpha, k, np.inf))
