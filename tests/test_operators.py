import moocore
import numpy as np
import pytest
import twins
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.stats import qmc

from ktdmoea.operators import dominance, linear, selection, subspaces, variation

seeds = st.integers(0, 10**6)


def objectives(seed, size, n_obj, levels=None):
    rng = np.random.default_rng(seed)
    return rng.integers(levels, size=(size, n_obj)) - 1.0 if levels else rng.random((size, n_obj))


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


@given(seeds)
def test_offspring_follow_debs_formulas(seed):
    lower, upper = np.array([-1.0, 0, 5]), np.array([1.0, 1e-3, 500])
    X = variation.uniform(40, lower, upper, np.random.default_rng(seed + 1))
    parents = np.arange(40).reshape(20, 2)
    children = variation.breed(X, parents, 40, lower, upper, np.random.default_rng(seed))
    u = np.random.default_rng(seed).random((3, 20, 3))
    for p, k in np.ndindex(20, 3):
        pair = X[parents[p], k]
        if u[0, p, k] < 0.5:
            pair = twins.sbx(*pair, lower[k], upper[k], 4 * u[0, p, k] % 1)[:: -1 if u[0, p, k] >= 0.25 else 1]
        for c, value in enumerate(pair):
            if 3 * u[1 + c, p, k] < 1:
                value = twins.polynomial_mutation(value, lower[k], upper[k], 3 * u[1 + c, p, k])
            assert children[2 * p + c, k] == pytest.approx(value, abs=1e-12 * (upper[k] - lower[k]))


def test_children_of_parents_on_the_bounds_stay_inside():
    rng, lower, upper = np.random.default_rng(0), np.array([0.1, -0.3, 2]), np.array([0.7, 1e9, 2])
    X = np.where(rng.random((50, 3)) < 0.5, lower, upper)
    children = variation.breed(X, rng.integers(50, size=(5000, 2)), 9999, lower, upper, rng)
    assert len(children) == 9999 and ((lower <= children) & (children <= upper)).all()


def test_mutation_rates():
    rng, X = np.random.default_rng(0), np.full((4000, 10), 0.5)
    assert ((variation.mutate(X, np.zeros(10), np.ones(10), rng, one_variable=True) != X).sum(axis=1) == 1).all()
    assert (variation.mutate(X, np.zeros(10), np.ones(10), rng) != X).mean() == pytest.approx(0.1, abs=0.005)


def test_latin_hypercube_fills_every_stratum_as_evenly_as_scipys():
    X = variation.latin_hypercube(200, np.zeros(3), np.ones(3), np.random.default_rng(0))
    assert (np.sort((X * 200).astype(int), axis=0) == np.arange(200)[:, None]).all()
    assert qmc.discrepancy(X) < 2 * qmc.discrepancy(qmc.LatinHypercube(3, rng=0).random(200))


@given(seeds, st.integers(1, 12))
def test_principal_axes_match_lapack(seed, n_var):
    X = objectives(seed, 50, n_var) @ objectives(seed + 1, n_var, n_var)
    axes, reference = linear.principal_axes(X), np.linalg.svd(X - X.mean(axis=0))[2]
    assert np.abs(axes @ reference.T) == pytest.approx(np.eye(n_var), abs=1e-6)


@pytest.mark.parametrize("n_var", [6, 80])
def test_leading_axes_are_numpys(n_var):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(60, 3)) * [9, 5, 2] @ rng.normal(size=(3, n_var)) + 0.01 * rng.normal(size=(60, n_var))
    expected = np.linalg.svd(X - X.mean(axis=0))[2][:3]
    np.testing.assert_allclose(np.abs((linear.leading_axes(X, 3) * expected).sum(axis=1)), 1, atol=1e-9)


@pytest.mark.parametrize("levels", [2, 7, 10**6])
def test_fronts_beyond_one_block_of_256_are_moocores(levels):
    F = np.random.default_rng(0).integers(levels, size=(700, 3)).astype(float)
    assert (dominance.front_ranks(F) == moocore.pareto_rank(F)).all()
