"""`kt.run` and `kt.Solver`."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS
from ktdmoea.sequences import SCHEDULES, label, parse_sequence

SMALL = {"tau": 3, "pop_size": 21, "warmup": 4}


@pytest.mark.parametrize(
    ("algorithm", "problem", "first", "last"),
    [
        ("DTAEA", "F2", 0.764, 0.958),
        ("DTAEA", "WFG4", 0.460, 0.828),
        ("KTDMOEA", "F2", 0.928, 0.958),
        ("NSGA-II", "F2", 0.764, 0.938),
    ],
)
def test_published_hypervolumes(algorithm, problem, first, last):
    """From tables 12 and 18 of the authors' supplement: straight after 2→3, and the mean over the last generations."""
    HV = np.mean([kt.run(algorithm, problem, seed=seed).scores.HV for seed in (1, 2, 3)], axis=0)
    assert (HV[0], HV[1::2].mean()) == pytest.approx((first, last), abs=0.005)


def test_scores_and_stages():
    result = kt.run("nsga2", "dtlz2", [2, 5, 3], **SMALL)
    assert list(result.scores) == ["change", "n_obj", "moment", "HV", "GD", "MS", "evaluations"]
    assert result.scores[["change", "n_obj", "moment", "evaluations"]].to_numpy().tolist() == [
        [1, 5, "first", 21 * 6],
        [1, 5, "last", 21 * 8],
        [2, 3, "first", 21 * 9],
        [2, 3, "last", 21 * 11],
    ]
    assert (result.stages[0].last.X == result.stages[1].first.X).all()
    assert result.scores.HV.iloc[-1] == kt.hypervolume(result.stages[1].last.F, [2, 2, 2])


def test_the_same_seed_gives_the_same_bits_in_a_new_process():
    code = f"[kt.run(a, 'WFG9', [2, 6, 3], **{SMALL}).scores.to_numpy().tolist() for a in {list(ALGORITHMS)}]"
    output = subprocess.check_output([sys.executable, "-c", f"import ktdmoea as kt; print({code})"], text=True)
    assert output.strip() == str(eval(code))
    assert not kt.run("KTDMOEA", "F2", seed=2, **SMALL).scores.equals(kt.run("KTDMOEA", "F2", **SMALL).scores)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_evaluation_is_counted_and_own_functions_run_like_built_in_ones(name):
    built_in, rows = kt.get_problem("F2"), []

    def function(X, n_obj):
        rows.append(len(X))
        return built_in.evaluate(X, n_obj)

    own = kt.run(name, kt.Problem.from_function(function, 0, [1] * 10), [2, 4, 3], **SMALL)
    assert own.scores.evaluations.iloc[-1] == sum(rows)
    assert (own.stages[-1].last.X == kt.run(name, built_in, [2, 4, 3], **SMALL).stages[-1].last.X).all()


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_pickled_solver_continues_exactly(name):
    problem = kt.Problem.from_function(lambda X, m: (X[:, :m] - X[:, -1:]) ** 2 - X[:, 1 : m + 1], 0, [1] * 6)
    solver = kt.Solver(name, problem, 2, pop_size=15)
    solver.step(2)
    solver.change(4)
    twin = pickle.loads(pickle.dumps(solver))
    for one in (solver, twin):
        one.step(2)
        one.change(3)
        one.step(2)
    assert (solver.X == twin.X).all() and solver.evaluations == twin.evaluations


def test_equal_evaluations_keep_every_stage_within_its_budget():
    for name in ("KTDMOEA", "DTAEA", "LEC", "NSGA-II"):
        scores = kt.run(name, "F2", "2-4-2", tau=10, pop_size=20, warmup=5, equal_evaluations=True).scores
        assert scores[scores.moment == "last"].evaluations.diff().dropna().between(181, 200).all()


def test_options_reach_the_response():
    four = kt.run("KTDMOEA-4", "F2", **SMALL).scores
    assert kt.run("KTDMOEA", "F2", theta=4, **SMALL).scores.equals(four)
    assert not kt.run("KTDMOEA", "F2", **SMALL).scores.equals(four)


def test_moead_keeps_each_objectives_best_value_over_changes():
    solver = kt.Solver("MOEA/D", "WFG6", 3, pop_size=30)
    solver.step(20)
    ideal = solver.optimiser.ideal
    for n_obj in (2, 4):
        solver.change(n_obj)
    assert (solver.optimiser.ideal[:3] <= ideal).all() and solver.optimiser.ideal[3] == solver.F[:, 3].min()


def test_moead_converges_to_its_weight_lines():
    solver = kt.Solver("MOEA/D", "F2", 3, pop_size=91)
    solver.step(300)
    assert np.linalg.norm(solver.F, axis=1) == pytest.approx(1, abs=0.02)
    assert len(np.unique(solver.F.round(2), axis=0)) > 85


@pytest.mark.parametrize(
    ("stages", "text"),
    [
        ((2, 3, 4, 3, 2), "2-4-2"),
        ((4, 3, 4), "4-3-4"),
        ((2, 7, 2), "2,7,2"),
        ((2, 2, 2), "2-2-2"),
        ((2, 3, 5, 7, 5, 3, 2), "2-3-5-7-5-3-2"),
        (((0, 1), (0, 2), 3), "[0,1]-[0,2]-3"),
    ],
)
def test_sequence_labels(stages, text):
    assert label(stages) == text and parse_sequence(text) == stages


def test_schedules_have_their_published_sizes():
    sizes = {name: [len(stage) for stage in parse_sequence(name)] for name in SCHEDULES}
    assert sizes == {
        "mild": [2, 3, 4, 5, 6, 5, 4, 3, 2],
        "moderate": [2, 4, 6, 8, 10, 8, 6, 4, 2],
        "severe": [2, 5, 10, 6, 3, 8, 4, 7, 9],
    }


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"algorithm": "ktdmoae"}, "did you mean 'KTDMOEA'"),
        ({"problem": "wgf4"}, "did you mean 'WFG4'"),
        ({"sequence": [2, 1]}, "n_obj in sequence must be at least 2"),
        ({"sequence": [2, 3, 11]}, "at most 10 objectives"),
        ({"sequence": [2, 2.5]}, "whole number"),
        ({"sequence": [2]}, "at least one change"),
        ({"sequence": "two"}, "cannot read sequence"),
        ({"sequence": [[0, 1], [0, 2]]}, "from_objectives"),
        ({"tau": 0}, "tau must be at least 1"),
        ({"seed": -1}, "seed"),
        ({"pop_size": 7}, "too small for 7 objectives"),
        ({"pop_size": 10**6}, "pop_size must be at most 10000"),
        ({"theta": 0}, "theta"),
        ({"thta": 1}, "did you mean 'theta'"),
        ({"reference": [2, 2]}, "reference must be"),
    ],
)
def test_bad_input_is_refused_before_the_warm_up(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        kt.run(**{"algorithm": "KTDMOEA", "problem": "F2", "warmup": 10**9} | arguments)
