"""Sieve: its parts on cases with a known answer, and its promises on problems unlike the benchmarks."""

import designs
import numpy as np
import pytest
import robustness

import ktdmoea as kt
from ktdmoea.algorithms.lines import Line, polish, trade_off_together, trades_off
from ktdmoea.algorithms.sieve import by_survival

ORDER = np.array([7, 2, 9, 0, 5, 3, 8, 1, 6, 4])
OPTIMUM = np.linspace(0.17, 0.83, 10)


def shuffled_f3(X, n_obj):
    """F3 with its variables in another order, each with its own optimum off centre."""
    Y = X[:, ORDER]
    Y[:, n_obj - 1 :] = (Y - OPTIMUM + 0.5)[:, n_obj - 1 :] % 1
    return kt.get_problem("F3").compute(np.ascontiguousarray(Y), n_obj)


def line_of(function, variable=0, seed=0):
    X = np.full((5, 2), 0.9)
    change = kt.Change(X, function(X), 2, np.zeros(2), np.ones(2), np.random.default_rng(seed), function)
    change.evaluate(X[:1])
    return Line(change, X[0], variable, np.ones(2))


def test_a_position_variable_trades_off_and_a_distance_variable_does_not():
    def function(X):
        return np.column_stack([X[:, 0], 1 - X[:, 0]]) + (X[:, 1:] - 0.3) ** 2

    position, distance = (line_of(function, variable) for variable in (0, 1))
    assert trades_off(position, position.scan(8)) and not trades_off(distance, distance.scan(8))


@pytest.mark.parametrize(
    ("rates", "together"),
    [([[1, 3], [3, 1]], True), ([[1, 3], [2, 6]], False), ([[1, 3], [0, 0]], False), ([[1, 0], [0, 1]], True)],
)
def test_distance_variables_trade_off_together_if_they_cost_in_other_proportions(rates, together):
    lines = [line_of(lambda X: X @ np.array(rates), variable, seed=variable) for variable in (0, 1)]
    scans = [(line, line.scan(8)) for line in lines]
    assert trade_off_together(scans) == together and not trade_off_together(scans[:1])


@pytest.mark.parametrize("seed", range(5))
def test_polishing_finds_the_best_of_eleven_basins_within_its_budget(seed):
    def rastrigin(X):
        return np.tile((X[:, :1] - 0.237) ** 2 - np.cos(20 * np.pi * (X[:, :1] - 0.237)), 2)

    line = line_of(rastrigin, seed=seed)
    assert polish(line, np.empty(0), 140) == pytest.approx(0.237, abs=1e-4)
    assert line.change.spent <= 1 + 140


def test_shares_follow_the_survivors():
    shares = by_survival(np.array([8, 8, 0, 8]), np.arange(8))  # all survivors are of the first kind
    assert shares.sum() == pytest.approx(1) and shares[0] > 0.9 and shares[1] == shares[3]


def test_it_finds_the_roles_in_any_order_and_the_optimum_off_centre():
    problem = kt.Problem.from_function(shuffled_f3, 0, [1] * 10, reference=2, max_obj=10)
    start = np.tile(OPTIMUM, (300, 1))
    start[:, :2] = np.random.default_rng(0).random((300, 2))
    solver = kt.Solver("Sieve", problem, 3, initial=start[:, ORDER.argsort()])
    solver.change(5)
    assert set(solver.trace["roles"].freed) == set(ORDER[2:4])
    assert kt.hypervolume(solver.F, 2) > 0.97 * (1 - 8 * np.pi**2 / 15 / 32**2)  # of the whole front's
    solver.step(5)
    solver.change(2)
    assert set(solver.trace["roles"].fixed) == set(ORDER[1:4])
    assert kt.hypervolume(solver.F, 2) > 0.95 * (1 - np.pi / 16)


@pytest.mark.parametrize("size", [8, 31, 300])
@pytest.mark.parametrize("n_var", [7, 40, 600])
def test_a_change_costs_at_most_4n(size, n_var):
    solver = kt.Solver("Sieve", kt.get_problem("F3", n_var), 2, pop_size=size)
    for n_obj in (4, 7, 3, 5):
        before = solver.evaluations
        solver.change(n_obj)
        assert solver.evaluations - before <= 4 * size


def test_a_small_population_can_get_the_budget_of_a_large_one():
    solver = kt.Solver("Sieve", "F3", 3, pop_size=20, budget_size=300)
    before = solver.evaluations
    solver.change(2)
    assert 4 * 20 < solver.evaluations - before <= 3 * 300 + 20


