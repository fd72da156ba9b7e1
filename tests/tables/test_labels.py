"""No column is averaged out or left out if that would mix two settings."""

import pandas as pd
import pytest

import ktdmoea as kt
from tests.helpers.layouts import LONG, MEANS, holds_the_means


@pytest.mark.parametrize("name", ["M", "cities", "noise"])
@pytest.mark.parametrize("options", [{}, {"by": "Problem"}])
def test_scores_under_one_setting_are_not_ranked_against_those_under_another(name, options):
    values = ("low", "high") if name == "noise" else (3, 10)
    low, high = (LONG.assign(**{name: value}) for value in values)
    for oak in (high, pd.concat([low, high])):
        with pytest.raises(ValueError, match=name):
            kt.rank(pd.concat([low.query("algorithm != 'Oak'"), oak.query("algorithm == 'Oak'")]), **options)


def test_text_that_tells_rows_apart_forms_blocks_and_a_number_must_be_named():
    both = pd.concat([LONG.assign(noise="low", cities=50), LONG.assign(noise="high", cities=90)])
    assert len(kt.rank(both).table) == 12
    with pytest.raises(ValueError, match=r"block_columns=\['Problem', 'cities'\]"):
        kt.rank(both.drop(columns="noise"))
    assert len(kt.rank(both.drop(columns="noise"), block_columns=["Problem", "cities"]).table) == 12


def test_variants_with_seeds_of_their_own_are_not_averaged():
    both = pd.concat([LONG.assign(variant="full"), LONG.assign(variant="ablated", run=LONG.run + 3)])
    with pytest.raises(ValueError, match="variant has several values in one block, such as full and ablated"):
        kt.rank(both)


def test_remarks_and_measurements_are_left_out():
    extra = {"remark": LONG.run.map({1: "slow"}), "file": [f"{i}.txt" for i in LONG.index], "suite": "ZDT"}
    assert holds_the_means(kt.rank(LONG.assign(**extra, effort=LONG.IGD / 7), "IGD").table)


def test_a_column_of_other_scores_is_not_ranked_under_the_metrics_name():
    with pytest.raises(ValueError, match="no column is called HV.*wall_time"):
        kt.rank(LONG.rename(columns={"IGD": "wall_time"}), "HV")
    assert holds_the_means(kt.rank(LONG.rename(columns={"IGD": "x"}), "IGD", value_column="x").table)


def test_a_row_per_algorithm_keeps_its_sizes():
    with pytest.raises(ValueError, match="Elm has no value for M 10"):
        kt.rank(MEANS.T.rename_axis("algorithm").assign(M=[10, 3, 3]), "IGD")
