"""Dask's workers: those with other code are refused, what a cluster holds, and the loss of workers or scheduler."""

import dataclasses
import os
import pickle
import shutil
import subprocess
import sys
import threading
import time
import warnings
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import dask
import numpy as np
import pytest
from distributed import Client, Event, LocalCluster

import ktdmoea as kt
from ktdmoea.study import guard, runner, workers
from report.studies import measures
from tests.helpers.paths import ROOT
from tests.helpers.problems import study

STUDY = kt.Study("NSGA-II", "F2", "2,3", 2, 12, 12, 2)
LOCAL = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "processes": False}


@contextmanager
def worker_with(path, cluster):
    options = ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
    command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, *options]
    with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(path)}, stderr=subprocess.DEVNULL) as worker:
        try:
            yield worker
        finally:
            worker.kill()


@pytest.fixture
def cluster():
    with LocalCluster(n_workers=0, protocol="tcp://", **LOCAL) as cluster:
        yield cluster


def test_a_worker_with_other_code_is_refused_when_it_joins_later(cluster, tmp_path, monkeypatch):
    for name in ("same", "other"):
        shutil.copytree(Path(kt.__file__).parent, tmp_path / name / "ktdmoea")
    edited = tmp_path / "other" / "ktdmoea" / "algorithms" / "optimisers.py"
    edited.write_text(
        edited.read_text("utf-8").replace("self.ranks, self.distance, s", "-self.ranks, self.distance, s")
    )
    save, saved = runner._save, []

    with worker_with(tmp_path / "same", cluster) as first, ExitStack() as later:

        def save_and_replace_the_worker(*arguments):
            saved.append(save(*arguments))
            if len(saved) == 1:
                first.kill()
                later.enter_context(worker_with(tmp_path / "other", cluster))

        monkeypatch.setattr(runner, "_save", save_and_replace_the_worker)
        with pytest.raises(ValueError, match="another version of ktdmoea.*same commit"):
            kt.run_study(STUDY, tmp_path / "there", scheduler=cluster.scheduler_address, progress=False)
    stored, right = kt.load_results(tmp_path / "there"), kt.run_study(STUDY, tmp_path / "here", jobs=1, progress=False)
    assert 0 < len(stored) == len(stored.merge(right)) < len(right)


def test_so_is_one_with_other_code_for_the_measure(cluster, tmp_path):
    shutil.copytree(ROOT / "notebooks" / "report", tmp_path / "report")
    edited = tmp_path / "report" / "studies" / "measures.py"
    edited.write_text(edited.read_text("utf-8").replace("solver.step(tau - 1)", "solver.step(tau)"), "utf-8")
    study = dataclasses.replace(STUDY, measure=measures.RESPONSE)
    with worker_with(tmp_path, cluster), pytest.raises(ValueError, match="another version of report.studies"):
        kt.run_study(study, tmp_path / "there", scheduler=cluster.scheduler_address, progress=False)
    assert not list((tmp_path / "there").rglob("*.parquet"))


@pytest.mark.parametrize("guard_there", ["", "def _in_worker(token, parcel, used, packed): pass"])
def test_so_is_one_that_cannot_even_make_the_check(cluster, tmp_path, guard_there):
    (package := tmp_path / "ktdmoea" / "study").mkdir(parents=True)
    (package.parent / "__init__.py").touch()
    (package / "guard.py").write_text(guard_there)
    with worker_with(tmp_path, cluster), pytest.raises(ValueError, match="cannot run this study.*same commit"):
        kt.run_study(STUDY, tmp_path / "there", scheduler=cluster.scheduler_address, progress=False)
    assert not list((tmp_path / "there").rglob("*.parquet"))


def test_and_a_local_one_after_an_update(tmp_path, monkeypatch):
    monkeypatch.setattr(guard, "DIGEST", "as this process found it")
    with pytest.raises(ValueError, match="another version of ktdmoea.*restart"):
        kt.run_study(STUDY, tmp_path, jobs=2, progress=False)


def test_and_one_with_another_python_before_it_loads_any_code(cluster, tmp_path, monkeypatch):
    save = runner._save

    def save_and_change_python(*arguments):
        save(*arguments)
        monkeypatch.setattr(guard, "get_python_version", lambda: "3.99")
        monkeypatch.setattr(guard, "unpack_with", None)

    monkeypatch.setattr(runner, "_save", save_and_change_python)
    cluster.scale(1)
    with pytest.raises(ValueError, match=r"a worker on \S+ has another version of Python.*same commit and Python"):
        kt.run_study(STUDY, tmp_path, scheduler=cluster.scheduler_address, progress=False)
    assert len(kt.load_results(tmp_path))


def test_a_task_shows_a_worker_no_bytecode_before_that_check():
    """Plain pickle refuses a function that would have to go by value."""
    remote = workers.Remote(None, bytes)
    pickle.dumps(guard.Guard(remote, True, [], [])._task(remote, lambda item: item, 1))


def crash_on_wfg5(change):
    if len(change.lower) == 4:
        time.sleep(0.5)  # so that the next job has reached the worker
        os._exit(1)
    return change.X


