"""The groups of tied ranks that a figure draws."""

from types import SimpleNamespace

import pandas as pd

from report.figures.ranks import tied_groups


def test_overlapping_groups_of_ranks_stay_apart():
    ranks = pd.Series({"a": 1.0, "b": 1.4, "c": 1.8, "d": 3.0, "e": 3.0, "f": 5.0})
    ranking = SimpleNamespace(mean_ranks=ranks, relation=lambda a, b: abs(ranks[a] - ranks[b]) > 0.5)
    assert tied_groups(ranking) == [(1.0, 1.4), (1.4, 1.8), (3.0, 3.0)]
