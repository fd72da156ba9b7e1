"""More cores never change the answer, and a user's live objects stay as they are."""

import importlib
import itertools
import os
import pickle
import random
import sys
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import loky
import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.study import guard, parcels, runner, workers

HEAD = """
import dataclasses, enum, functools, os, random, threading, time
import numpy as np
import ktdmoea as kt
LEVEL = 0.0
def corners(X, m): return np.column_stack([((X - c) ** 2).sum(axis=1) for c in np.eye(3)[:m]])
def box(f, **options): return kt.Problem.from_function(f, 0, [1] * 3, **{"reference": 4} | options)
"""
# Each defines level(X), a number below 1. LEVEL is set in memory after the import.
SENT = {
    "global": "def level(X): return LEVEL",
    "method": "class Model:\n    def read(self, X): return LEVEL\nlevel = Model().read",
    "dataclass": "@dataclasses.dataclass\nclass Model:\n    k: int = 1\ndef level(X): return Model().k * LEVEL",
    "enum": "class Unit(enum.Enum):\n    ONE = 1\ndef level(X): return Unit.ONE.value * LEVEL",
    "counter": "calls = []\ndef level(X):\n    calls.append(1)\n    return LEVEL",
    "late lock": "made = {}\ndef level(X):\n    with made.setdefault(0, threading.Lock()): return LEVEL",
    "numpy's generator": "def level(X): return np.random.uniform(0, 0.5)",
    "Python's generator": "def level(X): return random.uniform(0, 0.5)",
}
KEPT = {
    "lock": "lock = threading.Lock()\ndef level(X):\n    with lock: return LEVEL",
    "cache": "@functools.cache\ndef read(): return LEVEL\ndef level(X): return read()",
    "generator": "rng = np.random.default_rng(0)\ndef level(X): return rng.uniform(0, 0.5)",
    "cached generator": "@functools.cache\ndef rng(): return random.Random(0)\ndef level(X): return rng().random()",
    "bound generator": "draw = random.Random(0).random\ndef level(X): return draw()",
    "imported draw": "from numpy.random import uniform\ndef level(X): return uniform(0, 0.5)",
    "drift": "calls = []\ndef level(X):\n    calls.append(1)\n    return len(calls) % 97 / 100",
    "first call": "first = {}\ndef level(X): return first.setdefault(0, np.mean(X) % 1)",
}
ROLES = {
    "objective": "parts = 'NSGA-II', box(lambda X, m: corners(X, m) + level(X))",
    "constraint": "parts = 'NSGA-II', box(corners, constraints=lambda X, m: level(X) / 2 - X[:, 0])",
    "response": "parts = kt.Algorithm('mine', 'archive', lambda c: c.X * (1 - level(c.X) / 2)), 'F2'",
    "response to one problem": (
        "parts = kt.Algorithm('mine', 'archive', lambda c: c.X * [1, 1, 1 - level(c.X) / 2]), box(corners)"
    ),
    "pymoo class": """
from pymoo.core.problem import Problem
class Corners(Problem):
    def __init__(self, m): super().__init__(n_var=3, n_obj=m, xl=0.0, xu=1.0)
    def _evaluate(self, X, out): out["F"] = corners(X, self.n_obj) + level(X)
parts = 'NSGA-II', kt.Problem.from_pymoo(Corners, reference=4)
""",
    "optimiser": """
class Shrink(kt.Optimiser):
    def step(self):
        X = self.population.X * (1 - level(self.population.X) / 9)
        self.population = type(self.population)(X, self.environment(X))
parts = kt.Algorithm('mine', Shrink, lambda c: c.X), 'F2'
""",
}
REFERENCE = "parts = 'NSGA-II', box(corners, reference=lambda m: 4 + level(m))"
ENTROPY = "def level(X): return np.random.default_rng().uniform(0, 0.5)"
LOCKED = """
lock = threading.Lock()
def f(X, m):
    with lock: return corners(X, m) + level(X)
parts = 'NSGA-II', box(f)
"""
NAMES = (f"guarded_{i}" for i in itertools.count())


