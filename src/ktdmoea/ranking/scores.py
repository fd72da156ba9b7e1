"""The ranking of a study's scores, which have a row per run, change and moment."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ktdmoea.checks import choose, fold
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
    if fold(metric or "") in {"igd", "igdplus"} - set(map(fold, numeric)):
        raise ValueError(f'the scores have no {metric}; a study records it only with measure="IGD"')
    return choose("metric", metric or "HV", [name for name in numeric if name not in SCORE_KEY])


def require_same_settings(scores: pd.DataFrame) -> None:
    """The column `settings` has the part of the problem and sequence, a semicolon, and that of the algorithm."""
    if "settings" not in scores:
        return
    held = scores[["algorithm", "problem", "sequence", "settings"]].drop_duplicates().dropna().astype(str)
    for part, key in enumerate([["problem", "sequence"], ["algorithm"]]):
        for names, texts in held.assign(part=held.settings.str.split("; ").str[part]).dropna().groupby(key).part:
            if texts.nunique() > 1:
                raise ValueError(
                    f"the scores of {', '.join(names)} were made with different settings "
                    f"({' and '.join(map(repr, texts.unique()))}); rank them apart, or run all with the same"
                )
