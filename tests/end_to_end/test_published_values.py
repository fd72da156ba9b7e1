"""Our hypervolumes against those that the authors published."""

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.operators.subspaces import weights


@pytest.mark.parametrize(
    ("algorithm", "problem", "first", "last"),
    [
        ("DTAEA", "F2", 0.764, 0.958),
        ("DTAEA", "WFG4", 0.460, 0.828),
        ("KTDMOEA", "F2", 0.928, 0.958),
        ("NSGA-II", "F2", 0.764, 0.938),
    ],
)
def test_published_hypervolumes(algorithm, problem, first, last):
    """From tables 12 and 18 of the authors' supplement: straight after 2→3, and the mean over the last generations."""
    HV = np.mean([kt.run(algorithm, problem, seed=seed).scores.HV for seed in (1, 2, 3)], axis=0)
    assert (HV[0], HV[1::2].mean()) == pytest.approx((first, last), abs=0.005)


@pytest.mark.parametrize(("n_obj", "f2", "wfg4"), [(3, 0.930, 0.745), (4, 0.975, 0.839), (5, 0.991, 0.892)])
def test_one_point_per_weight_gives_the_published_converged_hypervolume(n_obj, f2, wfg4):
    W = weights(n_obj, 300).vectors
    sphere, scale = W / np.linalg.norm(W, axis=1, keepdims=True), 2 * np.arange(1, n_obj + 1)
    assert kt.hypervolume(sphere, 2) == pytest.approx(f2, abs=1e-3)
    assert kt.hypervolume(sphere * scale, scale + 1) == pytest.approx(wfg4, abs=1e-3)
