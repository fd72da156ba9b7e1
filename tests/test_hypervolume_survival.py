"""The survival of Sieve-HV, and the real problems that it is judged on."""

import moocore
import numpy as np
import pytest
import twins
from ktdmoea.report.studies import real, rivals

import ktdmoea as kt
from ktdmoea.operators.rays import RAYS, inverse_rays, update_hv


def on_sphere(seed, size, n_obj):
    F = np.abs(np.random.default_rng(seed).normal(size=(size, n_obj)))
    return F / np.linalg.norm(F, axis=1, keepdims=True)


@pytest.mark.parametrize("n_obj", [2, 3, 7])
@pytest.mark.parametrize("seed", range(3))
def test_it_matches_its_twin(seed, n_obj):
    F = np.vstack([on_sphere(seed, 4, n_obj) / 9, on_sphere(seed + 9, 26, n_obj), 1 + on_sphere(seed, 6, n_obj)])
    rays = 1 / inverse_rays(n_obj, RAYS * 15).astype(float)
    assert sorted(update_hv(F, 15)) == twins.update_hv(F.tolist(), rays.tolist(), 15)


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


def test_jmetalpys_crashworthiness_is_ours():
    X = 1 + 2 * np.random.default_rng(0).random((20, 5))
    np.testing.assert_allclose(real.real_problem("RE34").evaluate(X, 3), kt.get_problem("RE34").evaluate(X, 3))


@pytest.mark.parametrize("name", [*real.DESIGN, *real.HELD_OUT])
def test_the_best_front_has_no_distance_to_itself_and_the_problem_repeats(name):
    problem, m = real.real_problem(name), real.n_objectives(name)
    X = (problem.lower + problem.upper) / 2
    assert real.igd_plus(problem, real.best_front(name, m)) == 0
    assert (problem.evaluate(X, m) == problem.evaluate(X, m)).all()


@pytest.mark.parametrize("rival", rivals.RIVALS, ids=lambda rival: rival.name)
def test_pymoos_rivals_converge_and_spend_what_ours_do(rival):
    theirs, ours = (kt.run(name, "F2", [3, 2], 30, 1, 21, 20).scores.iloc[-1] for name in (rival, "HV-keep"))
    assert theirs.evaluations == ours.evaluations and min(theirs.HV, ours.HV) > 0.95 * (1 - np.pi / 16)
