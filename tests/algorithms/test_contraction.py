"""Algorithm 3, on cases worked by hand."""

import numpy as np
import pytest

from ktdmoea.algorithms import contraction
from tests.helpers.responses import change_of


def test_algorithm_3():
    # The three points with x2 = 0 stay non-dominated. Each end moves on, away from 0.4, to the bound.
    old = [[0.2, 0, 0], [0.4, 0, 0], [0.7, 0, 0], *([0.4, b, 0] for b in (0.2, 0.4, 0.6, 0.8))]
    X = contraction.contract(change_of(old, 3, 2), extrapolate=False, growing=False)
    assert X[:5, 0] == pytest.approx([0.2, 0.4, 0.7, 1, 0])
    assert len(X) == 7 and not X[:, 1:].any()


@pytest.mark.parametrize("growing", [False, True])
def test_equation_6_in_both_readings(growing):
    change, pair = change_of(np.zeros((200, 3)), 3, 2), np.array([[0.4, 0, 0], [0.6, 0, 0]])
    between = contraction.fill(change, pair, extrapolate=False, growing=growing)[2:, 0]
    beyond = np.abs(contraction.fill(change, pair, extrapolate=True, growing=growing)[2:, 0] - 0.5)
    assert (np.abs(between - 0.5) < 0.1).all()
    assert beyond.max() > 0.3 if growing else ((beyond >= 0.1) & (beyond <= 0.3)).all()
