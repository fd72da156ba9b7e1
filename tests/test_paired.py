"""Ties, intervals and paired tests, on cases worked by hand."""

import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
from ktdmoea.report.evidence import paired
from scipy import stats

from ktdmoea.ranking import statistics, tables
from ktdmoea.ranking.rank_sum import marked, rank_sum, rank_sum_test


def test_holm():
    assert paired.holm([0.01, 0.04, 0.03, 0.5]) == pytest.approx([0.04, 0.09, 0.09, 0.5])


def test_leads_with_the_exact_signed_rank_test():
    steps = np.arange(1.0, 9)
    table = pd.DataFrame({"ours": 0.0, "worse": steps, "same": steps * 1e-6, "better": -steps})
    found = paired.against_each(table, "ours", higher_is_better=False, tolerance=1e-4)
    assert [lead.relation for lead in found.values()] == [1, 0, -1]
    assert (found["worse"].mean, found["worse"].wins, found["same"].wins) == (4.5, 8, 0)
    assert found["worse"].p == pytest.approx(3 * 2 / 2**8)


def test_the_interval_keeps_its_level_and_a_handful_gets_none():
    samples = np.random.default_rng(1).normal(size=(4000, 13))
    low, high = np.transpose([paired.interval(values) for values in samples])
    assert ((low < 0) & (high > 0)).mean() == pytest.approx(0.95, abs=0.01)
    assert np.isnan(paired.interval(samples[0, :5])).all()


def test_the_signed_rank_test_with_ties_is_the_permutation_test():
    gaps = np.array([1.0, 1, 2, 2, -2, 3, 3, -1, 4])
    assert paired.signed_rank(gaps)[1] == pytest.approx(stats.wilcoxon(gaps, method=stats.PermutationMethod()).pvalue)


def test_nemenyi_takes_ties_that_do_not_chain():
    """scikit-posthocs would rank these ranks anew, as 1, 2, 3, and so find a difference twice as large."""
    ranking = statistics.friedman(pd.DataFrame([[0.0, 0.6, 1.2]] * 8), tolerance=1.0)
    expected = stats.studentized_range.sf(1 / np.sqrt(3 * 4 / (12 * 8)), 3, np.inf)
    assert ranking.nemenyi().loc[0, 2] == pytest.approx(expected) and expected > 0.05
    ranks = statistics.block_ranks(ranking.table, tolerance=1.0)
    assert scikit_posthocs.posthoc_nemenyi_friedman(ranks).loc[0, 2] < 0.05


@pytest.mark.parametrize("algorithms", [3, 7])
def test_nemenyi_agrees_with_scikit_posthocs_on_exact_ties(algorithms):
    table = pd.DataFrame(np.random.default_rng(0).integers(4, size=(20, algorithms)) + np.arange(algorithms) // 2)
    expected = scikit_posthocs.posthoc_nemenyi_friedman(table)
    assert statistics.friedman(table).nemenyi().to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-9)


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


def test_the_rank_sum_test_is_exact_for_three_runs_and_for_ties():
    assert rank_sum(runs_of(a=[1.0, 2, 3], b=[4.0, 5, 6]), "b", True, 0.05).p[0] == pytest.approx(2 / 20)
    # All five ones fall among six of twelve places with chance 6/792, and the other side is as extreme.
    assert rank_sum(runs_of(a=[0.0] * 6, b=[1.0] * 5 + [0.0]), "b", True, 0.05).p[0] == pytest.approx(12 / 792)
    a, b = np.random.default_rng(0).normal(size=(2, 31, 1)) + [[[0]], [[0.5]]]
    assert rank_sum_test(a, b)[1] == pytest.approx(stats.mannwhitneyu(a, b, method="exact").pvalue)


def test_a_significant_difference_gets_enough_digits_unless_it_is_within_the_tolerance():
    runs = runs_of(a=0.5 + 1e-9 * np.arange(8), b=0.50002 + 1e-9 * np.arange(8))
    shown = marked(rank_sum(runs, "b", True, 0.05), "b")
    assert shown.a[0].startswith("0.50000 ") and tables.escape(shown.b[0]).startswith(r"\textbf{0.50002 ")
    assert rank_sum(runs, "b", True, 0.05, tolerance=1e-4)["reference is"][0] == "same"
