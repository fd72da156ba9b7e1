"""Wilcoxon's rank-sum test on the runs of one problem, and the tables that it marks."""

from functools import lru_cache

import numpy as np
import pandas as pd
from scipy import stats

from ktdmoea.ranking.export import Bold

MARKS = {"better": "+", "worse": "-", "same": "="}
MOST_EXACT = 100  # values in both samples together; beyond that the normal approximation is good


@np.errstate(invalid="ignore")  # infinite scores have no spread
def rank_sum(
    per_run: pd.DataFrame, reference: str, higher_is_better: bool, alpha: float, tolerance: float = 0.0
) -> pd.DataFrame:
    """Mean, standard deviation, and how `reference` fares by Wilcoxon's rank-sum test.

    `per_run` has a column per algorithm, and `run` as one level of its index. NaN is a run that an algorithm does
    not have. A difference counts only if the means or the medians are more than `tolerance` apart.
    """
    cell = [name for name in per_run.index.names if name != "run"]
    own = per_run.columns.get_loc(reference)
    groups = per_run.groupby(cell, sort=False)
    sizes = groups.size()
    if sizes.nunique() > 1 or (len(sizes) > 1 and per_run.isna().any(axis=None)):
        tables = [rank_sum(group, reference, higher_is_better, alpha, tolerance) for _, group in groups]
        return pd.concat(tables, ignore_index=True)
    by_cell = per_run.to_numpy()[groups.ngroup().to_numpy().argsort(kind="stable")]
    runs = by_cell.reshape(len(sizes), -1, per_run.shape[1]).swapaxes(0, 1)  # run, cell, algorithm
    samples = [sample[~np.isnan(sample).all(axis=1)] for sample in np.moveaxis(runs, 2, 0)]
    side, p = np.stack([rank_sum_test(samples[own], sample) for sample in samples], axis=2)
    means = np.column_stack([sample.mean(axis=0) for sample in samples])
    medians = np.column_stack([np.median(sample, axis=0) for sample in samples])
    spreads = np.column_stack([s.std(axis=0, ddof=1) if len(s) > 1 else s[0] * np.nan for s in samples])
    apart = np.fmax(np.abs(means - means[:, [own]]), np.abs(medians - medians[:, [own]])) > tolerance
    outcomes = np.where((p < alpha) & apart, np.where((side > 0) == higher_is_better, "better", "worse"), "same")
    table = sizes.index.repeat(per_run.shape[1]).to_frame(index=False).assign(algorithm=list(per_run) * len(sizes))
    columns = {"mean": means, "std": spreads, "p": p, "reference is": outcomes}
    return table.assign(**{name: values.ravel() for name, values in columns.items()})


def rank_sum_test(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For samples along the first axis: whether a tends to be larger (1) or smaller (-1) than b, and the exact p."""
    pooled = np.concatenate([np.broadcast_to(a, (len(a), *b.shape[1:])), b])
    doubled = (2 * stats.rankdata(pooled, axis=0)).astype(int)  # ties share a rank, which may end in a half
    excess = doubled[: len(a)].sum(axis=0) - len(a) * (len(pooled) + 1)
    if len(pooled) > MOST_EXACT:
        return np.sign(excess), np.nan_to_num(stats.mannwhitneyu(a, b, method="asymptotic").pvalue, nan=1.0)
    p = np.empty(excess.shape)
    for cell in np.ndindex(p.shape):
        chances = _rank_sums(tuple(np.sort(doubled[:, *cell])), len(a))
        as_extreme = np.abs(np.arange(len(chances)) - len(a) * (len(pooled) + 1)) >= abs(excess[cell])
        p[cell] = chances[as_extreme].sum()
    return np.sign(excess), p


@lru_cache(maxsize=4096)
def _rank_sums(ranks: tuple[int, ...], size: int) -> np.ndarray:
    """The chance of each sum of `size` of these ranks, drawn at random.

    scipy's exact test ignores ties, and its permutation test is too slow for thousands of cells.
    """
    ways = np.zeros((size + 1, sum(ranks[-size:]) + 1))  # by how many are drawn, and their sum
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank]
    return ways[size] / ways[size].sum()


def outcomes(tests: pd.DataFrame, reference: str) -> pd.DataFrame:
    """For each other algorithm in the result of `rank_sum`: how often `reference` is better, level and worse."""
    others = tests[tests.algorithm != reference]
    columns = {"better": "better", "level": "same", "worse": "worse"}
    counted = {name: others["reference is"].eq(outcome) for name, outcome in columns.items()}
    return pd.DataFrame(counted).groupby(others.algorithm, sort=False).sum()


def _enough_decimals(own: float, others: np.ndarray) -> str:
    """A format with three or more, so that every significant difference shows."""
    return next((f".{d}f" for d in range(3, 8) if all(f"{own:.{d}f}" != f"{v:.{d}f}" for v in others)), ".8f")


def marked(
    tests: pd.DataFrame, reference: str, digits: str | None = None, *, higher_is_better: bool = True
) -> pd.DataFrame:
    """Mean (standard deviation) and mark, a column per algorithm, with the counts as the last row."""
    names = list(tests.algorithm.unique())
    index = list(tests.columns[: tests.columns.get_loc("algorithm")])
    shaped = (tests[column].to_numpy().reshape(-1, len(names)) for column in ("mean", "std", "reference is"))
    rows = tests[index].iloc[:: len(names)].astype(str).to_numpy().tolist()
    for row, means, spreads, results in zip(rows, *shaped, strict=True):
        form = digits or _enough_decimals(means[names.index(reference)], means[results != "same"])
        best = max(means) if higher_is_better else min(means)
        for name, mean, spread, outcome in zip(names, means, spreads, results, strict=True):
            cell = f"{mean:{form}} ({spread:.1e})".removesuffix(" (nan)")
            cell += "" if name == reference else f" {MARKS[outcome]}"
            row.append(Bold(cell) if f"{mean:{form}}" == f"{best:{form}}" else cell)
    counts = outcomes(tests, reference)[["better", "worse", "level"]]
    totals = ["" if name == reference else "/".join(map(str, counts.loc[name])) for name in names]
    rows.append(["+/-/=", *[""] * (len(index) - 1), *totals])
    return pd.DataFrame(rows, columns=[*index, *names], dtype=object)
