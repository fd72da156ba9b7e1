"""Which results count as close."""

import numpy as np
import pandas as pd
import pytest

from report.claims.rules import Rules
from report.evidence.closeness import is_close

RULES = Rules(alpha=0.05, tolerance=1e-4)


@pytest.mark.parametrize(("wins", "close"), [(55, False), (59, True), (61, True), (65, False)])
def test_a_result_near_the_threshold_is_close(wins, close):
    table = pd.DataFrame({"a": np.where(np.arange(100) < wins, 1, -1), "b": 0})  # a sign test, with z = (wins - 50) / 5
    assert is_close(RULES.ranking(table), "a", "b") == close
