"""Algorithms 1 and 2, on cases worked by hand."""

import numpy as np

import ktdmoea as kt
from ktdmoea.algorithms import expansion
from ktdmoea.algorithms.change import Population
from tests.helpers.responses import LINE, change_of, plane


def test_equations_3_and_4():
    # From (0.5, 0.2) along (0.6, -0.8), para = (5/6, 1/4), so C = 1/4.
    steps = expansion.step_along(
        np.array([0.5, 0.2]), np.array([0.6, -0.8]), np.array([1, 0.5]), np.zeros(2), np.ones(2)
    )
    np.testing.assert_allclose(steps, [[0.65, 0], [0.575, 0.1]], atol=1e-15)


def test_algorithm_1():
    # N_base = (8 - 2) // (1 * 2) = 3: both ends and the middle. The 2 places left go to the ends.
    X = expansion.expand(change_of(LINE, 2, 3), np.array([[0.0, 1, 0]]), 2, reach_bound=True)
    u = 1 - np.random.default_rng(0).random(6)[3:]
    expected = [[1, 1], [0, 1], [0.5, 1], [1, u[0]], [0, u[1]], [0.5, u[2]], [1, 0], [0, 0]]
    assert X[:, :2].tolist() == expected and not X[:, 2].any()


def test_algorithm_1_with_theta_1_the_printed_step_and_too_many_directions():
    up = np.array([[0.0, 1, 0]])
    assert (expansion.expand(change_of(LINE, 2, 3), up, 1, reach_bound=True)[:6, 1] == 1).tolist() == [
        True,
        False,
    ] * 3
    assert expansion.expand(change_of(LINE, 2, 3), up, 2, reach_bound=False)[:, 1].max() < 1
    change = change_of(LINE, 2, 3)
    assert len(expansion.expand(change, np.repeat(up, 9, axis=0), 2, reach_bound=True)) == 8
    assert (len(change.trace["directions"]), len(change.trace["bases"])) == (3, 1)


def test_algorithm_2_lines_4_to_14():
    # N = 3 makes the three axes the weight lines. The old set holds the first two.
    old = Population(np.zeros((2, 2)), np.array([[1, 0, 0.2], [0, 1, 0.2]]))
    F = [
        [0.1, 0.1, 0.9],  # kept
        [0.2, 0.2, 1.0],  # dominated by the first (line 4)
        [0.0, 1.1, 2.0],  # dominated by the old set (line 8)
        [0.9, 0.1, 0.0],  # in the old set's subspace (line 10)
    ]
    ends = expansion.promising(Population(np.arange(8.0).reshape(4, 2), np.array(F)), old, 3)
    assert ends.X.tolist() == [[0, 1]]
    directions = expansion.directions_to(np.array([[4.0, 5], [1, 1], [7, 9], [1, 0]]), np.ones(2))
    np.testing.assert_allclose(directions, [[0.6, 0.8], [0, -1]])


def test_algorithm_2_finds_the_new_axis_or_nothing():
    line = [[a, 0, 0] for a in np.linspace(0, 1, 60)]
    change = change_of(line, 2, 3)
    assert expansion.search_directions(change, random_extreme=False, one_variable=True).tolist() == [[0, 1, 0]]
    assert change.trace["extreme"].X.tolist() == [[1, 0, 0]] and len(change.trace["detective"].X) == 60

    def redundant(X, n_obj):
        return plane(np.column_stack([X[:, 0].round(), X[:, 1:]]), 2)[:, [0, 1, 1][:n_obj]]

    change = change_of(line, 2, 3, redundant)
    assert kt.Transfer()(change).tolist() == line and not len(change.trace["directions"])
