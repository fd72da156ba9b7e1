"""Whether higher or lower is better, from the name of a column or a file."""

import re

import pytest

import ktdmoea as kt
from ktdmoea.ranking.directions import is_higher_better
from tests.helpers.layouts import LONG, MEANS


@pytest.mark.parametrize("name", ["EP", "IGDp", "IGD+", "Spacing", "HV difference", "mean_igd", "train_loss", "ERT"])
def test_indicators_that_are_better_when_lower(name):
    assert not is_higher_better(name, None)


@pytest.mark.parametrize("name", ["makespan", "survival_time", "IGD_gain", "neg_error", "f1", "R2", "NHV", "mean_ms"])
def test_any_other_name_needs_a_direction(name, rank):
    table = LONG.rename(columns={"IGD": name})
    with pytest.raises(ValueError, match=f"{name} does not tell.*better='lower'"):
        kt.rank(table, value_column=name)
    assert "--better higher or --better lower" in rank(table.to_csv(index=False), name="HV.csv")[1]
    assert re.search(r"Oak +\S+ +best", rank(table.to_csv(index=False), "--better lower")[1])


def test_a_table_that_does_not_name_its_indicator_needs_a_direction():
    with pytest.raises(ValueError, match="does not name its indicator.*better='lower'"):
        kt.rank(MEANS)


def test_the_files_name_gives_the_direction(rank):
    assert "lower is better" in rank(MEANS.to_csv(), name="Median-IGD.csv")[1]
    assert "it is called IGD, and not HV" in rank(MEANS.to_csv(), "--metric HV", name="IGD.csv")[1]
    assert "higher is better" in rank(MEANS.to_csv(), "--metric HV", name="hypervolume.csv")[1]
