"""Lost runs stop a ranking. Algorithms that simply have fewer runs do not."""

import numpy as np
import pytest
from scipy import stats

import ktdmoea as kt
from tests.helpers.scores import made_up

STUDY = made_up()
TABLE = STUDY.query("moment == 'last' and change == 1")[["algorithm", "problem", "run", "HV"]]
both = pytest.mark.parametrize("scores", [STUDY, TABLE], ids=["study", "table"])


@both
@pytest.mark.parametrize("lost", ["run == 5 and problem == 'Q'", "run == 3"])
def test_a_lost_run_stops_it(scores, lost):
    with pytest.raises(ValueError, match=r"incomplete: Elm has no value for problem .*run [35]"):
        kt.rank(scores.query(f"not (algorithm == 'Elm' and {lost})"))


@both
def test_a_run_without_a_score_is_lost_even_throughout(scores):
    with pytest.raises(ValueError, match="incomplete: Elm has no value"):
        kt.rank(scores.assign(HV=scores.HV.mask((scores.algorithm == "Elm") & (scores.run == 5))))


def test_one_option_accepts_lost_runs(rank):
    table = TABLE.query("not (algorithm == 'Elm' and run == 5 and problem == 'Q')")
    ranking = kt.rank(table, accept_incomplete=True)
    assert ranking.table.loc["Q", "Elm"] == pytest.approx(0.195)
    assert "pass --accept-incomplete" in rank(table.to_csv())[1]
    assert str(ranking) in rank(table.to_csv(), "--accept-incomplete")[1]


@both
@pytest.mark.parametrize("kept", ["algorithm != 'Elm' or run < 5", "problem != 'Q' or run < 3"])
def test_the_number_of_runs_may_depend_on_the_algorithm_or_the_problem(scores, kept):
    scores = scores.query(kept)
    last = scores.query("moment == 'last'") if "moment" in scores else scores
    table = kt.rank(scores, by="problem").table.sort_index(axis=1)
    assert table.to_numpy() == pytest.approx(last.pivot_table("HV", "problem", "algorithm").to_numpy())
    assert len(kt.rank(scores, by=["problem", "run"]).table) == (8 if "Elm" in kept else 7)


@both
def test_algorithms_may_have_seeds_of_their_own(scores):
    scores = scores.query("algorithm != 'Elm' or run < 5")
    own = scores.assign(run=scores.run + 10 * (scores.algorithm == "Elm"))
    assert kt.rank(own).table.equals(kt.rank(scores).table)


def test_the_table_of_means_needs_no_pairs():
    scores = made_up(9).query("algorithm != 'Elm' or run <= 3")
    scores = scores.assign(HV=np.random.default_rng(0).random(len(scores)))
    table = kt.score_table(scores, against="Oak")
    runs = scores.query("moment == 'last'").groupby(["problem", "algorithm", "run"]).HV.mean()
    assert "of 3 or 9 runs" in table.caption and "Too few" not in table.caption and len(table.tests) == 6
    for row in table.tests.itertuples():
        own, other = runs[row.problem, "Oak"], runs[row.problem, row.algorithm]
        p = stats.mannwhitneyu(own, other, method="exact").pvalue
        assert (row.mean, row.std, row.p) == pytest.approx((other.mean(), other.std(), p))
