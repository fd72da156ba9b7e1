"""Names for the objectives, from a problem to its tables, studies and files."""

import pickle

import numpy as np
import pandas as pd
import pytest
from pymoo.problems import get_problem as pymoo_problem

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.study import runner

NAMES = ["cost", "profit", "mass"]
SMALL = {"tau": 2, "pop_size": 12, "warmup": 2}


def values(X, n_obj):
    return np.column_stack([X[:, 0], X[:, 0] - X[:, 1] / 2, 1 - X[:, 1]])[:, :n_obj]


def from_function(**options):
    return kt.Problem.from_function(values, 0, [1, 1], **options)


def from_objectives(**options):
    return kt.Problem.from_objectives([lambda X, j=j: values(X, 3)[:, j] for j in range(3)], 0, [1, 1], **options)


def from_pymoo(**options):
    return kt.Problem.from_pymoo(pymoo_problem("dtlz2", n_var=4, n_obj=3), **options)


def constructed(**options):
    return kt.Problem(values, 0, [1, 1], **options)


@pytest.mark.parametrize("make", [from_function, from_objectives, from_pymoo, constructed])
def test_a_table_has_the_names_and_the_users_signs(make):
    problem = make(objective_names=NAMES, maximise=[False, True, False])
    (stage,) = kt.run("KTDMOEA", problem, [2, 3], **SMALL).stages
    variables = [f"x{k + 1}" for k in range(problem.n_var)]
    assert list(stage.before.to_frame()) == variables + NAMES[:2]
    for solutions in (stage.first, stage.last, stage.last.best(), stage.last.feasible()):
        table = solutions.to_frame()
        assert list(table) == variables + NAMES
        assert table[NAMES].to_numpy() == pytest.approx(problem.evaluate(table[variables], 3))


@pytest.mark.parametrize(("names", "wanted"), [(NAMES, ["mass", "cost"]), (None, ["f3", "f1"])])
def test_an_objective_keeps_its_name_in_a_subset_and_in_copies(names, wanted):
    solver = kt.Solver("NSGA-II", from_objectives(objective_names=names).with_reference(3), [2, 0], pop_size=12)
    for solutions in (pickle.loads(pickle.dumps(solver)).solutions, pickle.loads(pickle.dumps(solver.solutions))):
        assert list(solutions.to_frame())[2:] == wanted


@pytest.mark.parametrize("limit", [-1, 0.5, 2])
def test_a_table_has_the_violation_if_there_are_constraints(limit):
    solutions = kt.Solver("NSGA-II", from_function(constraints=lambda X, m: X[:, 0] - limit), pop_size=12).solutions
    table, best = solutions.to_frame(), solutions.best().to_frame()
    assert table.violation.equals((table.x1 - limit).clip(lower=0))
    assert list(best) == list(table) and not best.violation.any() and best.empty == (limit < 0)


@pytest.mark.parametrize(
    ("make", "names", "cause"),
    [
        (from_function, NAMES[:2], "n_obj is 3, but objective_names has only 2"),
        (from_objectives, NAMES[:2], "2 names, but the problem has 3"),
        (from_pymoo, [*NAMES, "size"], "4 names, but the problem has 3"),
        (from_function, ["cost", "mass", "cost"], "must differ.*'cost'"),
        (from_function, ["cost", "x1", "mass"], "must differ.*'x1'"),
        (from_function, ["cost", "violation", "mass"], "must differ.*'violation'"),
        *((from_function, names, "must be a list") for names in ("abc", set(NAMES), [], 3, [1, 2], ["a", " ", "b"])),
    ],
)
def test_bad_names_are_refused_before_the_run(make, names, cause):
    with pytest.raises(ValueError, match=cause):
        kt.run("NSGA-II", make(objective_names=names), [2, 3], warmup=10**9)


@pytest.mark.filterwarnings("error")
def test_a_study_continues_when_the_objectives_are_named_or_renamed(tmp_path, monkeypatch):
    seeds, work = [], runner.work
    monkeypatch.setattr(runner, "work", lambda job: seeds.append(job.seed) or work(job))
    for runs, names in enumerate([None, NAMES, NAMES[::-1]], 1):
        problem = from_function(objective_names=names, reference=2, ideal=-1)
        kt.run_study(kt.Study("NSGA-II", problem, [2, 3], 2, runs, 12, 2), tmp_path, jobs=1, progress=False)
    assert seeds == [1, 2, 3]


@pytest.mark.parametrize("names", [None, NAMES])
def test_the_command_heads_each_objective_with_its_own_name(names, tmp_path, monkeypatch):
    problem = from_objectives(objective_names=names)
    monkeypatch.setattr(kt, "get_problem", lambda *_: problem, raising=False)
    command = "run nsga2 pool --sequence [0,1]-[0,2]-[1,2] --tau 2 --pop-size 9 --warmup 1 --populations"
    assert main([*command.split(), str(tmp_path / "p.csv")]) == 0
    table = pd.read_csv(tmp_path / "p.csv")
    assert list(table)[4:] == [*(["cost", "mass", "profit"] if names else []), "f1", "f3", "f2"]
    assert table.iloc[:, 5].to_numpy() == pytest.approx(1 - table.x2) and list(table.change.unique()) == [1, 2]
    assert table.f3.equals(table.iloc[:, 5]) and table.f1.isna().equals(table.change == 2)