def test_a_run_that_waits_on_a_dying_worker_is_not_blamed(tmp_path):
    """Dask blames every task that the worker held. Here one death is enough for that."""
    crash = kt.Algorithm("crash", "nsga2", crash_on_wfg5)
    study = kt.Study(crash, [kt.get_problem("WFG5", 4), "F2"], "2,3", 2, 1, 8, 2)
    patient = {"distributed.scheduler.allowed-failures": 0, "distributed.deploy.lost-worker-timeout": "600s"}
    with (
        dask.config.set(patient),
        LocalCluster(n_workers=1, **LOCAL | {"processes": True}) as cluster,
        pytest.raises(runner.RunsFailed, match="1 run.* on WFG5.*worker died"),
    ):
        kt.run_study(study, tmp_path, scheduler=cluster.scheduler_address, progress=False)
    assert set(kt.load_results(tmp_path).problem) == {"F2"}


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_table_is_sent_once_and_outlives_the_worker_that_held_it(cluster, tmp_path, monkeypatch):
    table = np.full(1_500_000, 0.25)  # enough for Dask to warn
    problem = kt.Problem.from_function(lambda X, m: X[:, :m] + table[0], 0, [1] * 3, reference=2)
    study = kt.Study("NSGA-II", problem, "2,3", 2, 6, 8, 2)
    save, submit, sent = runner._save, Client.submit, []

    def weigh_and_submit(client, *task, **options):
        sent.append(len(pickle.dumps(task)))
        return submit(client, *task, **options)

    def save_and_replace_the_worker(*arguments):
        save(*arguments)
        monkeypatch.setattr(runner, "_save", save)
        cluster.sync(cluster.workers[0].close)
        cluster.scale(2)

    cluster.scale(1)
    monkeypatch.setattr(runner, "_save", save_and_replace_the_worker)
    monkeypatch.setattr(Client, "submit", weigh_and_submit)
    with warnings.catch_warnings(record=True, action="always") as said:
        scores = kt.run_study(study, tmp_path / "there", scheduler=cluster.scheduler_address, progress=False)
    assert scores.equals(kt.run_study(study, tmp_path / "here", jobs=1, progress=False))
    assert table.nbytes < sum(sent) < 1.1 * table.nbytes and not any("large" in str(one.message) for one in said)
    wait_until(lambda: not cluster.scheduler.tasks and not cluster.workers[1].data)


@pytest.mark.parametrize("at_first", [0, 1])
def test_a_cluster_without_workers_says_so_once_and_waits(cluster, tmp_path, monkeypatch, capsys, at_first):
    save, nthreads, empty = runner._save, Client.nthreads, []

    def save_and_remove_the_worker(*arguments):
        save(*arguments)
        monkeypatch.setattr(runner, "_save", save)
        cluster.sync(cluster.workers[0].close)

    def count_and_add_a_worker_late(client):
        if not (threads := nthreads(client)):
            empty.append(threads)
            if len(empty) == 3 - at_first:  # the client asks once as it connects
                cluster.scale(at_first + 1)
        return threads

    if at_first:
        cluster.scale(1)
        cluster.wait_for_workers(1)
        monkeypatch.setattr(runner, "_save", save_and_remove_the_worker)
    monkeypatch.setattr(Client, "nthreads", count_and_add_a_worker_late)
    assert kt.run_study(STUDY, tmp_path, scheduler=cluster.scheduler_address, progress=False).run.nunique() == 12
    assert capsys.readouterr().err.count("ktdmoea: waiting for a worker") == 1


@pytest.mark.parametrize("answers", [True, False])
def test_a_lost_scheduler_says_that_the_study_continues(cluster, tmp_path, monkeypatch, answers):
    """Dask cancels the jobs when the connection breaks. Or the next question to the scheduler fails first."""

    def lose_the_scheduler(client):
        if cluster.scheduler.tasks:
            if not answers:
                raise OSError("Timed out trying to connect")
            client.loop.add_callback(client.scheduler_comm.comm.abort)
        return {}

    monkeypatch.setattr(Client, "nthreads", lose_the_scheduler)
    with pytest.raises(RuntimeError, match="lost the scheduler.*same command continues"):
        kt.run_study(STUDY, tmp_path, scheduler=cluster.scheduler_address, progress=False)


def once_grown(item):
    return Event("grown").wait(30) and item


def test_few_jobs_are_under_way_and_new_workers_get_some(cluster):
    """No job ends before five are submitted, which takes a cluster of three."""
    submitted, held = [], []

    def task_for(item):
        submitted.append(item)
        if len(submitted) == 2:
            threading.Timer(0.3, cluster.scale, [3]).start()
        if len(submitted) == 5:
            Event("grown", client).set()
        return partial(once_grown, item)

    cluster.scale(1)
    with Client(cluster) as client:
        for item, result in workers._on_dask(client, print, task_for, list(range(1, 31))):
            assert item == result
            held.append(len(submitted) - len(held))
    assert len(held) == 30 and max(held) <= 6


def test_a_dask_worker_with_many_threads_gets_a_warning(tmp_path):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp", "processes": False}
    warned = pytest.warns(UserWarning, match="3 threads.*--nthreads 1")
    with LocalCluster(n_workers=1, threads_per_worker=3, **options) as cluster, warned:
        scores = study("F2", tmp_path, 3, scheduler=cluster.scheduler_address)
    assert scores.equals(study("F2", tmp_path / "here", 3))
