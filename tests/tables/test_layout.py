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
    "a lost run": LONG.drop(index=7).to_csv(index=False),
    "an empty run": LONG.assign(IGD=LONG.IGD.mask(LONG.index == 7)).to_csv(index=False),
    "fewer runs of one": LONG.query("algorithm != 'Elm' or run == 2").to_csv(index=False),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_means_are_ranked(layout, rank, tmp_path):
    status, said = rank(LAYOUTS[layout], "--metric IGD")
    assert status == 0 and f"p = {stats.friedmanchisquare(*MEANS.to_numpy().T).pvalue:.2g}," in said, said
    assert holds_the_means(read_csv(tmp_path / "scores.csv", "IGD").table)
    assert ("unequal numbers of runs" in said) == ("run" in layout)


def test_names_that_only_look_like_statistics_or_indicators(rank):
    assert (
        "algorithms: Median, VAR, Fir (" in rank(LONG.replace({"Oak": "Median", "Elm": "VAR"}).to_csv(index=False))[1]
    )
    assert ": 6 blocks" in rank(MEANS.rename_axis(None).to_csv() + "Average rank,1,2,3")[1]


@pytest.mark.parametrize("name", ["Standard Error", "stderr", "SD.1", "95% CI", "SE", "MAD"])
def test_a_column_of_spreads_is_not_ranked_unnoticed(rank, name):
    said = rank(MEANS.assign(**{name: MEANS.iloc[:, 0] / 3}).to_csv(), "--better lower")[1]
    assert f"{name} is named like a" in said


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("better", ["lower", "higher"])
@pytest.mark.parametrize("spelling", ["Inf", "inf", "+Infinity", "∞", "Inf (NaN) -"])
def test_inf_ranks_last(spelling, better, rank, tmp_path):
    never = MEANS.rank(axis=1).eq(1) | (MEANS > 0.55)
    text = MEANS.astype(object).mask(never, spelling).to_csv()
    status, said = rank(text, f"--better {better}")
    assert status == 0 and "Inf ranks last" in said and never.sum(axis=1).max() > 1
    expected = MEANS.mask(never).rank(axis=1, ascending=better == "lower", na_option="bottom").mean()
    ranking = kt.rank(read_csv(tmp_path / "scores.csv").table, better=better)
    assert ranking.mean_ranks.to_dict() == pytest.approx(expected.to_dict())


def test_one_run_at_inf_puts_its_block_last():
    ranking = kt.rank(LONG.assign(IGD=LONG.IGD.mask((LONG.algorithm == "Oak") & (LONG.run == 1), np.inf)))
    assert ranking.mean_ranks["Oak"] == 3


@pytest.mark.parametrize("frame", [MEANS, MEANS.reset_index(), MEANS.reset_index(drop=True), LONG])
def test_a_plain_dataframe(frame):
    assert kt.rank(frame, better="lower").mean_ranks.to_dict() == pytest.approx(MEANS.rank(axis=1).mean().to_dict())
