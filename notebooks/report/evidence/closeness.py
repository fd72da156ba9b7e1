"""A result is close if a significance level three times as large, or a third as large, would turn it."""

from ktdmoea.ranking.statistics import Ranking, friedman

FACTOR = 3


def nearby_levels(alpha: float) -> tuple[float, float]:
    return alpha / FACTOR, min(alpha * FACTOR, (1 + alpha) / 2)


def is_close(ranking: Ranking, a: str, b: str) -> bool:
    """Whether the relation of two algorithms by the paper's test is."""
    table, higher = ranking.table, ranking.higher_is_better
    strict, lax = (friedman(table, higher, level, ranking.tolerance) for level in nearby_levels(ranking.alpha))
    return strict.relation(a, b) != lax.relation(a, b)
