"""Principal axes, against numpy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ktdmoea.operators import linear
from tests.helpers.arrays import objectives, seeds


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
