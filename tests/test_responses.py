"""Algorithms 1 to 3 on cases worked by hand, and what every response promises."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ktdmoea as kt
from ktdmoea.algorithms import contraction, expansion
from ktdmoea.algorithms.change import Population
from ktdmoea.algorithms.lec import axes_across, lec
from ktdmoea.algorithms.responses import kalman, reconstruct
from ktdmoea.algorithms.table import ALGORITHMS


def plane(X, n_obj):
    """With 2 objectives the Pareto set is the line x2 = x3 = 0; with 3 it is the plane x3 = 0."""
    a, b, c = X.T
    return np.column_stack([a + b + c, 1 - a + b + c] if n_obj == 2 else [a + b + c, 1 - a + b + c, 1 - b + c])


def change_of(X, old, new, function=plane, seed=0):
    X, rng = np.array(X, dtype=float), np.random.default_rng(seed)
    box = np.zeros(X.shape[1]), np.ones(X.shape[1])
    return kt.Change(X, function(X, old), new, *box, rng, lambda X: function(X, new))


LINE = [[a, 0, 0] for a in (0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1)]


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


def test_dtaea_keeps_ca_on_a_rise_and_moves_the_dominated_to_da_on_a_fall():
    solver = kt.Solver("DTAEA", "F2", 2, pop_size=40)
    solver.step(30)
    before = solver.X
    solver.change(3)
    assert (before == solver.trace["CA"].X).all() and len(solver.trace["DA"].X) == 40
    solver.step(30)
    before = set(map(tuple, solver.X))
    solver.change(2)
    kept, da = (set(map(tuple, solver.trace[name].X)) for name in ("kept", "DA"))
    assert kept < before and before - kept <= da and not kept & da


def test_reconstruction_prefers_parents_in_sparse_subspaces():
    X = [[0, 0, 0]] * 30 + [[1, 0, 0]] * 10 + [[0.5, 0.9, 0.9]] * 960
    mutants = reconstruct(change_of(X, 3, 2))[40:]
    assert (mutants[:, 0] > 0.5).mean() == pytest.approx(1 - 0.75**2, abs=0.05)


def test_the_kalman_filter_matches_its_matrix_form():
    A, state, P, memory = np.array([[1.0, 1], [0, 1]]), np.array([0.2, 0]), np.eye(2), {}
    for z in (0.2, 0.3, 0.35, 0.5):
        change = change_of(np.full((20, 3), z), 2, 3)
        change.memory = memory
        kalman(change)
        state, P = A @ state, A @ P @ A.T + 0.04 * np.eye(2)
        gain = P[:, 0] / (P[0, 0] + 0.01)
        state, P = state + gain * (z - state[0]), P - np.outer(gain, P[0])
        np.testing.assert_allclose(change.trace["predicted"], (A @ state)[0])
    assert change.trace["p_filter"] > 0.5  # the filter came nearer than chance


def test_dnsga2_replaces_a_fifth():
    change = change_of(np.zeros((50, 3)), 2, 3)
    assert ALGORITHMS["DNSGA-II"].response(change).any(axis=1).sum() == 10


def test_lec_expands_across_the_old_set_and_contracts_along_it():
    change = change_of([[a, 0.01, 0.01] for a in np.linspace(0, 1, 60)], 2, 3)
    lec(change)
    assert len(change.trace["directions"]) and np.abs(change.trace["directions"][:, 0]).max() < 1e-9
    grid = [[a, b, 0] for a in np.linspace(0, 1, 10) for b in np.linspace(0.3, 0.8, 6)]
    change = change_of(grid, 3, 2)
    assert lec(change)[:, 1].min() < 0.3
    np.testing.assert_allclose(change.trace["directions"], [[0, -1, 0]], atol=1e-9)


def test_lec_finds_the_new_axis_of_f3():
    result = kt.run("LEC", "F3", [2, 3], tau=1, pop_size=100, warmup=600)
    assert np.abs(result.stages[0].trace["directions"]).tolist() == [np.eye(10)[1].tolist()] * 2


def test_lec_keeps_its_candidates_perpendicular_to_an_oblique_set():
    components = np.array([[0.6, 0.8, 0.0]])
    candidates = axes_across(components, change_of(LINE, 2, 3))
    assert len(candidates) == 6 and np.abs(candidates @ components.T).max() < 1e-12


def test_the_printed_reading_fills_between():
    change = change_of([[0.4, 0, 0], [0.5, 0, 0], [0.6, 0, 0], *[[0.5, 0.9, 0.5]] * 97], 3, 2)
    X = ALGORITHMS["KTDMOEA-printed"].response(change)
    assert (
        (X[:, 0] == 0) | (X[:, 0] == 1)
    ).sum() == 2  # the two stretched points; beyond a pair, many would be clipped


def test_recall_restores_only_what_it_has_seen():
    small = {"tau": 3, "pop_size": 20, "warmup": 5}
    stages = kt.run("KTDMOEA-recall", "F1", [2, 3, 4, 3, 2], **small).stages
    assert (stages[2].first.X == stages[0].last.X).all() and (stages[3].first.X == stages[0].before.X).all()
    assert kt.run("KTDMOEA-recall", "F1", "4-2-4", **small).scores.equals(
        kt.run("KTDMOEA", "F1", "4-2-4", **small).scores
    )


def test_a_name_with_options_gives_that_algorithm():
    altered = kt.get_algorithm("KTDMOEA-printed", theta=4, extrapolate=True)
    assert kt.get_algorithm(altered.name) == altered


@pytest.mark.parametrize("kind", ["random", "on the bounds", "identical", "one non-dominated"])
@pytest.mark.parametrize("name", ALGORITHMS)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["F1", "F2", "WFG1", "WFG4"]),
    st.integers(8, 25),
    st.permutations(range(2, 8)),
)
def test_every_response_gives_n_finite_solutions_in_bounds(name, kind, seed, problem, size, counts):
    solver, rng = kt.Solver(name, problem, counts[0], seed, size), np.random.default_rng(seed)
    lower, upper, X = solver.problem.lower, solver.problem.upper, solver.X
    if kind == "on the bounds":
        X = np.where(rng.random(X.shape) < 0.5, lower, upper)
    elif kind != "random":
        X[1:] = X[1]
        X[0, : counts[0] - 1] = X[1, : counts[0] - 1]
        X[0, counts[0] - 1 :] = (upper * (0.35 if problem[0] == "W" else 0.5))[counts[0] - 1 :]  # on the front
        X = X if kind == "one non-dominated" else X[[1] * size]
    solver.optimiser.population = Population(X, solver.problem.evaluate(X, counts[0]))
    for act in (lambda: solver.change(counts[1]), lambda: solver.change(counts[2]), solver.step):
        act()
        assert solver.X.shape == (size, 10) and ((lower <= solver.X) & (upper >= solver.X)).all()
        assert np.isfinite(solver.F).all() and (solver.problem.evaluate(solver.X, solver.n_obj) == solver.F).all()
