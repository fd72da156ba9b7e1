"""The exact distance to a true front, against a dense sample of that front."""

import numpy as np
import pytest
from scipy.spatial import KDTree

import ktdmoea as kt
from report.studies.exact import EXACT, exact_distances


@pytest.mark.parametrize("name", EXACT)
@pytest.mark.parametrize("n_obj", [2, 3])
def test_exact_distances_are_just_under_those_to_a_dense_front(name, n_obj):
    problem = kt.get_problem(name)
    F = problem.evaluate(np.random.default_rng(0).random((30, 10)) * problem.upper, n_obj)
    excess = KDTree(problem.front(n_obj)).query(F)[0] - exact_distances(name, F)
    assert excess.min() > -1e-9 and excess.max() < 0.01


@pytest.mark.parametrize("name", EXACT)
def test_exact_distances_have_no_floor(name):
    assert exact_distances(name, kt.get_problem(name).front(7)[::50]).max() < 1e-12
