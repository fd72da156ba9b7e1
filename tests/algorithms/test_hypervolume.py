"""Sieve-HV's optimiser, on fronts and Pareto sets of awkward shapes."""

import itertools

import designs
import moocore
import numpy as np
import pytest
import robustness
import whole

import ktdmoea as kt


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


def projects(n_var, integer):
    """Choose projects within half of their total cost. Without `integer`, the function rounds by itself."""
    rng = np.random.default_rng(0)
    gains, costs = rng.integers(10, 100, (n_var, 3)), rng.integers(10, 100, n_var)
    return kt.Problem.from_function(
        lambda X, m: -np.rint(X) @ gains[:, :m],
        0,
        [1] * n_var,
        integer=integer,
        constraints=lambda X, m: np.rint(X) @ costs - costs.sum() / 2,
    )


@pytest.mark.parametrize("integer", [True, False])
def test_copies_do_not_fill_the_population(integer):
    solver = kt.Solver("Sieve-HV", projects(40, integer), pop_size=60)
    solver.step(60)
    assert len(np.unique(np.rint(solver.X), axis=0)) == 60


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_it_finds_the_front_of_a_knapsack_that_brute_force_finds(seed):
    problem, X = projects(16, integer=True), np.array(list(itertools.product([0, 1], repeat=16)))
    front = moocore.filter_dominated(problem.evaluate(X[problem.violation(X, 3) == 0], 3))
    solver = kt.Solver("Sieve-HV", problem, seed=seed, pop_size=60)
    solver.step(20)
    solver.change(3)
    solver.step(40)
    found, exact = (moocore.hypervolume(F, ref=front.max(axis=0) + 10) for F in (solver.solutions.best().F, front))
    assert found > 0.95 * exact


def test_hardly_an_evaluation_goes_to_a_design_that_is_in_hand():
    batches = []
    problem = kt.Problem.from_function(
        lambda X, m: batches.append(X) or corners(X / 3)[:, :m], 0, [3] * 12, integer=True
    )
    solver = kt.Solver("Sieve-HV", problem, pop_size=50)
    solver.step(40)
    members = solver.X
    solver.step()
    assert len(np.unique(np.vstack([members, batches[-1]]), axis=0)) >= 95


@pytest.mark.parametrize("upper", [[1, 1], [0, 0], [0, 2]])
def test_it_runs_with_fewer_designs_than_members(upper):
    problem = kt.Problem.from_function(lambda X, m: (X @ [[1, -1, 2], [2, -2, 1]])[:, :m], 0, upper, integer=True)
    best = kt.run("Sieve-HV", problem, [2, 3], 5, 1, 21, 5).stages[0].last.best()
    assert len(best.X) == np.prod(np.add(upper, 1))  # the first two objectives are opposite, so every design is optimal


def test_it_keeps_up_with_its_best_rival_on_each_kind_of_whole_numbers():
    seeds = [seed for seed in range(100) if whole.whole(seed).pop_size <= 30]
    one_of_each = {seed % len(whole.KINDS): seed for seed in reversed(seeds)}.values()
    found = [robustness.shares(whole.whole, seed, robustness.FIELD[:1]).loc[100, "Sieve-HV"] for seed in one_of_each]
    assert len(found) == len(whole.KINDS) and np.median(found) > 0.98
