import warnings

import moocore
import numpy as np
import pytest
from optproblems import wfg as peer_wfg
from pymoo.problems import get_problem as peer_problem

import ktdmoea as kt
from ktdmoea.operators.dominance import dominated_by
from ktdmoea.operators.subspaces import weights
from ktdmoea.problems.benchmarks import BENCHMARKS, CODES, MATCHED, PROBES
from ktdmoea.problems.harder import rotation


def sample(problem, size=40):
    return problem.lower + np.random.default_rng(0).random((size, problem.n_var)) * (problem.upper - problem.lower)


def peer(name, X, n_obj):
    if name.startswith("F"):
        return peer_problem(f"dtlz{name[1]}", n_var=X.shape[1], n_obj=n_obj).evaluate(X)
    function = getattr(peer_wfg, name)(n_obj, X.shape[1], n_obj - 1).objective_function
    return np.array([function(x) for x in X.tolist()])


@pytest.mark.parametrize("n_obj", range(2, 8))
@pytest.mark.parametrize("name", BENCHMARKS)
def test_benchmarks_match_pymoo_and_optproblems(name, n_obj):
    odd_pairs = name in ("WFG2", "WFG3") and n_obj % 2 == 0  # the peer needs an even number of distance variables
    problem = kt.get_problem(name, n_var=11 if odd_pairs else 10)
    X = sample(problem)
    np.testing.assert_allclose(problem.evaluate(X, n_obj), peer(name, X, n_obj), rtol=0, atol=1e-9)


def test_every_benchmark_has_a_code_of_its_own():
    assert sorted(CODES[name] for name in (*BENCHMARKS, *PROBES, *MATCHED)) == list(range(1, len(CODES) + 1))


@pytest.mark.parametrize("name", ["WFG2", "WFG3"])
def test_an_unpaired_distance_variable_is_a_term_of_its_own(name):
    # The mean has five terms. A variable at 0 has y = 1, and a pair of them has the value 2/3.
    problem = kt.get_problem(name)
    X = np.column_stack([np.linspace(0, 1, 7), np.full((7, 9), 0.35)]) * problem.upper
    on_front = peer(name, X[:, :9], 2)
    np.testing.assert_allclose(problem.evaluate(X, 2), on_front, atol=1e-9)
    X[:, 9] = 0
    np.testing.assert_allclose(problem.evaluate(X, 2), on_front + 1 / 5, atol=1e-9)
    X[:, 1:3] = 0
    np.testing.assert_allclose(problem.evaluate(X, 2), on_front + (1 + 2 / 3) / 5, atol=1e-9)


def test_wfg1_without_its_bias_is_wfg1_at_the_matching_positions():
    problem = kt.get_problem("WFG1-unbiased")
    X = np.column_stack([np.random.default_rng(0).uniform(0.7, 1, (20, 2)), np.ones((20, 8))])  # the distance is 1
    biased = np.column_stack([X[:, :2] ** 50, X[:, 2:]])
    np.testing.assert_allclose(
        problem.evaluate(X * problem.upper, 3), peer("WFG1", biased * problem.upper, 3), atol=1e-9
    )
    assert (problem.front(3) == kt.get_problem("WFG1").front(3)).all()


@pytest.mark.parametrize(("name", "n_obj"), [("crash", 3), ("car", 3), ("water", 5)])
def test_moeads_compiled_engineering_problems_give_the_same_bits(name, n_obj):
    problem = kt.get_problem(name)
    wrapped = kt.Problem.from_function(lambda X, m: problem.compute(X, m), problem.lower, problem.upper)
    compiled, plain = (kt.Solver("MOEA/D", one, n_obj, pop_size=30) for one in (problem, wrapped))
    compiled.step(3)
    plain.step(3)
    assert (compiled.F == plain.F).all() and compiled.evaluations == plain.evaluations


@pytest.mark.parametrize("name", BENCHMARKS)
def test_m_may_equal_n_and_x_may_sit_on_the_bounds(name):
    problem = kt.get_problem(name)
    F = problem.evaluate([problem.lower, problem.upper], 10)
    assert F.shape == (2, 10) and (F >= 0).all() and np.isfinite(F).all()
    assert np.isfinite(problem.front(10)).all()


