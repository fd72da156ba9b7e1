"""The ranking of a study's scores, which have a row per run, change and moment."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ktdmoea.checks import choose
from ktdmoea.ranking.budgets import unequal_budgets
from ktdmoea.ranking.directions import is_higher_better
from ktdmoea.ranking.statistics import SCORE_KEY, Ranking, blocks, friedman


def rank_study(
    scores: pd.DataFrame,
    metric: str | None,
    moment: str,
    by: Sequence[str],
    alpha: float,
    tolerance: float,
    better: str | None,
) -> Ranking:
    """The arguments are those of `kt.rank`."""
    require_same_settings(scores)
    metric = metric_in(scores, metric)
    ranking = friedman(blocks(scores, metric, moment, by), is_higher_better(metric, better), alpha, tolerance)
    return replace(ranking, metric=metric, budgets=unequal_budgets(scores))


def metric_in(scores: pd.DataFrame, metric: str | None) -> str:
    """The column that a metric's name stands for; by default HV."""
    numeric = [name for name, kind in scores.dtypes.items() if pd.api.types.is_numeric_dtype(kind)]
    return choose("metric", metric or "HV", [name for name in numeric if name not in SCORE_KEY])


def require_same_settings(scores: pd.DataFrame) -> None:
    """Scores of one problem and sequence may be compared only if they agree in the column `settings`."""
    if "settings" not in scores:
        return
    held = scores[["problem", "sequence", "settings"]].drop_duplicates().dropna()
    for (problem, sequence), settings in held.groupby(["problem", "sequence"], observed=True).settings:
        if len(settings) > 1:
            raise ValueError(
                f"the scores of {problem}, {sequence} were made with different settings "
                f"({' and '.join(map(repr, settings))}); rank them apart, or run all algorithms with the same"
            )
