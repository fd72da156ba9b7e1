"""Blocks, Friedman and Nemenyi tests, and Wilcoxon marks. Rank 1 is the best, for every metric."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

from ktdmoea.checks import choose

PER_CHANGE = ("problem", "sequence", "tau", "change")  # the paper's main comparison: means over the runs
PER_RUN = ("problem", "sequence", "tau", "run")  # its ablations, jumps and θ study: means over the changes
PER_PROBLEM = ("problem",)
HIGHER_IS_BETTER = {"HV": True, "GD": False, "MS": True}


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

    @property
    def kendall_w(self) -> float:
        """The effect size: 0 if the blocks do not agree on an order at all, 1 if they agree in full."""
        return self.statistic / (len(self.table) * (len(self.mean_ranks) - 1))

    def relation(self, a: str, b: str) -> int:
        """1 if a is significantly better than b, -1 if it is significantly worse, and otherwise 0."""
        lead = self.mean_ranks[b] - self.mean_ranks[a]
        return int(np.sign(lead)) if self.p_value < self.alpha and abs(lead) > self.critical_difference else 0

    def effect(self, a: str, b: str) -> tuple[float, float]:
        """The share of blocks in which a beats b (ties count half), and the median of a - b."""
        gap = self.table[a] - self.table[b]
        return float((np.sign(gap if self.higher_is_better else -gap).mean() + 1) / 2), float(gap.median())

    def nemenyi(self) -> pd.DataFrame:
        """The p-value of each pair."""
        import scikit_posthocs  # slow to import

        p = scikit_posthocs.posthoc_nemenyi_friedman(self.table.to_numpy())
        return pd.DataFrame(p.to_numpy(), self.table.columns, self.table.columns)

    def summary(self) -> pd.DataFrame:
        """Each algorithm against the best one."""
        best = self.mean_ranks.index[0]
        rows = {
            name: {
                "mean rank": mean_rank,
                "against the best": "best" if name == best else "worse" if self.relation(best, name) else "tied",
                "blocks won against it": np.nan if name == best else self.effect(name, best)[0],
                "median gap to it": np.nan if name == best else self.effect(name, best)[1],
            }
            for name, mean_rank in self.mean_ranks.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("algorithm")

    def __str__(self) -> str:
        return (
            f"{len(self.table)} blocks; {'higher' if self.higher_is_better else 'lower'} is better; rank 1 is best\n"
            f"Friedman p {format_p(self.p_value, '= ')}, Kendall's W = {self.kendall_w:.2f}, "
            f"Nemenyi critical difference = {self.critical_difference:.3f} at {self.alpha:g}\n"
            + self.summary().to_string(float_format="{:.3g}".format, na_rep="")
        )


def format_p(p: float, equals: str = "") -> str:
    return "< 1e-300" if p < 1e-300 else f"{equals}{p:.2g}"


def friedman(table: pd.DataFrame, higher_is_better: bool = True, alpha: float = 0.05) -> Ranking:
    """Rank the columns of a complete table."""
    n, k = table.shape
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")
    if k < 2 or n < 1:
        raise ValueError(f"ranking needs at least two algorithms and one block; found {k} and {n}")
    require_complete(table)
    ranks = table.rank(axis=1, ascending=not higher_is_better)
    # With ties, as in scipy's friedmanchisquare, which however refuses two algorithms.
    centred = ranks.to_numpy() - (k + 1) / 2
    statistic = (k - 1) * (centred.sum(axis=0) ** 2).sum() / ((centred**2).sum() or 1)
    difference = _studentised_range(k, alpha) * np.sqrt(k * (k + 1) / (12 * n))
    mean_ranks = ranks.mean().sort_values(kind="stable")
    return Ranking(table, higher_is_better, alpha, mean_ranks, statistic, stats.chi2.sf(statistic, k - 1), difference)


def rank(
    scores: pd.DataFrame,
    metric: str = "HV",
    moment: str = "last",
    *,
    by: Sequence[str] = PER_CHANGE,
    alpha: float = 0.05,
) -> Ranking:
    """Rank the algorithms in tidy scores. A block is the mean for one combination of the `by` columns."""
    metric = choose("metric", metric, [name for name in HIGHER_IS_BETTER if name in scores])
    return friedman(blocks(scores, metric, moment, by), HIGHER_IS_BETTER[metric], alpha)


def blocks(scores: pd.DataFrame, metric: str, moment: str, by: Sequence[str]) -> pd.DataFrame:
    """A row per block and a column per algorithm. Every algorithm must have every run."""
    scores = scores[scores.moment == choose("moment", moment, ["first", "last"])]
    cell = ["problem", "sequence", "tau", "run", "change"]
    if scores.duplicated([*cell, "algorithm"]).any():
        raise ValueError("scores hold the same run twice; drop the duplicates")
    table = scores.pivot(index=cell, columns="algorithm", values=metric)[list(scores.algorithm.unique())]
    require_complete(table)
    return table.groupby(list(by)).mean()


def require_complete(table: pd.DataFrame) -> None:
    missing = np.argwhere(~np.isfinite(table.to_numpy(dtype=float)))
    if len(missing):
        row, column = missing[0]
        labels = table.index[row] if table.index.nlevels > 1 else [table.index[row]]
        place = ", ".join(f"{name or 'row'} {label}" for name, label in zip(table.index.names, labels, strict=True))
        raise ValueError(
            f"the table is incomplete: {table.columns[column]} has no finite value for {place} "
            f"({len(missing)} missing in all); supply them, or leave out that algorithm or block"
        )


def rank_sum(per_run: pd.DataFrame, reference: str, higher_is_better: bool, alpha: float) -> pd.DataFrame:
    """The supplement's tables: mean, standard deviation, and how `reference` fares by Wilcoxon's rank-sum test.

    `per_run` has a column per algorithm, and `run` as one level of its index.
    """
    rows, cell = [], [name for name in per_run.index.names if name != "run"]
    for labels, runs in per_run.groupby(cell, sort=False):
        z, p = stats.ranksums(runs[[reference]].to_numpy(), runs.to_numpy())
        outcome = np.where(p >= alpha, "same", np.where((z > 0) == higher_is_better, "better", "worse"))
        columns = {"algorithm": runs.columns, "mean": runs.mean().to_numpy(), "std": runs.std().to_numpy()}
        rows.append(pd.DataFrame(dict(zip(cell, labels, strict=True)) | columns | {"p": p, "reference is": outcome}))
    return pd.concat(rows, ignore_index=True)


@cache
def _studentised_range(k: int, alpha: float) -> float:
    return float(stats.studentized_range.ppf(1 - alpha, k, np.inf))