def run(names, folder, jobs=2, runs=3, **options):
    study = kt.Study(*names["parts"], "2,3", 2, runs, 8, 2)
    return kt.run_study(study, folder, jobs=jobs, progress=False, **options)


@pytest.fixture(scope="module")
def modules(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder := tmp_path_factory.mktemp("modules"))
        workers._pool(2).shutdown()  # so that the next workers have this path
        yield folder


@pytest.fixture
def load(modules):
    """Runs a user's code as a module or as a notebook's cell, and then sets its LEVEL."""
    imported = []

    def load(*sources, module=True, level=0.3):
        source, names = "\n".join([HEAD, *sources]), {"__name__": "__main__"}
        if module:
            imported.append(name := next(NAMES))
            (modules / f"{name}.py").write_text(source)
            importlib.invalidate_caches()
            names = vars(importlib.import_module(name))
        else:
            exec(source, names)
        names["LEVEL"] = level
        return names

    yield load
    for name in imported:
        del sys.modules[name]


@pytest.fixture
def same_workers(monkeypatch):
    """Starting workers takes seconds, so these tests share theirs, as the studies on a cluster do."""
    monkeypatch.setattr(runner, "workers", lambda n_jobs, scheduler, fresh: workers.workers(n_jobs, scheduler, False))


@pytest.mark.parametrize("way", SENT | KEPT)
def test_one_job_and_two_agree_however_state_is_held(way, load, same_workers, tmp_path):
    rng = random.Random(way)
    for i, role in enumerate(rng.sample(sorted(ROLES), 3)):
        code = partial(load, (SENT | KEPT)[way], ROLES[role], module=i != 1, level=rng.uniform(0.1, 0.5))
        one = run(code(), tmp_path / f"one{i}", jobs=1)
        with warnings.catch_warnings(record=True, action="always") as said:
            assert run(code(), tmp_path / f"two{i}").equals(one), role
        assert sum("runs as with jobs=1" in str(warning.message) for warning in said) == (way in KEPT), role


def test_a_reference_point_is_checked_too(load, same_workers, tmp_path):
    names = load(KEPT["cache"], REFERENCE)
    with pytest.warns(UserWarning, match="problem custom does not do in a worker what it does in this process"):
        assert run(names, tmp_path / "two").equals(run(names, tmp_path / "one", jobs=1))


@pytest.mark.parametrize("way", ["generator", "numpy's generator"])
def test_every_run_has_its_own_noise_and_the_study_continues(way, load, same_workers, tmp_path):
    names = load((SENT | KEPT)[way], "parts = 'NSGA-II', box(lambda X, m: np.full((len(X), m), level(X)))")
    state = np.random.get_state()[1].tolist(), random.getstate()  # noqa: NPY002
    with warnings.catch_warnings(action="ignore"):
        run(names, tmp_path, runs=2)
        run(names, tmp_path, runs=4, unchanged="custom" if way in KEPT else ())
        assert run(names, tmp_path, runs=6, unchanged="custom").query("moment == 'first'").HV.nunique() == 6
    assert state == (np.random.get_state()[1].tolist(), random.getstate())  # noqa: NPY002


def test_runs_with_noise_from_the_global_generators_verify(load, tmp_path):
    names = load(SENT["numpy's generator"], ROLES["objective"])
    run(names, tmp_path, jobs=1)
    assert kt.verify(tmp_path, own=[names["parts"][1]], sample=2).ok


