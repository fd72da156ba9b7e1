"""Functions that do more than compute, and the options maximise, vectorised and initial."""

import dataclasses
import logging
import math
import os
import pickle
import threading
from multiprocessing.pool import ThreadPool

import numpy as np
import pytest
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.variable import Integer, Real
from pymoo.parallelization import StarmapParallelization

import ktdmoea as kt
from ktdmoea.study import runner, store

SMALL = {"tau": 3, "pop_size": 12, "warmup": 3}
HEAD = "import logging, threading, functools, numpy as np\n"
BODY = "\n    return np.column_stack([((X - c) ** 2).sum(axis=1) for c in np.eye(3)[:m]])"


def corners(X, n_obj):
    return np.column_stack([((X - corner) ** 2).sum(axis=1) for corner in np.eye(3)[:n_obj]])


def problem_of(function, **options):
    return kt.Problem.from_function(function, 0, [1] * 3, **{"reference": 4} | options)


def study(problem, folder, runs=1, algorithms="NSGA-II", **options):
    plan = kt.Study(algorithms, problem, "2,3", 2, runs, 8, 2)
    return kt.run_study(plan, folder, **{"jobs": 1, "progress": False} | options)


def defined(source):
    exec(HEAD + source, names := {"__name__": "mine"})
    return problem_of(names["f"])


class Crates(ElementwiseProblem):
    def _evaluate(self, x, out):
        out["F"] = [x[0] + x[2], 1 - x[0] + x[1], 1 - x[1]][: self.n_obj]


@pytest.mark.parametrize(
    "source",
    [
        "log = logging.getLogger('tank'); log.addHandler(logging.StreamHandler())\ndef f(X, m):\n    log.debug('x')",
        "calls = {'n': 0}\ndef f(X, m):\n    calls['n'] += len(X)",
        "calls = 0\ndef f(X, m):\n    global calls\n    calls += 1",
        "seen = []\ndef f(X, m):\n    seen.append(X)",
        "good = []\ndef f(X, m):\n    good.extend(X[:1] if len(X) == 8 else [])",
        "lock = threading.Lock()\ndef f(X, m):\n    with lock: pass",
        "seen = []\ndef f(X, m):\n    seen.append(1); X = X + 1e-3 * np.random.default_rng().random()",
    ],
)
def test_a_function_with_side_effects_runs_and_continues(source, tmp_path):
    problem = defined(source + BODY)
    for runs, same in enumerate([problem, problem, defined(source + BODY)], 1):
        assert study(same, tmp_path, runs).run.max() == runs


def test_an_object_that_counts_continues_until_a_setting_changes(tmp_path):
    @dataclasses.dataclass
    class Tank:
        level: float = 0.1
        calls: int = 0

        def __call__(self, X, n_obj):
            self.calls += 1
            return corners(X, n_obj) + (X[:, :1] < self.level)

    model = Tank()
    assert [study(problem_of(model), tmp_path, runs).run.max() for runs in (1, 2)] == [1, 2]
    with pytest.raises(ValueError, match="settings differ.*its values"):
        study(problem_of(Tank(level=0.2)), tmp_path, 3)


def test_changed_values_or_scales_are_refused(tmp_path):
    (data := tmp_path / "shift.txt").write_text("0")
    calls = []

    def shifted(X, n_obj):
        calls.append(1)
        return corners(X, n_obj) + float(data.read_text()) * (n_obj == 3)

    study(problem_of(shifted), tmp_path)
    with pytest.raises(ValueError, match="settings differ: problem custom.*reference point"):
        study(problem_of(shifted, reference=5), tmp_path, 2)
    data.write_text("1e-6")
    with pytest.raises(ValueError, match="settings differ: problem custom.*its values"):
        study(problem_of(shifted), tmp_path, 2)


def test_a_response_may_log(tmp_path):
    log = logging.getLogger("response")
    mine = kt.Algorithm("mine", "archive", lambda change: log.debug("change") or change.X)
    assert [study("F2", tmp_path, runs, mine).run.max() for runs in (1, 2)] == [1, 2]


@pytest.mark.parametrize("per_m", [False, True])
def test_a_pymoo_problem_with_a_thread_pool_runs_and_is_saved(tmp_path, per_m):
    def crates(n_obj):
        return Crates(n_var=3, n_obj=n_obj, xl=0, xu=1, elementwise_runner=parallel)

    with ThreadPool(2) as pool:
        parallel = StarmapParallelization(pool.starmap)
        problem = kt.Problem.from_pymoo(crates if per_m else crates(3), reference=3)
        assert study(problem, tmp_path / "here").equals(study(problem, tmp_path / "workers", jobs=2))
        solver = kt.Solver("NSGA-II", problem, pop_size=8)
        resumed = pickle.loads(pickle.dumps(solver))
        for one in (solver, resumed):
            one.step()
            one.change(3)
    assert (solver.F == resumed.F).all()


