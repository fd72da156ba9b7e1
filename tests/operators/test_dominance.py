"""Non-dominated sorting and crowding distance, against their plain twins, numpy and moocore."""

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from ktdmoea.operators import dominance
from tests import twins
from tests.helpers.arrays import objectives, seeds


@given(arrays(float, (2, 70), elements=st.floats(allow_nan=False)))
def test_stable_order_is_numpys_stable_argsort(values):
    assert (dominance.stable_order(values) == values.argsort(axis=1, kind="stable")).all()


def test_stable_order_separates_neighbouring_floats():
    values = 1 + np.random.default_rng(0).integers(50, size=(1, 600)) * 2.0**-52
    for sign in (1, -1):
        assert (dominance.stable_order(sign * values) == (sign * values).argsort(kind="stable")).all()


@given(seeds, st.integers(1, 140), st.integers(2, 7), st.sampled_from([None, 1, 2, 5]))
def test_sorting_and_crowding_match_their_twins(seed, size, n_obj, levels):
    F = objectives(seed, size, n_obj, levels)
    ranks = dominance.front_ranks(F)
    distance = dominance.crowding(F, ranks, dominance.stable_order(F.T))
    for rank, front in enumerate(twins.fronts(F.tolist())):
        assert np.flatnonzero(ranks == rank).tolist() == front
        assert distance[front] == pytest.approx(list(twins.crowding(F, front).values()))


@given(seeds, st.sampled_from([None, 3]))
def test_dominated_by_matches_its_twin(seed, levels):
    F, others = np.split(objectives(seed, 100, 4, levels), [30])
    assert dominance.dominated_by(F, others).tolist() == [any(twins.dominates(o, f) for o in others) for f in F]


@pytest.mark.parametrize("levels", [2, 7, 10**6])
def test_fronts_beyond_one_block_of_256_are_moocores(levels):
    F = np.random.default_rng(0).integers(levels, size=(700, 3)).astype(float)
    assert (dominance.front_ranks(F) == moocore.pareto_rank(F)).all()