def test_threads_do_not_draw_each_others_noise(load, tmp_path):
    from distributed import LocalCluster

    names = load("def level(X):\n    time.sleep(0.005)\n    return np.random.uniform(0, 0.5)", ROLES["objective"])
    alone = run(names, tmp_path / "alone", jobs=1)
    with ThreadPoolExecutor(2) as threads:
        assert all(map(alone.equals, threads.map(lambda folder: run(names, tmp_path / folder, jobs=1), "ab")))
    options = {"n_workers": 1, "threads_per_worker": 3, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as cluster, pytest.warns(UserWarning, match="3 threads"):
        assert run(names, tmp_path / "cluster", scheduler=cluster.scheduler_address).equals(alone)


def test_a_study_and_a_checkpoint_leave_a_live_class_alone(load, same_workers, tmp_path):
    names = load(SENT["method"], ROLES["objective"], module=False)
    method, solver = names["Model"].read, kt.Solver(*names["parts"], pop_size=8)
    run(names, tmp_path)
    resumed = pickle.loads(pickle.dumps(solver))
    names["LEVEL"] = 0.4
    assert names["Model"].read is method and names["level"](0) == 0.4
    assert resumed.problem.evaluate([1, 0, 0], 2).tolist() == [[0.3, 2.3]]


def test_the_check_is_paid_once_by_each_process_and_only_if_there_is_work(load, same_workers, tmp_path):
    log = f"def level(X):\n    print(os.getpid(), len(X), file=open({str(tmp_path / 'log')!r}, 'a'))\n    return 0"
    names = load(log, ROLES["objective"])
    run(names, tmp_path, jobs=1, runs=1)
    (tmp_path / "log").unlink()
    run(names, tmp_path, runs=1, unchanged="custom")
    assert not (tmp_path / "log").exists()
    run(names, tmp_path, runs=9, unchanged="custom")
    pids, sizes = np.loadtxt(tmp_path / "log", int).T
    checked = {pid: sizes[(pids == pid) & (sizes != 8)].sum() for pid in set(pids)}  # the runs evaluate 8 at a time
    assert checked.pop(os.getpid()) == 2 * 64 and set(checked.values()) == {2 * 132}


def test_a_table_goes_by_one_file_that_is_removed(load, same_workers, tmp_path, monkeypatch):
    names = load("TABLE = np.full(10**5, 0.25)\ndef level(X): return TABLE[0]", ROLES["objective"])
    (temporary := tmp_path / "José").mkdir()
    written, sent, write, submit = [], [], Path.write_bytes, loky.ProcessPoolExecutor.submit

    def weigh_and_write(path, data):
        if path.is_relative_to(temporary):
            written.append(len(data))
        return write(path, data)

    def weigh_and_submit(pool, task):
        sent.append(len(pickle.dumps(task)))
        return submit(pool, task)

    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.setattr(Path, "write_bytes", weigh_and_write)
    monkeypatch.setattr(loky.ProcessPoolExecutor, "submit", weigh_and_submit)
    assert run(names, tmp_path / "two").equals(run(names, tmp_path / "one", jobs=1))
    assert len(written) == 1 and max(sent) < written[0] / 50
    assert not list(temporary.iterdir())


def test_a_worker_forgets_old_studies():
    task, _ = parcels.pack_without([], int)
    for token in range(100):
        guard._in_worker(guard._build([]), str(token), b"", [], task)
    assert guard._observations.cache_info().currsize < 100


def test_noise_from_the_system_may_use_workers_unless_they_import_its_file(load, tmp_path):
    with warnings.catch_warnings(action="error"):
        assert len(run(load(ENTROPY, ROLES["objective"]), tmp_path / "sent")) == 6
    with pytest.warns(UserWarning, match=r"is noisy.*guarded_\d+.py as it is on disk"):
        run(load(ENTROPY, LOCKED), tmp_path / "imported")


def test_two_workers_may_not_draw_the_same_noise():
    """As they would from an installed package that seeds a generator when it is imported."""

    def remote(task_for, items):
        yield from ((item, ({0: guard.Observation("digest", True, f"worker {item}")}, "there")) for item in items)

    guarded = guard.Guard(workers.Remote(remote, bytes), False, [kt.get_problem("F2")], [])
    with pytest.warns(UserWarning, match="two workers draw the same noise"):
        results = list(guarded.map(lambda item: "here", [1, 2, 3]))
    assert results == [(1, "there"), (2, "here"), (3, "here")]


def test_a_cluster_is_refused_once_a_new_worker_differs(load, modules, tmp_path, monkeypatch):
    from distributed import Client, LocalCluster

    names = load(SENT["global"], LOCKED, level=0.0)
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        on_cluster, save = {"scheduler": cluster.scheduler_address}, runner._save
        with pytest.raises(ValueError, match="every job would get the same copy.*jobs=1.*np.random.normal"):
            run(load(KEPT["generator"], ROLES["objective"]), tmp_path, **on_cluster)

        def save_and_replace_the_worker(*arguments):
            save(*arguments)
            monkeypatch.setattr(runner, "_save", save)
            file = modules / f"{names['__name__']}.py"
            file.write_text(file.read_text().replace("LEVEL = 0.0", "LEVEL = 0.25"))
            os.kill(*client.run(os.getpid).values(), 9)

        monkeypatch.setattr(runner, "_save", save_and_replace_the_worker)
        with pytest.raises(ValueError, match="does not do in a worker.*jobs=1.*saved in the file"):
            run(names, tmp_path, runs=10, **on_cluster)
    stored = kt.load_results(tmp_path)
    assert 0 < len(stored) == len(stored.merge(run(names, tmp_path / "here", jobs=1, runs=10))) < 20


def test_runs_that_share_a_seed_have_their_own_noise(load, tmp_path):
    names = load(SENT["numpy's generator"], "noise = box(lambda X, m: np.full((len(X), m), level(X)))")
    study = kt.Study(["NSGA-II", "Restart"], names["noise"], ["2,3", "2,3,2"], [2, 3], 1, 8, 2)
    scores = kt.run_study(study, tmp_path, jobs=1, progress=False)
    assert scores.query("moment == 'first' and change == 1").HV.nunique() == 8


@pytest.mark.parametrize("jobs", [1, 2])
def test_sys_exit_fails_only_its_own_runs(load, same_workers, tmp_path, jobs):
    names = load("import sys", "quits = box(lambda X, m: sys.exit('no licence'))")
    study = kt.Study("NSGA-II", [names["quits"], "F2"], "2,3", 2, 2, 8, 2)
    with warnings.catch_warnings(action="ignore"), pytest.raises(runner.RunsFailed, match="SystemExit: no licence"):
        kt.run_study(study, tmp_path, jobs=jobs, progress=False)
    assert kt.load_results(tmp_path).groupby("problem").run.nunique().to_dict() == {"F2": 2}


def test_two_parts_with_one_name_are_told_to_get_their_own(load, tmp_path):
    noisy = "noisy = box(lambda X, m: corners(X, m) + level(X))"
    names = load("near, far = box(corners), box(lambda X, m: corners(X, m) / 2)", ENTROPY, noisy)
    study = partial(kt.Study, sequences="2,3", taus=2, runs=1, pop_size=8, warmup=2)
    twins = [kt.Algorithm("mine", "archive", response) for response in (lambda c: c.X, lambda c: c.X / 2)]
    apart = [[study("NSGA-II", names["near"]), study("DTAEA", names[other])] for other in ("far", "noisy")]
    for studies in (study(twins, "F2"), study("NSGA-II", [names["near"], names["far"]]), *apart):
        with pytest.raises(
            ValueError, match="two different (problems called 'custom'|algorithms called 'mine').*name="
        ):
            kt.run_study(studies, tmp_path, jobs=1)
    again = [study("NSGA-II", names["near"]), study("DTAEA", names["box"](names["corners"]))]
    assert len(kt.run_study(again, tmp_path, jobs=1, progress=False)) == 4
