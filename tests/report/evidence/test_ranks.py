"""Which results count as close."""

import numpy as np
import pandas as pd
import pytest

from report.claims.rules import Rules
from report.evidence.ranks import is_close, leaders, standings

RULES = Rules(alpha=0.05, tolerance=1e-4)


@pytest.mark.parametrize(("wins", "close"), [(55, False), (59, True), (61, True), (65, False)])
def test_a_result_near_the_threshold_is_close(wins, close):
    table = pd.DataFrame({"a": np.where(np.arange(100) < wins, 1, -1), "b": 0})  # a sign test, with z = (wins - 50) / 5
    assert is_close(RULES.ranking(table), "a", "b") == close


def test_standings_have_names():
    """All 16 blocks have this order. The critical difference is 2.73 * sqrt(30 / 96) = 1.53, so two places count."""
    ranking = RULES.ranking(pd.DataFrame([[5, 4, 3, 2, 1]] * 16, columns=list("abcde")))
    assert standings({"x": ranking}, "c").loc["x"].to_dict() == {
        "a": "behind",
        "b": "level",
        "d": "level",
        "e": "ahead",
    }
    assert leaders(ranking) == ["a", "b"]
