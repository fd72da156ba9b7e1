"""Whether higher or lower is better, from the name of a column or a file."""

import re

import pytest

import ktdmoea as kt
from ktdmoea.ranking.directions import direction
from tests.helpers.layouts import LONG, MEANS
from tests.helpers.tables import WIDE, long


@pytest.mark.parametrize("name", ["EP", "IGDp", "IGD+", "GD+", "Spacing", "HV difference", "DeltaP"])
def test_indicators_that_are_better_when_lower(name):
    assert direction(name)[::2] == (False, None)


@pytest.mark.parametrize("name", ["err", "mean_err", "loss", "train_loss", "MIGD_total", "HV error", "mean_igd", "ERT"])
def test_a_column_of_errors_is_better_when_lower(rank, name):
    said = rank(long(f"algorithm,problem,run,{name}"))[1]
    assert re.search(r"Cod +1 +best", said) and ("pass --better higher" in said) == (name not in ("loss", "ERT"))


@pytest.mark.parametrize("name", ["error_reduction", "survival_time", "IGD_gain", "best_f1", "f1", "mean_ms", "ms"])
def test_a_name_that_merely_holds_a_known_word_gets_a_warning(name):
    assert direction(name).warning


def test_an_unknown_or_disputed_direction_gets_a_warning_beside_the_result(rank):
    for metric, warning in (("NHV", "tools disagree"), ("Spread", "tools disagree"), ("Quux", "not known")):
        *_, last = rank(WIDE, f"--metric {metric}")[1].splitlines()
        assert last.startswith("warning:") and warning in last and "--better lower" in last
    assert "warning" not in rank(WIDE, "--metric NHV --better lower")[1]


def test_the_files_name_gives_the_direction(rank):
    said = rank(MEANS.to_csv(), name="Median-IGD.csv")[1]
    assert "lower is better" in said and "Median-IGD is only guessed" in said
    assert "warning" not in rank(MEANS.to_csv(), name="IGD.csv")[1]


def test_a_dataframe_without_a_direction_gets_a_warning():
    with pytest.warns(UserWarning, match="better='lower'"):
        assert kt.rank(MEANS).higher_is_better
    assert not kt.rank(LONG).higher_is_better
