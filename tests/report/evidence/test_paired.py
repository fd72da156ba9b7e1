"""Intervals and paired tests, on cases worked by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from report.evidence import paired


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
