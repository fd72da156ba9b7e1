"""Tables in the layouts of public result files, against pandas and scipy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import ktdmoea as kt
from ktdmoea.tables.reader import read_csv
from tests.helpers.layouts import LONG, MEANS, SPREADS, holds_the_means, platemo


def spread_rows(mean, spread):
    return pd.concat({mean: MEANS, spread: SPREADS}, names=["Statistic"]).swaplevel().sort_index().to_csv()


def spread_columns(mean, spread):
    return MEANS.rename(columns=mean.format).join(SPREADS.rename(columns=spread.format)).sort_index(axis=1).to_csv()


LAYOUTS = {
    "Mean and SD rows": spread_rows("Mean", "SD"),
    "one of them spelt otherwise": spread_rows("Mean", "SD").replace("Mean", "mean.", 1),
    "Median and IQR rows": spread_rows("Median", "IQR"),
    "_aver and _var": spread_columns("{}_aver", "{}_var"),
    "mean (A) and std (A)": spread_columns("mean ({})", "std ({})"),
    "a column per problem": MEANS.rename(index=lambda name: name.replace("Case", "ZDT")).T.to_csv(),
    "PlatEMO": "\n".join("\t".join(str(cell or "") for cell in row) for row in platemo()),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_means_are_ranked(layout, rank, tmp_path):
    status, said = rank(LAYOUTS[layout], "--metric IGD")
    assert status == 0 and f"p = {stats.friedmanchisquare(*MEANS.to_numpy().T).pvalue:.2g}," in said, said
    assert holds_the_means(read_csv(tmp_path / "scores.csv", "IGD").table)


def test_names_that_only_look_like_statistics_or_indicators(rank):
    assert (
        "algorithms: Median, VAR, Fir (" in rank(LONG.replace({"Oak": "Median", "Elm": "VAR"}).to_csv(index=False))[1]
    )
    assert ": 6 blocks" in rank(MEANS.rename_axis(None).to_csv() + "Average rank,1,2,3", "--metric IGD")[1]


@pytest.mark.parametrize("spelling", ["Inf", "inf", "+Infinity", "∞", "Inf (NaN) -"])
def test_inf_ranks_last_if_lower_is_better_and_otherwise_stops(spelling, rank):
    never = MEANS.rank(axis=1).eq(1) | (MEANS > 0.55)
    text = MEANS.astype(object).mask(never, spelling).to_csv()
    ranking = kt.rank(MEANS.mask(never, np.inf), better="lower")
    expected = MEANS.mask(never).rank(axis=1, na_option="bottom").mean()
    assert ranking.mean_ranks.to_dict() == pytest.approx(expected.to_dict()) and never.sum(axis=1).max() > 1
    assert str(ranking) in rank(text, "--better lower")[1]
    assert "Oak has a score of Inf, and higher is better" in rank(text, "--better higher")[1]


def test_one_run_at_inf_puts_its_block_last():
    ranking = kt.rank(LONG.assign(IGD=LONG.IGD.mask((LONG.algorithm == "Oak") & (LONG.run == 1), np.inf)))
    assert ranking.mean_ranks["Oak"] == 3


@pytest.mark.parametrize("frame", [MEANS, MEANS.reset_index(), MEANS.reset_index(drop=True), LONG])
def test_a_plain_dataframe(frame):
    assert kt.rank(frame, better="lower").mean_ranks.to_dict() == pytest.approx(MEANS.rank(axis=1).mean().to_dict())


TESTS = ["p-value", "P Value", "adj. p-val", "p-adj", "Wilcoxon", "t-test", "A12", "Effect size", "Cohen's d"]
DERIVED = ["Best known", "Optimum", "True PF", "Reference", "Gap", "Ratio", "Saved (%)", "Δ", "Speed-up", "Oak vs Elm"]


@pytest.mark.parametrize("name", TESTS + DERIVED)
def test_a_statistic_or_a_derived_column_is_no_algorithm(name):
    with pytest.raises(ValueError, match="named like a statistic"):
        kt.rank(MEANS.assign(**{name: MEANS.Oak / 2}), "IGD")


def test_algorithms_with_such_letters_are_ranked():
    names = ["CI-DE", "P-MOEA", "Restart 50%", "δ-MOEA", "MOEA/D-DE", "GAPSO"]
    assert list(kt.rank(MEANS.assign(**dict.fromkeys(names, MEANS.Oak)), "IGD").table) == [*MEANS, *names]


@pytest.mark.parametrize("heading", ["run{}", "{}", "IGD_{}"])
@pytest.mark.parametrize("options", ["--better lower", "--metric IGD"])
def test_one_run_of_several_is_never_offered(heading, options, rank):
    runs = LONG.pivot(index=["algorithm", "Problem"], columns="run", values="IGD").rename(columns=heading.format)
    status, said = rank(runs.to_csv(), options)
    assert status == 2 and "give each run a row" in said and "--" not in said
