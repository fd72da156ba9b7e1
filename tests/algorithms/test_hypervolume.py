"""Sieve-HV's optimiser, on fronts and Pareto sets of awkward shapes."""

import designs
import numpy as np
import pytest
import robustness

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
