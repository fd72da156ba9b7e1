"""The survival of Sieve-HV, and the real problems that it is judged on."""

import designs
import moocore
import numpy as np
import pytest
import robustness
import twins
from ktdmoea.report.studies import real, rivals

import ktdmoea as kt
from ktdmoea.operators.rays import RAYS, inverse_rays, update_hv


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


@pytest.mark.parametrize("algorithm", robustness.FIELD[:2], ids=lambda algorithm: algorithm.name)
def test_objectives_that_agree_keep_their_whole_range(algorithm):
    def rod(X, n_obj):
        """Its stretch falls with both sections, and four costs grow with them. So both corners are optimal."""
        return np.column_stack([(1 / X).sum(axis=1), X @ [[1, 2, 3, 5], [1, 3, 2, 4]]])[:, :n_obj]

    F = kt.run(algorithm, kt.Problem.from_function(rod, 1, [4, 4]), [2, 5], 60, 1, 40, 20).stages[0].last.F
    assert F[:, 1].min() < 2.1 and F[:, 1].max() > 7.9


# Without the outline the first eight collapse, and with only each objective's best, 36, 39, 87 and 266 do.
@pytest.mark.parametrize("seed", [3, 20, 85, 162, 188, 230, 239, 263, 36, 39, 87, 266])
def test_it_is_never_far_behind_its_rivals_on_generated_problems(seed):
    assert robustness.shares(designs.design, seed, robustness.FIELD[:1]).loc[100, "Sieve-HV"] > 0.95


def corners(X):
    return np.column_stack([((X - corner) ** 2).sum(axis=1) for corner in np.eye(X.shape[1])[:3]])


def shaft(X, n_obj):
    """Its twist spans seven orders of magnitude."""
    diameter, length = X.T
    return np.column_stack([diameter**2 * length / 1e3, 1e5 * length / diameter**4, 3 - length])[:, :n_obj]


def with_penalty(penalty):
    return lambda X, n_obj: (corners(X) + np.outer(penalty(X[:, 0]), [0, 1, 0]))[:, :n_obj]


STEEP = {
    "steep": kt.Problem.from_function(shaft, [1, 1], [60, 2], reference=[3, 5, 2.5]),
    **{
        name: kt.Problem.from_function(with_penalty(penalty), 0, [1] * 4, reference=2.5)
        for name, penalty in {
            "one huge value": lambda x: 1e12 * (x > 0.7),
            "a slope over most of the front": lambda x: 1e6 * (x - 0.25).clip(min=0),
        }.items()
    },
}


@pytest.mark.parametrize("name", STEEP)
def test_extreme_values_do_not_flatten_an_objective(name):
    for seed in (1, 2):
        ours, crowding = (kt.run(a, STEEP[name], [2, 3, 2], 12, seed, 60, 30).scores for a in ("Sieve-HV", "NSGA-II"))
        assert (ours.HV >= crowding.HV - 0.005)[ours.moment == "last"].all()


def test_the_few_solutions_that_escape_a_penalty_survive():
    def line(X, n_obj):
        distance, penalty = ((X[:, 1:] - 0.4) ** 2).sum(axis=1), 1e7 * (0.75 - X[:, 0]).clip(min=0) ** 2
        return np.column_stack([X[:, 0], 1 - X[:, 0] + distance + penalty])

    shares = []
    for seed in range(1, 8):
        solver = kt.Solver("Sieve-HV", kt.Problem.from_function(line, 0, [1] * 5), seed=seed, pop_size=60)
        solver.step(80)
        shares.append(kt.hypervolume(solver.F, 1) / (0.25 - 0.25**2 / 2))  # of the area above the unpenalised line
    assert np.median(shares) > 0.9 and min(shares) > 0.8


def test_it_follows_a_pareto_set_that_runs_along_no_axis():
    def curved(X, n_obj):
        distance = 4 * ((X[:, 1:] - X[:, :1] ** np.linspace(0.5, 2, 19)) ** 2).mean(axis=1)
        return np.column_stack([X[:, 0] + distance, 1 - X[:, 0] + distance])

    solver = kt.Solver("HV-keep", kt.Problem.from_function(curved, 0, [1] * 20), pop_size=100)
    solver.step(100)
    assert kt.hypervolume(solver.F, 1) > 0.45  # the whole front has 0.5, and SBX alone reaches about 0.40


def test_igd_plus_of_a_shifted_front_and_of_a_better_one():
    problem, front = real.real_problem("RE34"), real.best_front("RE34", 3)
    span = np.ptp(front, axis=0)
    assert real.igd_plus(problem, front.max(axis=0)[None]) == pytest.approx(
        np.linalg.norm((front.max(axis=0) - front) / span, axis=1).mean()
    )
    assert real.igd_plus(problem, front - 0.1 * span) == 0


def test_jmetalpys_crashworthiness_is_ours():
    X = 1 + 2 * np.random.default_rng(0).random((20, 5))
    np.testing.assert_allclose(real.real_problem("RE34").evaluate(X, 3), kt.get_problem("RE34").evaluate(X, 3))


@pytest.mark.parametrize("name", [*real.DESIGN, *real.HELD_OUT])
def test_the_best_front_has_no_distance_to_itself_and_the_problem_repeats(name):
    problem, m = real.real_problem(name), real.n_objectives(name)
    X = (problem.lower + problem.upper) / 2
    assert real.igd_plus(problem, real.best_front(name, m)) == 0
    assert (problem.evaluate(X, m) == problem.evaluate(X, m)).all()


@pytest.mark.parametrize("rival", rivals.FROM_PYMOO[::2] + rivals.FROM_PYMOO[-1:], ids=lambda rival: rival.name)
def test_pymoos_rivals_converge_and_spend_what_ours_do(rival):
    theirs, ours = (kt.run(name, "F2", [3, 2], 30, 1, 21, 20).scores.iloc[-1] for name in (rival, "HV-keep"))
    assert theirs.evaluations == ours.evaluations and min(theirs.HV, ours.HV) > 0.95 * (1 - np.pi / 16)
