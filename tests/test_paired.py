"""Ties, intervals and paired tests, on cases worked by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ktdmoea.ranking import paired, statistics, tables


def test_holm():
    assert paired.holm([0.01, 0.04, 0.03, 0.5]) == pytest.approx([0.04, 0.09, 0.09, 0.5])


def test_leads_with_the_exact_signed_rank_test():
    steps = np.arange(1.0, 9)
    table = pd.DataFrame({"ours": 0.0, "worse": steps, "same": steps * 1e-6, "better": -steps})
    found = paired.against_each(table, "ours", higher_is_better=False, tolerance=1e-4)
    assert [lead.relation for lead in found.values()] == [1, 0, -1]
    assert (found["worse"].mean, found["worse"].wins, found["same"].wins) == (4.5, 8, 0)
    assert found["worse"].p == pytest.approx(3 * 2 / 2**8)


def test_the_interval_agrees_with_scipys_bootstrap():
    values = np.random.default_rng(1).normal(size=13)
    theirs = stats.bootstrap([values], np.mean, method="percentile", random_state=2).confidence_interval
    assert paired.interval(values) == pytest.approx(theirs, abs=0.03)


def test_a_tolerance_does_not_chain():
    table = pd.DataFrame([[0.0, 0.6, 1.2, 5.0]])
    assert statistics.block_ranks(table, False, 1.0).iloc[0].tolist() == [1.5, 2, 2.5, 4]
    assert statistics.block_ranks(pd.DataFrame([[0.1 + 0.2, 0.3, 1e-20, 2e-20]])).iloc[0].tolist() == [1.5, 1.5, 4, 3]


@pytest.mark.parametrize("k", [2, 3, 7, 30])
def test_the_critical_difference_is_scipys(k):
    ranking = statistics.friedman(pd.DataFrame(np.random.default_rng(0).random((10, k))), alpha=0.01)
    expected = stats.studentized_range.ppf(0.99, k, np.inf) * np.sqrt(k * (k + 1) / 120)
    assert ranking.critical_difference == pytest.approx(expected, rel=1e-6)


def runs_of(**columns):
    table = pd.DataFrame(columns)
    return table.set_axis(pd.MultiIndex.from_product([["P"], table.index], names=["problem", "run"]))


def test_the_rank_sum_test_is_corrected_for_ties():
    # Seven zeros and five ones: U = 33 against a mean of 18, and the variance falls from 39 to 3 (13 - 456 / 132).
    tests = statistics.rank_sum(runs_of(a=[0.0] * 6, b=[1.0] * 5 + [0.0]), "b", True, 0.05)
    assert tests.p.tolist() == pytest.approx([2 * stats.norm.sf(15 / np.sqrt(3 * (13 - 456 / 132))), 1])


def test_a_significant_difference_gets_enough_digits_unless_it_is_within_the_tolerance():
    runs = runs_of(a=0.5 + 1e-9 * np.arange(8), b=0.50002 + 1e-9 * np.arange(8))
    shown = tables.marked(statistics.rank_sum(runs, "b", True, 0.05), "b")
    assert shown.a[0].startswith("0.50000 ") and tables.escape(shown.b[0]).startswith(r"\textbf{0.50002 ")
    assert statistics.rank_sum(runs, "b", True, 0.05, tolerance=1e-4)["reference is"][0] == "same"
