"""`kt.Problem`: its bounds, its options, and objectives that are maximised."""

import numpy as np
import pytest

import ktdmoea as kt
from tests.helpers.problems import corners, problem_of

SMALL = {"tau": 3, "pop_size": 12, "warmup": 3}


@pytest.mark.parametrize("name", ["KTDMOEA", "DTAEA", "MOEA/D", "Sieve"])
@pytest.mark.parametrize("maximise", [True, [False, True, True]])
def test_maximising_is_minimising_in_the_users_signs(name, maximise):
    signs, front = np.where(np.broadcast_to(maximise, 3), -1.0, 1), lambda m: corners(np.eye(3), m)
    plain = problem_of(corners, ideal=-1, front=front)
    options = {"reference": 4 * signs, "ideal": -signs, "front": lambda m: front(m) * signs[:m], "maximise": maximise}
    turned = problem_of(lambda X, m: corners(X, m) * signs[:m], **options)
    a, b = (kt.run(name, problem, [2, 3, 2], **SMALL) for problem in (plain, turned))
    assert a.scores.equals(b.scores)
    for stage in b.stages:
        for X, F in (
            stage.first,
            stage.last,
            *(stage.trace[k] for k in ("kept", "DA", "detective") if k in stage.trace),
        ):
            assert (turned.evaluate(X, stage.objectives) == F).all()


def test_flags_follow_the_positions_of_a_pool():
    pool = [lambda X: X[:, 0], lambda X: X[:, 0], lambda X: X[:, 0]]
    solver = kt.Solver("NSGA-II", kt.Problem.from_objectives(pool, 0, [1], maximise=[False, True, True]), [2, 1], 1, 12)
    solver.step(30)
    assert solver.F.min() > 0.95


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"maximise": "yes"}, "true or false"),
        ({"maximise": [True, False], "max_obj": 3}, "flag for each objective"),
        ({"maximise": True, "reference": 0}, "pass as ideal the largest value"),
        ({"vectorised": 0}, "true or false"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        kt.run("NSGA-II", problem_of(corners, **options), [2, 3], **SMALL)


@pytest.mark.parametrize(
    ("lower", "upper", "cause"),
    [
        ([0, 1], [1, 0], "variable 1 are reversed"),
        ([0, 0], [1, np.inf], "finite"),
        ([0, np.nan], [1, 1], "finite"),
        ([0, 0], [1, 1, 1], "same length"),
        (0, 1, "one bound per variable"),
        (0, [1] * 6000, "at most 5000"),
    ],
)
def test_bad_bounds(lower, upper, cause):
    with pytest.raises(ValueError, match=cause):
        kt.Problem.from_function(corners, lower, upper)
