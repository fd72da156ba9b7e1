"""Sequences of changes, and their labels."""

import pytest

from ktdmoea.sequences import SCHEDULES, label, parse_sequence


@pytest.mark.parametrize(
    ("stages", "text"),
    [
        ((2, 3, 4, 3, 2), "2-4-2"),
        ((4, 3, 4), "4-3-4"),
        ((2, 7, 2), "2,7,2"),
        ((2, 2, 2), "2-2-2"),
        ((2, 3, 5, 7, 5, 3, 2), "2-3-5-7-5-3-2"),
        (((0, 1), (0, 2), 3), "[0,1]-[0,2]-3"),
    ],
)
def test_sequence_labels(stages, text):
    assert label(stages) == text and parse_sequence(text) == stages


def test_schedules_have_their_published_sizes():
    sizes = {name: [len(stage) for stage in parse_sequence(name)] for name in SCHEDULES}
    assert sizes == {
        "mild": [2, 3, 4, 5, 6, 5, 4, 3, 2],
        "moderate": [2, 4, 6, 8, 10, 8, 6, 4, 2],
        "severe": [2, 5, 10, 6, 3, 8, 4, 7, 9],
    }
