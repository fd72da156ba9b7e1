"""GD, MS, IGD and IGD+, against their definitions."""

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


@given(seeds, st.integers(2, 7))
def test_igd_and_igd_plus_match_their_definitions(seed, n_obj):
    rng = np.random.default_rng(seed)
    F, front = rng.normal(0.5, 0.5, (12, n_obj)), rng.random((30, n_obj))
    gaps = F - front[:, None]
    assert kt.igd(F, front) == pytest.approx(np.linalg.norm(gaps, axis=2).min(axis=1).mean())
    assert kt.igd_plus(F, front) == pytest.approx(np.linalg.norm(gaps.clip(min=0), axis=2).min(axis=1).mean())


@pytest.mark.parametrize("indicator", [kt.igd, kt.igd_plus])
def test_igd_of_no_points_is_infinite_and_bad_points_are_refused(indicator):
    assert indicator(np.empty((0, 2)), np.eye(2)) == np.inf
    for F, cause in (([[np.nan, 1]], "NaN"), ([[1, 1, 1]], "shape")):
        with pytest.raises(ValueError, match=cause):
            indicator(F, np.eye(2))
