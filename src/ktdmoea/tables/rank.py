"""`kt.rank`: from a study's scores, or any long or wide table, to a ranking."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from ktdmoea.checks import choose
from ktdmoea.ranking.scores import rank_study
from ktdmoea.ranking.statistics import PER_CHANGE, STUDY_COLUMNS, Ranking, friedman
from ktdmoea.tables.options import Keywords
from ktdmoea.tables.reader import read_frame


def rank(
    scores: pd.DataFrame,
    metric: str | None = None,
    moment: str = "last",
    *,
    by: Sequence[str] = PER_CHANGE,
    alpha: float = 0.05,
    tolerance: float = 0.0,
    better: str | None = None,
    **options: Any,
) -> Ranking:
    """Rank the algorithms in a study's `scores`, or in any long or wide table, by Friedman's and Nemenyi's tests.

    metric: the scores to rank; by default HV.
    moment: the "first" or the "last" generation of each stage.
    by: the columns that form a block. Algorithms are ranked within each, on their means.
    alpha: the significance level.
    tolerance: means that differ by so much or less are tied. By default only floating-point noise is.
    better: "higher" or "lower", if the metric's name does not tell.
    options: how to read a table of your own, as for `ktdmoea rank`; for example, ignore_rows=["All"].
    """
    if not isinstance(scores, pd.DataFrame):
        raise ValueError(f"scores must be a DataFrame, not a {type(scores).__name__}")
    options = {choose("option", key, vars(Keywords())): value for key, value in options.items()}
    better = options.pop("better", better)
    by = [by] if isinstance(by, str) else by
    if set(scores) >= STUDY_COLUMNS:
        if options:
            raise ValueError(f"{next(iter(options))}= is not for a study's scores; select their rows with pandas")
        return rank_study(scores, metric, moment, by, alpha, tolerance, better)
    options.setdefault("block_columns", [] if by is PER_CHANGE else list(by))
    table, metric, higher, _ = read_frame(scores, metric, moment, better=better, **options)
    return replace(friedman(table, higher, alpha, tolerance), metric=metric or "")
