"""Generational distance and maximum spread, against their plain twins."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ktdmoea as kt
from tests import twins
from tests.helpers.arrays import seeds


@given(seeds, st.integers(2, 7), st.integers(2, 700))
def test_gd_and_ms_match_their_twins(seed, n_obj, size):
    rng = np.random.default_rng(seed)
    F, front = (
        rng.normal(rng.normal(size=n_obj), 0.5, (12, n_obj)).tolist(),
        rng.random((size, n_obj)).tolist(),
    )
    assert kt.generational_distance(F, front) == pytest.approx(twins.generational_distance(F, front))
    assert kt.maximum_spread(F, front) == pytest.approx(twins.maximum_spread(F, front))


def test_a_one_point_front():
    assert kt.generational_distance([[4, 5]], [[1, 1]]) == 5
    assert (kt.maximum_spread([[1, 1]], [[1, 1]]), kt.maximum_spread([[2, 2]], [[1, 1]])) == (1, 0)