@pytest.mark.parametrize(
    ("name", "exact"),
    [("F1", 31 / 32), ("F2", 1 - np.pi / 16), ("WFG3", 11 / 15), ("WFG4", 1 - 2 * np.pi / 15)],
)
def test_fronts_have_their_closed_form_hypervolume(name, exact):
    problem = kt.get_problem(name)
    assert kt.hypervolume(problem.front(2), problem.reference(2)) == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize("n_obj", [2, 3, 5, 7])
@pytest.mark.parametrize("name", ["WFG1", "WFG2"])
def test_convex_fronts_are_non_dominated_and_reach_every_extreme(name, n_obj):
    front = kt.get_problem(name).front(n_obj)
    assert len(front) > 4000 and moocore.is_nondominated(front, keep_weakly=True).mean() > 0.999
    assert front.max(axis=0) == pytest.approx(2 * np.arange(1, n_obj + 1))
    assert front.min(axis=0) == pytest.approx(0, abs=1e-9)


def test_wfg2s_front_is_the_non_dominated_part_of_the_peers_optimal_points():
    problem = kt.get_problem("WFG2", n_var=6)
    X = np.column_stack([np.random.default_rng(0).random((6000, 2)), np.full((6000, 4), 0.35)]) * problem.upper
    best = moocore.filter_dominated(peer("WFG2", X, 3))
    assert not dominated_by(problem.front(3), best + 1e-6).any()
    assert kt.generational_distance(best, problem.front(3)) < 0.05
    assert kt.generational_distance(problem.front(3), best) < 0.1


@pytest.mark.parametrize(("n_obj", "f2", "wfg4"), [(3, 0.930, 0.745), (4, 0.975, 0.839), (5, 0.991, 0.892)])
def test_one_point_per_weight_gives_the_published_converged_hypervolume(n_obj, f2, wfg4):
    W = weights(n_obj, 300).vectors
    sphere, scale = W / np.linalg.norm(W, axis=1, keepdims=True), 2 * np.arange(1, n_obj + 1)
    assert kt.hypervolume(sphere, 2) == pytest.approx(f2, abs=1e-3)
    assert kt.hypervolume(sphere * scale, scale + 1) == pytest.approx(wfg4, abs=1e-3)


def test_a_rotation_turns_every_vector_by_its_angle():
    R, v = rotation(10, 30), np.random.default_rng(1).normal(size=10)
    np.testing.assert_allclose(R @ R.T, np.eye(10), atol=1e-12)
    assert v @ R @ v / (v @ v) == pytest.approx(np.cos(np.pi / 6))


@pytest.mark.parametrize("angle", [0, 30])
def test_a_rotated_problem_is_the_peers_at_the_turned_point(angle):
    problem = kt.get_problem(f"wfg4-rot{angle}")
    X = sample(problem)
    turned = (0.5 + (X / problem.upper - 0.5) @ rotation(10, angle).T).clip(0, 1) * problem.upper
    np.testing.assert_allclose(problem.evaluate(X, 3), peer("WFG4", turned, 3), atol=1e-9)


@pytest.mark.parametrize(("name", "base"), [("Minus-DTLZ1", "F1"), ("Minus-DTLZ2-M6", "F2"), ("Minus-WFG4", "WFG4")])
def test_a_pool_keeps_its_objectives_and_their_true_ranges(name, base):
    problem = kt.get_problem(name)
    X, pool = sample(problem), problem.max_obj
    F = problem.evaluate(X, pool)
    assert problem.n_var == pool + 9 and (problem.ideal(pool) <= F).all()
    np.testing.assert_allclose(problem.evaluate(X, [4, 1]), -peer(base, X, pool)[:, [4, 1]], atol=1e-9)


def test_the_deepest_point_of_minus_dtlz1_is_its_ideal():
    problem, x = kt.get_problem("Minus-DTLZ1"), np.linspace(0, 0.1, 20001)
    X = np.column_stack([np.ones((len(x), 9)), np.tile(x[:, None], 10)])
    assert problem.evaluate(X, 2)[:, 0].min() == pytest.approx(problem.ideal(2)[0], rel=1e-6)
    with warnings.catch_warnings(action="error"):  # the rounding of that ideal is no cause for a warning
        assert 0 < kt.hypervolume(problem.evaluate(X, 2), problem.reference(2), ideal=problem.ideal(2)) <= 1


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
