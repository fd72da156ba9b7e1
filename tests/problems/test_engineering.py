"""The engineering problems, against pymoo and published values."""

import numpy as np
import pytest
from pymoo.problems import get_problem as peer_problem

import ktdmoea as kt
from tests.helpers.peers import sample

SMALL = {"tau": 3, "pop_size": 12, "warmup": 3}


@pytest.mark.parametrize(("name", "n_obj"), [("crash", 3), ("car", 3), ("water", 5)])
def test_moeads_compiled_engineering_problems_give_the_same_bits(name, n_obj):
    problem = kt.get_problem(name)
    wrapped = kt.Problem.from_function(lambda X, m: problem.compute(X, m), problem.lower, problem.upper)
    compiled, plain = (kt.Solver("MOEA/D", one, n_obj, pop_size=30) for one in (problem, wrapped))
    compiled.step(3)
    plain.step(3)
    assert (compiled.F == plain.F).all() and compiled.evaluations == plain.evaluations


def test_car_side_impact_matches_pymoo():
    problem, other = kt.get_problem("CarSideImpact"), peer_problem("carside")
    X = sample(problem, 500)
    F, G = other.evaluate(X, return_values_of=["F", "G"])
    ours = problem.evaluate(X, 4)
    assert (problem.lower == other.xl).all() and (problem.upper == other.xu).all()
    np.testing.assert_allclose(ours[:, :3], F, atol=1e-9)
    limits = [1, 0.32, 0.32, 0.32, 32, 32, 32, 4, 9.9, 15.7]  # pymoo divides each constraint by its limit
    np.testing.assert_allclose(ours[:, 3], (G.clip(min=0) * limits).sum(axis=1), atol=1e-6)


def test_crashworthiness_has_the_published_ideal_and_nadir():
    problem = kt.get_problem("RE34")
    ideal, nadir = np.array([1661.708, 6.1428, 0.0394]), np.array([1695.200, 10.7454, 0.2640])
    corners = problem.evaluate(1 + 2 * np.array(list(np.ndindex(*[2] * 5))), 3)
    assert corners.min(axis=0) == pytest.approx(ideal, rel=1e-5)
    found = np.array([problem.ideal(3), problem.reference(3)])  # from the study's runs, which miss one corner
    assert (found - ideal) / (nadir - ideal) == pytest.approx(np.repeat([[0], [1.1]], 3, axis=1), abs=0.11)


def test_water_resources_at_its_lower_corner_worked_by_hand():
    f = kt.get_problem("water").evaluate([0.01, 0.01, 0.01], 6)[0]
    assert f[:5] == pytest.approx([63840.2774, 30, 285346.9, 6575303, 346735], rel=1e-6)
    assert f[5] == pytest.approx(12.8694 + 1.97222 + 77615.1024 + 4363.7533 + 10753.7939 + 1041.8313)


@pytest.mark.parametrize(("name", "n_obj"), [("CarSideImpact", 3), ("WaterResources", 5)])
def test_the_engineering_constraints_are_the_re_suites_last_objective(name, n_obj):
    free, bound = kt.get_problem(name), kt.get_problem(f"{name}-constrained")
    X = free.lower + np.random.default_rng(0).random((50, free.n_var)) * (free.upper - free.lower)
    assert bound.violation(X, n_obj) == pytest.approx(free.evaluate(X, n_obj + 1)[:, -1])
    plain = kt.Problem.from_function(bound.evaluate, free.lower, free.upper, constraints=bound.violation)
    compiled, called = (kt.run("MOEA/D", problem, [2, n_obj], **SMALL).stages[0].last for problem in (bound, plain))
    assert (compiled.X == called.X).all()
