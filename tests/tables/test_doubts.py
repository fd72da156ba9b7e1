"""Rows and columns that cast doubt on how a table was read."""

import re

import pytest

from tests.helpers.tables import WIDE, long, with_column


@pytest.mark.parametrize(
    ("text", "doubt", "blocks"),
    [
        (long("algorithm,problem,go,HV"), "go counts from 1 to 3", [4, 12]),
        (with_column("cities", [50, 70, 100, 200]), "cities holds whole numbers", [4, 4, 4, 4]),
        (with_column("mass", [50.5, 70.1, 100.2, 200.3], 4), "mass is over ten times larger", [4, 4, 4, 4]),
        (with_column("Ant_std", [0.1, 0.1, 0.2, 0.1], 2), "Ant_std is named like a statistic", [4, 4, 4, 4]),
        (with_column("Average", [0.8, 0.5, 0.7, 0.4], 4), "Average equals the mean", [4, 4, 4, 4]),
        (WIDE + "Mittel,0.7,0.6,0.5\n", "Mittel equals the mean", [4, 5]),
        (WIDE + "Rang,1.25,1.75,3\n", "Rang looks like mean ranks", [4, 5]),
        (WIDE + "Siege,4,0,0\n", "Siege looks like counts", [4, 5]),
    ],
)
def test_a_doubt_stops_it_and_every_option_that_it_names_works(rank, text, doubt, blocks):
    status, said = rank(text)
    assert status == 2 and doubt in said, said
    outputs = [rank(text, option) for option in re.findall(r"--[a-z-]+ [\w,]+", said)]
    assert [int(re.search(r"(\d+) blocks", out)[1]) if not status else out for status, out in outputs] == blocks


def test_an_algorithm_that_is_far_worse_is_ranked_with_a_warning(rank):
    status, said = rank(with_column("Random", [50.5, 70.1, 100.2, 200.3], 4), "--metric IGD")
    assert status == 0 and re.search(r"Random +4", said) and "warning: Random is over ten times larger" in said
