"""Blocks, and Friedman's and Nemenyi's tests: worked by hand, and against scipy and scikit-posthocs."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
from scipy import stats

import ktdmoea as kt
from ktdmoea.ranking import statistics
from ktdmoea.ranking.statistics import friedman
from report.appendix import Appendix
from tests.helpers.scores import made_up


def test_friedman_worked_by_hand():
    # Rank sums 5, 8 and 11 over 4 blocks: chi-square = 12 / (4 * 3 * 4) * (25 + 64 + 121) - 48 = 4.5.
    table = pd.DataFrame([[3, 2, 1], [3, 2, 1], [3, 1, 2], [2, 3, 1]], columns=list("abc"))
    ranking = statistics.friedman(table)
    assert ranking.mean_ranks.to_dict() == {"a": 1.25, "b": 2, "c": 2.75}
    assert (ranking.statistic, ranking.kendall_w, ranking.effect("a", "b")) == (4.5, 4.5 / 8, (0.75, 1))
    assert ranking.critical_difference == pytest.approx(2.343 * np.sqrt(12 / 24), abs=1e-3)  # Demšar's q for k = 3
    assert list(statistics.friedman(table, higher_is_better=False).mean_ranks.index) == ["c", "b", "a"]


def test_two_algorithms_and_all_ties():
    assert statistics.friedman(pd.DataFrame({"a": [1] * 8 + [0, 0], "b": [0] * 9 + [1]})).statistic == pytest.approx(
        49 / 9
    )
    assert statistics.friedman(pd.DataFrame(np.ones((5, 3)))).p_value == 1


def test_an_incomplete_table_is_an_error(small_results):
    scores = kt.load_results(small_results)
    assert len(kt.rank(scores).table) == 20
    with pytest.raises(ValueError, match="incomplete: DTAEA has no value for problem F2.*run 1, change 1"):
        kt.rank(scores.drop(index=1))
    with pytest.raises(ValueError, match="incomplete: 6 runs are missing"):
        Appendix(small_results).scores(["DTAEA", "KTDMOEA"], "2-7-2", part=".")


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


def test_no_nemenyi_p_value_is_zero():
    """For two algorithms it is that of the normal distribution, with z = the root of the number of blocks."""
    for n in (9, 36, 49, 400):
        p = friedman(pd.DataFrame([[0.1, 0.2]] * n)).nemenyi().loc[0, 1]
        assert p == pytest.approx(2 * stats.norm.sf(np.sqrt(n)), rel=1e-4, abs=0)
    assert friedman(pd.DataFrame([[0.1, 0.2, 0.3]] * 5000)).nemenyi().min(axis=None) == 1e-300


def test_gaps_beside_a_large_penalty_are_no_noise():
    table = pd.DataFrame([1e15 + np.array([0.5, 3.5, 3.625, 6.5])])  # the middle two are one bit apart
    assert statistics.block_ranks(table, False).iloc[0].tolist() == [1, 2.5, 2.5, 4]


def test_a_tolerance_does_not_chain():
    table = pd.DataFrame([[0.0, 0.6, 1.2, 5.0]])
    assert statistics.block_ranks(table, False, 1.0).iloc[0].tolist() == [1.5, 2, 2.5, 4]
    assert statistics.block_ranks(pd.DataFrame([[0.1 + 0.2, 0.3, 1e-20, 2e-20]])).iloc[0].tolist() == [1.5, 1.5, 4, 3]


@pytest.mark.parametrize("k", [2, 3, 7, 30])
def test_the_critical_difference_is_scipys(k):
    ranking = statistics.friedman(pd.DataFrame(np.random.default_rng(0).random((10, k))), alpha=0.01)
    expected = stats.studentized_range.ppf(0.99, k, np.inf) * np.sqrt(k * (k + 1) / 120)
    assert ranking.critical_difference == pytest.approx(expected, rel=1e-6)


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_a_grouper_forms_blocks_and_evaluations_may_be_text():
    wanted = kt.rank(made_up(), by="problem").table
    assert kt.rank(made_up(), by=[pd.Grouper(level="problem")]).table.equals(wanted)
    for text in ("1200", "unknown"):
        assert kt.rank(made_up().assign(evaluations=text), by="problem").table.equals(wanted)


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize(("k", "n"), list(product([2, 3, 6], range(1, 6))))
def test_blocks_are_too_few_if_even_full_agreement_is_not_significant(k, n):
    ranking = friedman(pd.DataFrame([range(k)] * n, columns=list("abcdef"[:k])))
    q = {2: 1.960, 3: 2.343, 6: 2.850}[k]  # Demšar (2006), Table 5
    too_few = k - 1 <= q * np.sqrt(k * (k + 1) / (6 * n)) or stats.chi2.sf(n * (k - 1), k - 1) >= 0.05
    assert ("--blocks run" in str(ranking)) == too_few == (ranking.relation("abcdef"[k - 1], "a") == 0)
    assert not (too_few and "tied" in str(ranking))


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_the_advice_on_too_few_blocks_helps():
    scores = made_up().query("problem == 'Q'")
    assert 'by=["problem", "run"]' in str(kt.rank(scores))
    assert kt.rank(scores, by=["problem", "run"]).relation("Oak", "Elm") == 1


@pytest.mark.parametrize("function", [kt.rank, kt.score_table])
def test_a_study_without_the_moment_says_which_it_has(function, tmp_path):
    study = kt.Study(["NSGA-II", "DTAEA"], "F2", [2, 3], 3, 2, 12, 2, measure="generations")
    with pytest.raises(ValueError, match="moment 'last'; the study's measure recorded 0, 1, 2"):
        function(kt.run_study(study, tmp_path, jobs=1, progress=False), "HV", "last")
