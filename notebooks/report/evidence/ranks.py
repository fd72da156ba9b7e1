"""The outcomes of the paper's rank test, in words."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ktdmoea.ranking.statistics import Ranking, friedman

from .paired import OUTCOMES

FACTOR = 3  # a result is close if a significance level so many times as large, or as small, would turn it


def standing(ranking: Ranking, subject: str, rival: str) -> str:
    """Ahead, level or behind."""
    return OUTCOMES[ranking.relation(subject, rival)]


def standings(rankings: Mapping[Any, Ranking], subject: str = "KTDMOEA") -> pd.DataFrame:
    """The subject's `standing`, with a row per ranking and a column per rival."""
    rows = [{name: standing(one, subject, name) for name in one.table if name != subject} for one in rankings.values()]
    return pd.DataFrame(rows, pd.Index(list(rankings)))


def leaders(ranking: Ranking) -> list[str]:
    """The best algorithm, and those that are level with it."""
    names = ranking.mean_ranks.index
    return [name for name in names if not ranking.relation(names[0], name)]


def nearby_levels(alpha: float) -> tuple[float, float]:
    return alpha / FACTOR, min(alpha * FACTOR, (1 + alpha) / 2)


def is_close(ranking: Ranking, a: str, b: str) -> bool:
    """Whether the standing of two algorithms is."""
    table, higher = ranking.table, ranking.higher_is_better
    strict, lax = (friedman(table, higher, level, ranking.tolerance) for level in nearby_levels(ranking.alpha))
    return strict.relation(a, b) != lax.relation(a, b)
