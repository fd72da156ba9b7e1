"""Variation of integer variables."""

import numpy as np
import pytest

from ktdmoea.operators.integers import cross_uniformly, nudge, round_at_random


def test_a_child_takes_half_of_its_values_from_each_of_its_parents():
    X = np.repeat(np.arange(4.0)[:, None], 4000, axis=1)
    children = cross_uniformly(X, np.array([[0, 1], [3, 2]]), np.random.default_rng(0))
    assert [set(child) for child in children] == [{0, 1}, {0, 1}, {2, 3}, {2, 3}]
    assert children.mean(axis=1) == pytest.approx([0.5, 0.5, 2.5, 2.5], abs=0.03)


def test_rounding_keeps_the_mean_and_whole_values():
    rounded = round_at_random(np.tile([-1.25, 0.5, 3, 2.0**52], (4000, 1)), np.random.default_rng(0))
    assert [set(column) for column in rounded.T] == [{-2, -1}, {0, 1}, {3}, {2**52}]
    assert rounded[:, :2].mean(axis=0) == pytest.approx([-1.25, 0.5], abs=0.03)


def test_a_nudge_reaches_every_neighbour_within_the_bounds_and_nothing_else():
    X = np.tile([0, 5, 2, 0.5], (200, 1))
    nudged = nudge(X, np.arange(3), np.zeros(4), np.full(4, 5), np.random.default_rng(0))
    assert set(map(tuple, nudged - X)) == {(1, 0, 0, 0), (0, -1, 0, 0), (0, 0, 1, 0), (0, 0, -1, 0)}