def test_a_swap_at_the_same_m_frees_a_variable():
    pool = [lambda X, corner=corner: ((X - corner) ** 2).sum(axis=1) for corner in np.eye(4)]
    result = kt.run("Sieve", kt.Problem.from_objectives(pool, 0, [1] * 4, reference=3), [[0, 1], [0, 2]], 2, 1, 100, 60)
    kept = kt.run("NSGA-II", kt.Problem.from_objectives(pool, 0, [1] * 4, reference=3), [[0, 1], [0, 2]], 2, 1, 100, 60)
    assert result.stages[0].trace["roles"].freed.tolist() == [2] and result.scores.HV[0] > kept.scores.HV[0]


def sources(fine=0, n_var=3):
    """The sources must supply 1. The first is best in the first two objectives, and the last in the third."""
    rates = np.array([[1, 1, 2], [2, 2, 2], [2, 2, 1]])

    def shortfall(X, n_obj):
        return 1 - X[:, :3].sum(axis=1, keepdims=True)

    def objectives(X, n_obj):
        others = ((X[:, 3:] - 0.5) ** 2).sum(axis=1, keepdims=True)
        return (X[:, :3] @ rates + others + fine * shortfall(X, n_obj).clip(min=0))[:, :n_obj]

    constraints = None if fine else shortfall
    return kt.Problem.from_function(objectives, 0, [1] * n_var, constraints=constraints, reference=2, ideal=1)


def restarted(solver):
    """How many members did not come through the selection."""
    return sum(not (x == solver.trace["pool"].X).all(axis=1).any() for x in solver.X)


@pytest.mark.parametrize("fine", [0, 1000], ids=["constraint", "penalty"])
def test_it_finds_a_front_that_no_single_variable_leads_to(fine):
    hv = [kt.run("Sieve-HV", sources(fine), [2, 3], 25, seed, 100, 50).scores.HV.iloc[-1] for seed in range(1, 6)]
    assert min(hv) > 0.75 / 3  # the front is (1 + t, 1 + t, 2 - t), so its HV is the integral of (1 - t)^2


def corner(n_var):
    """Two costs are least at 0, and the third objective at 0.6 in every variable."""

    def objectives(X, n_obj):
        return np.column_stack([(X * X).mean(axis=1), X.mean(axis=1), ((X - 0.6) ** 2).mean(axis=1)])[:, :n_obj]

    return kt.Problem.from_function(objectives, 0, [1] * n_var, reference=[0.36, 0.6, 0.36])


@pytest.mark.parametrize("n_var", [5, 15])
def test_it_leaves_a_corner_from_which_every_variable_leads_along_the_new_front(n_var):
    hv = [kt.run("Sieve-HV", corner(n_var), [2, 3], 25, seed, 100, 50).scores.HV.iloc[-1] for seed in range(1, 4)]
    front = corner(1).evaluate(np.linspace(0, 0.6, 1000)[:, None], 3)  # all variables are equal on it
    assert min(hv) > 0.75 * kt.hypervolume(front, [0.36, 0.6, 0.36])


def test_it_keeps_up_with_its_best_rival_on_generated_problems_of_supply():
    found = [robustness.shares(designs.supply, seed, robustness.FIELD[:1]).loc[25, "Sieve-HV"] for seed in range(9)]
    assert np.median(found) > 0.95


@pytest.mark.parametrize("size", [4, 8, 31, 100])
@pytest.mark.parametrize("n_var", [3, 40, 600])
def test_a_restart_stays_within_3n_and_keeps_each_objectives_best(size, n_var):
    solver = kt.Solver("Sieve-HV", sources(1000, n_var), 2, pop_size=size)
    solver.step(5)
    before = solver.evaluations
    solver.change(3)
    assert solver.evaluations - before <= 3 * size
    assert (solver.F.min(axis=0) <= solver.trace["pool"].F.min(axis=0)).all()


@pytest.mark.parametrize(
    ("algorithm", "problem", "sequence", "count"),
    [
        ("Sieve-HV", sources(), (2, 3), 90),
        ("Sieve-HV", sources(), (3, 2), 0),
        ("Sieve-HV", corner(5), (2, 3), 72),  # one of the five is freed
        ("Sieve-HV", "F3", (2, 3), 0),
        ("Sieve-HV", kt.Problem.from_function(corner(5).function, 0, [999] * 5, integer=True), (2, 3), 90),
        ("Sieve-HV", "WFG4", (2, 3), 0),
        ("Sieve", sources(), (2, 3), 0),
    ],
)
def test_only_sieve_hv_restarts_and_only_where_a_rise_may_need_it(algorithm, problem, sequence, count):
    solver = kt.Solver(algorithm, problem, sequence[0], pop_size=100)
    solver.step(30)
    solver.change(sequence[1])
    assert restarted(solver) == count
