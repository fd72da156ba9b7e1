"""Algorithms by name, and their options."""

import ktdmoea as kt

SMALL = {"tau": 3, "pop_size": 21, "warmup": 4}


def test_a_name_with_options_gives_that_algorithm():
    altered = kt.get_algorithm("KTDMOEA-printed", theta=4, extrapolate=True)
    assert kt.get_algorithm(altered.name) == altered


def test_options_reach_the_response():
    four = kt.run("KTDMOEA-4", "F2", **SMALL).scores
    assert kt.run("KTDMOEA", "F2", theta=4, **SMALL).scores.equals(four)
    assert not kt.run("KTDMOEA", "F2", **SMALL).scores.equals(four)
