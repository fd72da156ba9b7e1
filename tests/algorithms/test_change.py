"""What a response may return, and the best of a set of solutions."""

import pickle

import pytest

import ktdmoea as kt
from tests.helpers.problems import problem_of

SMALL = {"tau": 4, "pop_size": 17, "warmup": 6}


@pytest.mark.parametrize(
    ("response", "cause"),
    [(lambda c: c.X[1:], "must return 17"), (lambda c: c.X + 2, "within the bounds"), (lambda c: None, "rows of 10")],
)
def test_a_bad_response_is_named(response, cause):
    with pytest.raises(ValueError, match=cause):
        kt.run(kt.Algorithm("mine", "archive", response), "F2", **SMALL)


def test_the_best_members_heed_maximise():
    problem = problem_of(lambda X, m: X[:, :1] * [1, -1, 1][:m], maximise=[True, False, True], reference=None)
    first = pickle.loads(pickle.dumps(kt.run("NSGA-II", problem, [2, 3], 1, 1, 12, 0).stages[0].first))
    assert first.best().X[:, 0].tolist() == [first.X[:, 0].max()]
