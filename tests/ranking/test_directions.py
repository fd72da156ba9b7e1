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


@pytest.mark.parametrize("name", ["-HV", "−HV", "- HV", "mean(-HV)", "mean -IGD"])
def test_a_minus_sign_is_part_of_the_name(name, rank):
    assert "--better" in rank(LONG.rename(columns={"IGD": name}).to_csv(index=False))[1]
    assert "--better" in rank(MEANS.to_csv(), "--metric HV", name=f"{name}.csv")[1]


def test_the_mean_of_a_negated_indicator_keeps_its_sign_but_a_dash_is_none():
    with pytest.raises(ValueError, match="-HV does not tell"):
        kt.rank(LONG.rename(columns={"IGD": "-HV_mean"}).assign(**{"-HV_sd": 0.1}))
    assert is_higher_better("results - HV", None) and is_higher_better("mean-HV", None)


@pytest.mark.parametrize("text", ["IGD\n" + MEANS.to_csv(), MEANS.rename_axis("IGD").to_csv()], ids=["title", "corner"])
def test_a_title_gives_the_direction(text, rank):
    assert "IGD: 6 blocks; lower is better" in rank(text)[1]
    assert "it is called IGD, and not HV" in rank(text, "--metric HV")[1]


def test_a_column_of_labels_gives_no_direction(rank):
    assert "does not name its indicator" in rank(MEANS.rename_axis("Loss").to_csv())[1]
