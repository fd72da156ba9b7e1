"""Integer variables: the function sees whole numbers, and users get the designs that were scored."""

import itertools

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS

WHOLE = [True, True, False, True]
TARGETS = np.array([[0.2, -2.6, 0.1, 0.3], [4.4, 1.2, 0.9, 0.6], [2.5, 2.8, 0.5, 0.9]])


def distances(X, n_obj):
    assert (X[:, WHOLE] % 1 == 0).all()
    return np.square(X[:, None] - TARGETS[:n_obj]).sum(axis=2)


def excess(X, n_obj):
    assert (X[:, WHOLE] % 1 == 0).all()
    return X.sum(axis=1) - 5


def mixed(**options):
    return kt.Problem.from_function(distances, [0, -3.5, 0, 0], [5, 3.9, 1, 1], integer=WHOLE, **options)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_users_get_the_designs_that_were_scored(algorithm):
    result = kt.run(algorithm, mixed(constraints=excess), [2, 3, 2], tau=3, pop_size=20, warmup=3)
    for stage in result.stages:
        traced = [part for part in stage.trace.values() if hasattr(part, "X")]
        for X, F in [stage.before, stage.first, stage.last, *traced]:
            assert np.array_equal(F, distances(X, F.shape[1]))
        assert np.array_equal(stage.last.violation, excess(stage.last.X, 2).clip(min=0))
        for key in stage.trace.keys() & {"anchor", "polished", "bases", "spread"}:
            assert (stage.trace[key][..., WHOLE] % 1 == 0).all()


def test_each_value_is_as_likely_as_any_other_and_the_bounds_are_whole():
    problem = mixed()
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0, -3, 0, 0], [5, 3, 1, 1])
    X = kt.Solver("NSGA-II", problem, pop_size=6000).X
    for k, size in ((0, 6), (1, 7), (3, 2)):
        values, counts = np.unique(X[:, k], return_counts=True)
        assert len(values) == size
        assert counts == pytest.approx(6000 / size, rel=0.1)
    assert len(np.unique(X[:, 2])) == 6000


@pytest.mark.parametrize(("low", "high"), [(0, 1), (-7, 5), (3, 3), (-(10**12), 10**12)])
def test_a_known_design_stays_itself(low, high):
    problem = kt.Problem.from_objectives([lambda X: X[:, 0], lambda X: -X[:, 0]], [low], [high], integer=True)
    known = np.clip([[low], [low + 1], [(low + high) // 2], [high - 1], [high]], low, high)
    solver = kt.Solver("NSGA-II", problem, pop_size=5, initial=known)
    assert np.array_equal(solver.X, known)
    assert np.array_equal(solver.F[:, :1], known)


def test_a_fraction_from_the_user_takes_the_nearest_whole_value():
    assert np.array_equal(mixed().evaluate([0.6, 2.4, 0.3, 0], 2), distances(np.array([[1, 2, 0.3, 0]]), 2))


def test_best_lists_each_design_of_the_true_front_once():
    problem = kt.Problem.from_function(distances, [0, -3, 0, 0], [5, 3, 1, 1], integer=True)
    every = np.array(list(itertools.product(range(6), range(-3, 4), (0, 1), (0, 1))))
    F = distances(every, 3)
    front = [x.tolist() for x, f in zip(every, F, strict=True) if not ((f >= F).all(1) & (f > F).any(1)).any()]
    best = kt.run("NSGA-II", problem, [2, 3], tau=40, pop_size=300, warmup=0).stages[0].last.best()
    assert sorted(best.X.tolist()) == front


@pytest.mark.parametrize(
    ("integer", "message"),
    [
        (True, r"variable 1 .* \[0.2, 0.8\] hold no whole"),
        ([True], "each of the 2 variables"),
        ([0, 1], "true or false"),
    ],
)
def test_bad_flags_and_bounds_are_refused(integer, message):
    with pytest.raises(ValueError, match=message):
        kt.Problem.from_function(distances, [0, 0.2], [3, 0.8], integer=integer)


@pytest.mark.parametrize("algorithm", ["Sieve-HV", "KTDMOEA", "DTAEA"])
def test_every_evaluation_of_a_small_constrained_space_is_counted(algorithm):
    rows = []

    def counted(X, n_obj):
        rows.append(len(X))
        return np.square(X[:, None] - TARGETS[:n_obj, :2]).sum(axis=2)

    problem = kt.Problem.from_function(counted, 0, [5, 5], integer=True, constraints=lambda X, m: X.sum(axis=1) - 2)
    result = kt.run(algorithm, problem, [2, 3], tau=2, warmup=5, pop_size=30)
    assert result.scores.evaluations.iloc[-1] == sum(rows)


def test_an_exact_front_of_few_designs_has_no_distance():
    def to_ends(X, n_obj):
        return np.square(X[:, None] - np.array([[0, 0], [2, 0], [1, 0]])[:n_obj]).sum(axis=2)

    line = np.array([[0.0, 0], [1, 0], [2, 0]])
    problem = kt.Problem.from_function(to_ends, 0, [5, 5], integer=True, front=lambda m: to_ends(line, m))
    last = kt.run("Sieve-HV", problem, [2, 3], tau=10, warmup=10, pop_size=20).scores.iloc[-1]
    assert (last.GD, last.MS) == (0, 1)
