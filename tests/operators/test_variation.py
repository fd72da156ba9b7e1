"""Crossover, mutation and samples of the box."""

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import qmc

from ktdmoea.operators import variation
from tests import twins
from tests.helpers.arrays import seeds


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