def test_what_cannot_be_pickled_is_named_with_its_remedy(tmp_path):
    lock = threading.Lock()
    problem = problem_of(lambda X, m: lock and corners(X, m))
    with pytest.warns(UserWarning, match="problem custom cannot be pickled.*jobs=1"):
        assert len(study(problem, tmp_path, jobs=2)) == 2
    with pytest.raises(ValueError, match="solver cannot be pickled.*initial="):
        pickle.dumps(kt.Solver("NSGA-II", problem, pop_size=8))


def test_a_worker_that_dies_costs_only_its_own_run(tmp_path):
    lethal = kt.Algorithm("lethal", "nsga2", lambda change: os._exit(1))
    with pytest.raises(runner.RunsFailed, match="1 run.* lethal on F2.*worker died"):
        study("F2", tmp_path, 1, [lethal, "NSGA-II", "DTAEA"], jobs=2)
    assert set(kt.load_results(tmp_path).algorithm) == {"NSGA-II", "DTAEA"}


def test_a_dask_worker_with_many_threads_gets_a_warning(tmp_path):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp", "processes": False}
    warned = pytest.warns(UserWarning, match="3 threads.*--nthreads 1")
    with LocalCluster(n_workers=1, threads_per_worker=3, **options) as cluster, warned:
        scores = study("F2", tmp_path, 3, scheduler=cluster.scheduler_address)
    assert scores.equals(study("F2", tmp_path / "here", 3))


def test_the_stored_time_is_that_of_the_runs_own_thread(tmp_path, monkeypatch):
    monkeypatch.setattr(runner.time, "thread_time", iter([10.0, 13.0]).__next__)
    study("F2", tmp_path)
    assert store.merge(store.read_folder(tmp_path)).seconds == 3


def test_integer_and_mixed_variables():
    with pytest.warns(UserWarning, match="treated as real"):
        kt.Problem.from_pymoo(Crates(n_var=3, n_obj=3, xl=0, xu=9, vtype=int))
    with pytest.raises(ValueError, match="mixed variables"):
        kt.Problem.from_pymoo(Crates(n_obj=3, vars={"a": Integer(bounds=(0, 9)), "b": Real(bounds=(0, 9))}))


def test_points_beyond_ideal_get_a_warning():
    with pytest.warns(UserWarning, match="`ideal`.*maximise"):
        kt.run("NSGA-II", problem_of(lambda X, m: corners(X, m) - 10, reference=1), [2, 3], **SMALL)


def test_a_reference_point_that_nothing_beats_gets_a_warning(tmp_path):
    dear = problem_of(lambda X, m: 100 + corners(X, m), reference=1.1)
    for act in (lambda: kt.run("KTDMOEA", dear, [2, 3], **SMALL), lambda: study(dear, tmp_path)):
        with pytest.warns(UserWarning, match="HV is 0.*reference point"):
            act()


def test_a_pymoo_variable_without_a_bound_is_named():
    with pytest.raises(ValueError, match="variable 2 .* no finite bound in xu"):
        kt.Problem.from_pymoo(Crates(n_var=3, n_obj=3, xl=np.zeros(3), xu=np.array([1, 1, None])))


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


def test_a_function_of_one_solution():
    def one(x, n_obj):
        return [((x - corner) ** 2).sum() for corner in np.eye(3)[:n_obj]]

    pool = [lambda x, j=j: one(x, 3)[j] for j in range(3)]
    expected = kt.run("KTDMOEA", problem_of(corners), [2, 3], **SMALL).scores
    for problem in (
        problem_of(one, vectorised=False),
        kt.Problem.from_objectives(pool, 0, [1] * 3, reference=4, vectorized=False),
    ):
        assert kt.run("KTDMOEA", problem, [2, 3], **SMALL).scores.equals(expected)
    with pytest.raises(kt.EvaluationError, match="shape.*vectorised=False"):
        kt.Solver("KTDMOEA", problem_of(one))
    with pytest.raises(TypeError, match="vectorised=False"):
        kt.Solver("KTDMOEA", problem_of(lambda x, m: [math.sin(x[0]), 0]))


def test_known_solutions_are_topped_up():
    known, usual = np.full((3, 10), 0.5), kt.Solver("DTAEA", "F2", pop_size=12).X
    X = kt.Solver("DTAEA", "F2", pop_size=12, initial=known).X
    assert (X[:3] == known).all() and (X[3:] == usual[3:]).all()
    assert (kt.run("NSGA-II", "F2", [2, 3], 1, 1, 12, 0, initial=known[0]).stages[0].before.X[0] == 0.5).all()
    for bad, cause in [
        (known + 1, "within the bounds"),
        (known[:, :4], "shape"),
        (np.zeros((13, 10)), "at most"),
        ("x", "numbers"),
    ]:
        with pytest.raises(ValueError, match=f"initial.*{cause}"):
            kt.Solver("DTAEA", "F2", pop_size=12, initial=bad)
