"""Rows and columns that may describe the scores, and be none themselves."""

import re

import pandas as pd
import pytest

import ktdmoea as kt
from tests.helpers.layouts import MEANS
from tests.helpers.tables import WIDE, with_column


@pytest.mark.parametrize(
    ("text", "cause", "blocks"),
    [
        (with_column("cities", [50, 70, 100, 200]), "cities holds whole numbers", [4, 4, 4, 4]),
        (with_column("go", [1, 2, 3, 4]), "go counts from 1 to 4", [4, 4, 4, 4]),
        (with_column("mass", [50.5, 70.1, 100.2, 200.3], 4), "mass would win by a factor of ten", [4, 4, 4, 4]),
        (with_column("Ant_std", [0.1, 0.1, 0.2, 0.1], 2), "Ant_std is named like a statistic", [4, 4, 4, 4]),
        (with_column("Average", [0.8, 0.5, 0.7, 0.4], 4), "Average is named like a statistic", [4, 4, 4, 4]),
        (WIDE + "Mittel,0.7,0.6,0.5\n", "Mittel equals the mean", [4, 5]),
        (WIDE + "Rang,1.25,1.75,3\n", "Rang looks like mean ranks", [4, 5]),
        (WIDE + "Siege,4,0,0\n", "Siege looks like counts", [4, 5]),
        (WIDE + "SE,0.3,0.2,0.1\n", "SE are named like summaries", [5, 4]),
        (WIDE + "CI,0.3,0.2,0.1\nMean,0.6,0.5,0.4\n", "CI are named like summaries", [5, 4]),
        (WIDE.replace("P2", "Total"), "Total are named like summaries", [4, 3]),
        ("method,P1,P2,time\nAnt,0.9,0.6,7.5\nBee,0.8,0.5,9.5\n", "time is named like a statistic", [3, 2]),
        (WIDE.replace("P2", "Friedman"), "Friedman are named like summaries", [4, 3]),
    ],
)
def test_it_stops_and_every_option_that_it_names_works(rank, text, cause, blocks):
    status, said = rank(text, "--metric HV")
    assert status == 2 and cause in said, said
    outputs = [rank(text, f"--metric HV {option}") for option in re.findall(r"--[a-z-]+ [\w,]+", said)]
    assert [int(re.search(r"(\d+) blocks", out)[1]) if not status else out for status, out in outputs] == blocks


def test_an_algorithm_that_is_far_worse_is_ranked(rank):
    status, said = rank(with_column("Random", [50.5, 70.1, 100.2, 200.3], 4), "--metric IGD")
    assert status == 0 and re.search(r"Random +4", said)


@pytest.mark.parametrize("name", ["Standard Error", "stderr", "SD.1", "95% CI", "SE", "Oak_se", "p", "Resets_mean"])
def test_a_column_that_is_named_like_a_statistic_is_ranked_only_on_request(name):
    table = MEANS.assign(**{name: MEANS.Oak / 3})
    with pytest.raises(ValueError, match=f"{name} is named like a statistic"):
        kt.rank(table, "IGD")
    assert kt.rank(table, "IGD", algorithms=list(table)).mean_ranks[name] == 1


@pytest.mark.parametrize("name", ["CI-DE", "DE-SE", "Sieve-HV", "DE/best/1", "TS", "RUN"])
def test_an_algorithm_may_resemble_a_statistic_or_a_label(name):
    assert kt.rank(MEANS.assign(**{name: MEANS.Oak / 3}), "IGD").mean_ranks[name] == 1


def test_all_columns_may_be_called_means():
    assert kt.rank(MEANS.add_suffix("_mean"), "IGD").table.shape == MEANS.shape


@pytest.mark.parametrize("name", ["SD", "S.D.", "var", "variance", "Standard deviation", "Std. Err.", "90% CI", "Max"])
def test_rows_of_spreads_below_a_mean_are_no_problems(rank, name):
    said = rank(f"{MEANS.to_csv()}Mean,0.3,0.2,0.1\n{name},0.01,0.02,0.03", "--better lower")[1]
    assert f": {len(MEANS)} blocks" in said and f"left out the row {name}," in said


def test_what_describe_adds_is_left_out_but_a_dev_split_is_not(rank):
    described = pd.concat([MEANS, MEANS.describe()]).rename_axis("problem")
    splits = pd.concat(dict.fromkeys(["train", "dev", "test"], MEANS), names=["split"])
    assert f": {len(MEANS)} blocks" in rank(described.to_csv(), "--better lower")[1]
    assert f": {3 * len(MEANS)} blocks" in rank(splits.to_csv(), "--better lower")[1]


@pytest.mark.parametrize("turned", [False, True], ids=["row", "column"])
def test_a_problem_that_is_named_like_a_spread_is_never_dropped(turned):
    table = MEANS.rename(index={"Case2": "SE"})
    table = table.T.rename_axis("algorithm") if turned else table
    with pytest.raises(ValueError, match=r"keep_rows=\['SE'\]"):
        kt.rank(table, "IGD")
    assert len(kt.rank(table, "IGD", keep_rows="SE").table) == 6
    assert len(kt.rank(table, "IGD", ignore_rows="SE").table) == 5
