"""Survival by hypervolume contributions, against its plain twin and moocore."""

import moocore
import numpy as np
import pytest

from ktdmoea.operators.rays import RAYS, inverse_rays, update_hv
from tests import twins


def on_sphere(seed, size, n_obj):
    F = np.abs(np.random.default_rng(seed).normal(size=(size, n_obj)))
    return F / np.linalg.norm(F, axis=1, keepdims=True)


@pytest.mark.parametrize("n_obj", [2, 3, 7])
@pytest.mark.parametrize(("seed", "power"), [(0, 1), (1, 1), (2, 9)])
@pytest.mark.parametrize("ahead", [0, 4], ids=["first front", "later front"])
def test_it_matches_its_twin(ahead, seed, power, n_obj):
    F = np.vstack([on_sphere(seed, ahead, n_obj) / 9, on_sphere(seed + 9, 26, n_obj), 1 + on_sphere(seed, 6, n_obj)])
    F[:, 0] **= power
    rays = 1 / inverse_rays(n_obj, RAYS * 15).astype(float)
    assert sorted(update_hv(F, 15)) == twins.update_hv(F.tolist(), rays.tolist(), 15)


@pytest.mark.parametrize("values", [1, 2, 3, 6])
def test_it_matches_its_twin_where_rows_repeat(values):
    F = np.random.default_rng(values).integers(values, size=(40, 2)).astype(float)
    rays = 1 / inverse_rays(2, RAYS * 20).astype(float)
    assert sorted(update_hv(F, 20)) == twins.update_hv(F.tolist(), rays.tolist(), 20)


def test_a_dominated_solution_outlasts_a_repeat():
    F = np.array([[0, 1], [1, 0], [-0.0, 1], [1, 0], [2, 2]])
    assert sorted(F[update_hv(F, 3)].tolist()) == [[0, 1], [1, 0], [2, 2]]


@pytest.mark.parametrize("sign", [1, -1], ids=["concave", "inverted"])
def test_it_keeps_nearly_the_hypervolume_of_exact_greedy_removal(sign):
    F = sign * on_sphere(0, 200, 3)
    F = greedy = (F - F.min(axis=0)) / np.ptp(F, axis=0)
    while len(greedy) > 60:
        greedy = np.delete(greedy, moocore.hv_contributions(greedy, ref=1.2).argmin(), axis=0)
    ours, exact, blind = (moocore.hypervolume(kept, ref=1.2) for kept in (F[update_hv(F, 60)], greedy, F[:60]))
    assert ours - blind > 0.85 * (exact - blind)


def test_duplicates_and_a_flat_objective():
    F = np.column_stack([np.tile(np.linspace(0, 1, 5), 6), np.tile(np.linspace(1, 0, 5), 6), np.ones(30)])
    assert sorted(F[update_hv(F, 5), 0]) == np.linspace(0, 1, 5).tolist()


@pytest.mark.parametrize("n_obj", [2, 5, 9])
def test_each_objectives_best_survives_in_the_smallest_population(n_obj):
    F = on_sphere(n_obj, 60, n_obj)
    kept = update_hv(F, n_obj + 1)
    assert len(set(kept)) == n_obj + 1 and (F[kept].min(axis=0) == F.min(axis=0)).all()
