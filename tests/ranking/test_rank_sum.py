"""Wilcoxon's rank-sum test and its marks, on cases worked by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ktdmoea.ranking import export
from ktdmoea.ranking.rank_sum import marked, rank_sum, rank_sum_test


def test_wilcoxon_marks():
    index = pd.MultiIndex.from_product([["P"], range(6)], names=["problem", "run"])
    low = np.arange(6.0)
    table = pd.DataFrame({"low": low, "near": low + 10.5, "high": low + 20, "ours": low + 10}, index)
    tests = rank_sum(table, "ours", True, 0.05)
    assert tests.p[0] == pytest.approx(2 / 924)  # the two most extreme of all ways to choose 6 of 12
    shown = marked(tests, "ours", ".1f").to_numpy().tolist()
    assert shown[0] == ["P", "2.5 (1.9e+00) +", "13.0 (1.9e+00) =", "22.5 (1.9e+00) -", "12.5 (1.9e+00)"]
    assert shown[1] == ["+/-/=", "1/0/0", "0/0/1", "0/1/0", ""]
    assert rank_sum(table, "ours", False, 0.05)["reference is"][0] == "worse"


def runs_of(**columns):
    table = pd.DataFrame(columns)
    return table.set_axis(pd.MultiIndex.from_product([["P"], table.index], names=["problem", "run"]))


def test_the_rank_sum_test_is_exact_for_three_runs_and_for_ties():
    assert rank_sum(runs_of(a=[1.0, 2, 3], b=[4.0, 5, 6]), "b", True, 0.05).p[0] == pytest.approx(2 / 20)
    # All five ones fall among six of twelve places with chance 6/792, and the other side is as extreme.
    assert rank_sum(runs_of(a=[0.0] * 6, b=[1.0] * 5 + [0.0]), "b", True, 0.05).p[0] == pytest.approx(12 / 792)
    a, b = np.random.default_rng(0).normal(size=(2, 31, 1)) + [[[0]], [[0.5]]]
    assert rank_sum_test(a, b)[1] == pytest.approx(stats.mannwhitneyu(a, b, method="exact").pvalue)


def test_a_significant_difference_gets_enough_digits_unless_it_is_within_the_tolerance():
    runs = runs_of(a=0.5 + 1e-9 * np.arange(8), b=0.50002 + 1e-9 * np.arange(8))
    shown = marked(rank_sum(runs, "b", True, 0.05), "b")
    assert shown.a[0].startswith("0.50000 ") and export.escape(shown.b[0]).startswith(r"\textbf{0.50002 ")
    assert rank_sum(runs, "b", True, 0.05, tolerance=1e-4)["reference is"][0] == "same"
