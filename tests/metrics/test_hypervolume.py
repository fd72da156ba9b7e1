"""Hypervolume, against its plain twin and moocore."""

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ktdmoea as kt
from tests import twins
from tests.helpers.arrays import seeds


@given(seeds, st.integers(2, 8), st.integers(1, 7))
def test_small_sets_match_inclusion_and_exclusion(seed, n_obj, size):
    F, ref = 2.2 * np.random.default_rng(seed).random((size, n_obj)), 2 + np.arange(n_obj) / 5
    assert kt.hypervolume(F, ref) == pytest.approx(twins.hypervolume(F.tolist(), ref), abs=1e-12)


@pytest.mark.parametrize(("n_obj", "size"), [(6, 13), (6, 150), (7, 13), (7, 70), (8, 40), (10, 20), (15, 14)])
def test_quadrature_is_within_1e_3_on_awkward_sets(n_obj, size):
    U = np.random.default_rng(size).random((size, n_obj))
    sphere = U / np.linalg.norm(U, axis=1, keepdims=True)
    for F in (U, U**3, U**8, sphere, 1 - sphere, U / U.sum(axis=1, keepdims=True), U.round(1) * 0.9):
        assert kt.hypervolume(F, 1) == pytest.approx(moocore.hypervolume(F, ref=np.ones(n_obj)), abs=1e-3)


@pytest.mark.parametrize(("algorithm", "name"), [("KTDMOEA", "WFG4"), ("NSGA-II", "WFG5"), ("DTAEA", "F2")])
def test_quadrature_is_within_3e_4_on_populations(algorithm, name):
    six, seven = kt.run(algorithm, name, [5, 6, 7], warmup=50).stages
    for F in (six.first.F, six.last.F, seven.last.F[:120]):
        ref = kt.get_problem(name).reference(F.shape[1])
        assert kt.hypervolume(F, ref) == pytest.approx(moocore.hypervolume(F, ref=ref) / ref.prod(), abs=3e-4)


def test_hypervolume_ignores_order_and_leaves_its_input_alone():
    F = np.random.default_rng(0).random((100, 7))
    copy = F.copy()
    assert kt.hypervolume(F, 1) == kt.hypervolume(F[::-1], 1)
    assert (copy == F).all()


def test_hypervolume_edge_cases():
    assert kt.hypervolume(np.empty((0, 3)), 1) == kt.hypervolume(np.full((20, 7), 3), 2) == 0
    assert kt.hypervolume([[-3, -1]], 0, ideal=[-4, -2]) == 3 / 8
    assert kt.hypervolume(np.full((50, 7), 0.5), 1) == pytest.approx(2**-7)


@pytest.mark.parametrize(
    ("F", "ref", "cause"),
    [([[np.nan, 1]], 2, "NaN"), ([[1, 1]], [2, 2, 2], "one per objective"), ([[-1, -1]], 0, "ideal")],
)
def test_hypervolume_refuses(F, ref, cause):
    with pytest.raises(ValueError, match=cause):
        kt.hypervolume(F, ref)
