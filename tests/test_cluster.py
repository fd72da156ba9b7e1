"""Workers that have other code of the library, and how many jobs a cluster holds."""

import os
import shutil
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import pytest
from distributed import Client, Event, LocalCluster

import ktdmoea as kt
from ktdmoea.study import guard, runner, workers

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
        with pytest.raises(ValueError, match="other code of ktdmoea.*same commit"):
            kt.run_study(STUDY, tmp_path / "there", scheduler=cluster.scheduler_address, progress=False)
    stored, right = kt.load_results(tmp_path / "there"), kt.run_study(STUDY, tmp_path / "here", jobs=1, progress=False)
    assert 0 < len(stored) == len(stored.merge(right)) < len(right)


def test_so_is_one_from_before_the_check(cluster, tmp_path):
    (tmp_path / "ktdmoea").mkdir()
    (tmp_path / "ktdmoea" / "__init__.py").touch()
    with worker_with(tmp_path, cluster), pytest.raises(ValueError, match="other code of ktdmoea"):
        kt.run_study(STUDY, tmp_path / "there", scheduler=cluster.scheduler_address, progress=False)
    assert not list((tmp_path / "there").rglob("*.parquet"))


def test_and_a_local_one_after_an_update(tmp_path, monkeypatch):
    monkeypatch.setattr(guard, "DIGEST", "as this process found it")
    with pytest.raises(ValueError, match="other code of ktdmoea.*; restart"):
        kt.run_study(STUDY, tmp_path, jobs=2, progress=False)


def test_few_jobs_are_under_way_and_new_workers_get_some(cluster):
    """No job ends before five are submitted, which takes a cluster of three."""
    submitted, held = [], []

    def task_for(item):
        submitted.append(item)
        if len(submitted) == 2:
            threading.Timer(0.3, cluster.scale, [3]).start()
        if len(submitted) == 5:
            Event("grown", client).set()
        return partial(lambda item: Event("grown").wait(30) and item, item)

    cluster.scale(1)
    with Client(cluster) as client:
        for item, result in workers._on_dask(client, task_for, list(range(1, 31))):
            assert item == result
            held.append(len(submitted) - len(held))
    assert len(held) == 30 and max(held) <= 6
