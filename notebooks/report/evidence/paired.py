"""Two algorithms compared over problems: the mean difference, its interval, and a paired test."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

MOST_EXACT = 50  # values; beyond that the normal approximation is good
FEWEST = 6  # problems for an interval. With fewer, the paired test cannot reach 0.05 either.
OUTCOMES = {1: "ahead", 0: "level", -1: "behind"}


class Lead(NamedTuple):
    """How far one algorithm is ahead of another. A positive `mean` is in its favour, whatever the metric."""

    mean: float
    median: float
    low: float
    high: float
    wins: int  # problems on which it is ahead by more than the tolerance
    losses: int
    p: float  # of Wilcoxon's signed-rank test, after Holm's correction
    relation: int  # 1 if it is significantly ahead, -1 if significantly behind, and otherwise 0

    @property
    def outcome(self) -> str:
        return OUTCOMES[self.relation]


def interval(values: np.ndarray, alpha: float = 0.05) -> tuple[float, float]:
    """Student's t interval of the mean; NaN for a handful of values, of whose distribution too little is known."""
    if len(values) < FEWEST:
        return np.nan, np.nan
    half = stats.t.ppf(1 - alpha / 2, len(values) - 1) * values.std(ddof=1) / np.sqrt(len(values))
    return float(values.mean() - half), float(values.mean() + half)


def holm(p: Sequence[float]) -> np.ndarray:
    """Holm's step-down correction for testing all of these at once."""
    order, adjusted = np.argsort(p, kind="stable"), np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(np.asarray(p, float)[order] * np.arange(len(p), 0, -1))
    return adjusted.clip(max=1)


def signed_rank(gaps: np.ndarray, tolerance: float = 0.0) -> tuple[int, float]:
    """Wilcoxon's signed-rank test: the side that the gaps lean to, and p. Gaps within the tolerance are left out."""
    gaps = gaps[np.abs(gaps) > tolerance]
    if not len(gaps):
        return 0, 1.0
    doubled = (2 * stats.rankdata(np.abs(gaps))).astype(int)  # ties share a rank, which may end in a half
    excess = (np.sign(gaps) * doubled).sum()
    if len(set(doubled)) == len(gaps) or len(gaps) > MOST_EXACT:
        p = stats.wilcoxon(gaps, method="exact" if len(gaps) <= MOST_EXACT else "asymptotic").pvalue
    else:  # scipy's exact test ignores ties, and its permutation test is slow
        chances = np.ones(1)  # of each sum of the ranks that get a plus sign
        for rank in doubled:
            chances = (np.pad(chances, (0, rank)) + np.pad(chances, (rank, 0))) / 2
        p = chances[np.abs(2 * np.arange(len(chances)) - doubled.sum()) >= abs(excess)].sum()
    return int(np.sign(excess)), float(p)


def leads(gaps: pd.DataFrame, alpha: float = 0.05, tolerance: float = 0.0) -> dict[str, Lead]:
    """A lead for each column of differences, which has a row per problem. The columns are corrected together."""
    columns = {name: column.to_numpy() for name, column in gaps.items()}
    tests = [signed_rank(values, tolerance) for values in columns.values()]
    found = {}
    for (name, values), (side, _), p in zip(columns.items(), tests, holm([p for _, p in tests]), strict=True):
        wins, losses = int((values > tolerance).sum()), int((values < -tolerance).sum())
        relation = side if p < alpha else 0
        centres = float(values.mean()), float(np.median(values))
        found[name] = Lead(*centres, *interval(values, alpha), wins, losses, float(p), relation)
    return found


def against_each(
    table: pd.DataFrame, subject: str, higher_is_better: bool = True, alpha: float = 0.05, tolerance: float = 0.0
) -> dict[str, Lead]:
    """The lead of one column over each other one, in a table with a row per problem."""
    gaps = table.drop(columns=subject).rsub(table[subject], axis=0)
    return leads(gaps if higher_is_better else -gaps, alpha, tolerance)
