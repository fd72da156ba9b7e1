"""Leads over the problems, on tables worked by hand."""

import numpy as np
import pandas as pd
import pytest

from report.evidence.leads import field, leads_by, shown

INDEX = pd.MultiIndex.from_product([["up", "down"], range(8), [5, 25]], names=["after", "problem", "tau"])


def test_each_group_and_column_is_tested_on_one_mean_per_problem():
    """Eight problems that agree give p = 2 / 2^8, however many values of τ each has."""
    ours = np.repeat([*range(1, 9), *range(-8, 0)], 2) / 10 + np.tile([-0.01, 0.01], 16)
    gaps = pd.DataFrame({"ours": ours, "theirs": [np.nan] * 16 + [0.0] * 16}, INDEX)
    table = leads_by(gaps, ["after"], 0.05)
    up = table.ours["up"]
    assert (up.mean, up.median, up.p) == pytest.approx((0.45, 0.45, 2 / 2**8)) and (up.wins, up.losses) == (8, 0)
    assert field(table, "outcome").loc["down"].tolist() == ["behind", "level"] and table.theirs["up"] is None
    assert shown(table, "", counts=True).ours["down"] == "−0.450 (0 / 8) *"
