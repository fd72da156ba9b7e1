"""The real design problems, their best fronts, and IGD+."""

import numpy as np
import pytest

import ktdmoea as kt
from report.studies import real
from report.studies.real import real_problem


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


def test_a_real_problem_adds_its_violations_alike_on_every_python():
    """With any compensation, as in Python's `sum` since 3.12, the ones would not be lost."""
    from jmetal.problem.multiobjective import re

    real_problem("RE32")
    assert re.sum([1e16, 1.0, 1.0]) == 1e16
