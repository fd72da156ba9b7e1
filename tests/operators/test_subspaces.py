"""Weight vectors, and the subspace of each solution."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ktdmoea.operators import subspaces
from tests import twins
from tests.helpers.arrays import objectives, seeds


@pytest.mark.parametrize(("n_obj", "count"), [(2, 300), (3, 300), (4, 286), (5, 280), (6, 273), (7, 294)])
def test_weight_counts_are_those_of_dtaea(n_obj, count):
    W = subspaces.weights(n_obj, 300).vectors
    assert len(np.unique(W, axis=0)) == len(W) == count
    assert W.sum(axis=1) == pytest.approx(1)


@given(seeds, st.integers(2, 12), st.integers(13, 320), st.sampled_from([None, 3]))
def test_association_finds_a_nearest_weight_line(seed, n_obj, pop_size, levels):
    F, W = objectives(seed, 15, n_obj, levels), subspaces.weights(n_obj, pop_size).vectors
    assert len(W) <= pop_size
    found, nearest = subspaces.associate(F, pop_size)[0], twins.associate(F.tolist(), W.tolist())[0]
    for f, a, b in zip(twins.normalise(F), found, nearest, strict=True):
        assert twins.line_distance(f, W[a]) == pytest.approx(twins.line_distance(f, W[b]), abs=1e-12)
