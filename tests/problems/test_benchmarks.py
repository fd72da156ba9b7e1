"""The paper's 13 problems, against pymoo and optproblems."""

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.problems.benchmarks import BENCHMARKS, CODES, MATCHED, PROBES
from tests.helpers.peers import peer, sample


@pytest.mark.parametrize("n_obj", range(2, 8))
@pytest.mark.parametrize("name", BENCHMARKS)
def test_benchmarks_match_pymoo_and_optproblems(name, n_obj):
    odd_pairs = name in ("WFG2", "WFG3") and n_obj % 2 == 0  # the peer needs an even number of distance variables
    problem = kt.get_problem(name, n_var=11 if odd_pairs else 10)
    X = sample(problem)
    np.testing.assert_allclose(problem.evaluate(X, n_obj), peer(name, X, n_obj), rtol=0, atol=1e-9)


def test_every_benchmark_has_a_code_of_its_own():
    assert sorted(CODES[name] for name in (*BENCHMARKS, *PROBES, *MATCHED)) == list(range(1, len(CODES) + 1))


@pytest.mark.parametrize("name", BENCHMARKS)
def test_m_may_equal_n_and_x_may_sit_on_the_bounds(name):
    problem = kt.get_problem(name)
    F = problem.evaluate([problem.lower, problem.upper], 10)
    assert F.shape == (2, 10) and (F >= 0).all() and np.isfinite(F).all()
    assert np.isfinite(problem.front(10)).all()
