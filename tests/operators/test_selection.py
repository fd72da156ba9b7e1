"""Survival and even selection, against their plain twins."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ktdmoea.operators import selection, subspaces
from tests import twins
from tests.helpers.arrays import objectives, seeds


def spread_out(seed, size, n_obj):
    """Several fronts with duplicates, and no point at the ideal, where every weight line is nearest."""
    F = objectives(seed, size, n_obj)
    F = F / F.sum(axis=1, keepdims=True) + 0.2 * objectives(seed + 1, size, 1)
    return np.vstack([F[:-4], F[:4]])


@given(seeds, st.integers(8, 40), st.integers(2, 7))
def test_ca_update_matches_its_twin(seed, size, n_obj):
    F, W = spread_out(seed, 2 * size, n_obj), subspaces.weights(n_obj, size).vectors.tolist()
    kept, density = selection.update_ca(F, size, np.random.default_rng(seed))
    turn = np.random.default_rng(seed).permutation(len(W)).tolist()
    expected, counts = twins.update_ca(F.tolist(), W, size, turn)
    assert kept.tolist() == expected
    assert density.tolist() == [counts[k] for k in range(len(W))]


@given(seeds, st.integers(8, 40), st.integers(2, 7))
def test_da_update_matches_its_twin(seed, size, n_obj):
    F, W = spread_out(seed, 2 * size, n_obj), subspaces.weights(n_obj, size).vectors.tolist()
    density = np.random.default_rng(seed).integers(4, size=len(W))
    assert selection.update_da(F, size, density).tolist() == twins.update_da(F.tolist(), W, size, density)


@given(seeds, st.integers(2, 5), st.sampled_from([None, 4]))
def test_nsga2_keeps_whole_fronts_and_then_the_least_crowded(seed, n_obj, levels):
    F, expected = objectives(seed, 60, n_obj, levels), []
    for front in twins.fronts(F.tolist()):
        distance = twins.crowding(F, front)
        expected += sorted(front, key=lambda i: -distance[i])
    assert sorted(selection.update_nsga2(F, 30)[0]) == sorted(expected[:30])


def test_even_selection_takes_extremes_and_then_the_farthest():
    F = np.array([[t, 100 * (1 - t)] for t in (0, 0.1, 0.5, 0.8, 1)])
    assert selection.select_evenly(F, 7).tolist() == [4, 0, 2, 3, 1, 4, 0]
