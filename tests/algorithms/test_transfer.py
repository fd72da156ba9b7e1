"""KTDMOEA's response as a whole. Its two halves are in test_expansion.py and test_contraction.py."""

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS
from tests.helpers.problems import corners
from tests.helpers.responses import change_of


def test_the_printed_reading_fills_between():
    change = change_of([[0.4, 0, 0], [0.5, 0, 0], [0.6, 0, 0], *[[0.5, 0.9, 0.5]] * 97], 3, 2)
    X = ALGORITHMS["KTDMOEA-printed"].response(change)
    assert (
        (X[:, 0] == 0) | (X[:, 0] == 1)
    ).sum() == 2  # the two stretched points; beyond a pair, many would be clipped


def test_a_swap_is_an_expansion_and_calls_only_the_active_objectives():
    called = set()

    def objective(j):
        return lambda X: called.add(j) or corners(X, 4)[:, j]

    solver = kt.Solver("KTDMOEA", kt.Problem.from_objectives(map(objective, range(4)), 0, [1] * 4), [0, 1], pop_size=30)
    solver.step(10)
    solver.change([0, 2])
    assert "detective" in solver.trace and called == {0, 1, 2}
    assert (corners(solver.X, 4)[:, [0, 2]] == solver.F).all()
    before = solver.X
    solver.change([2, 0])
    assert (before == solver.X).all()
