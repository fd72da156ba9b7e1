"""`kt.run_study` gives the same results however it is shared, interrupted or continued."""

import dataclasses
import errno
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pyarrow.parquet as pq
import pytest

import ktdmoea as kt
from ktdmoea.commands.study_file import read_study
from ktdmoea.study import runner, store
from tests.helpers.problems import study
from tests.helpers.studies import SETTINGS, STUDY, run

LONG = """
algorithms = ["KTDMOEA", "NSGA-II"]
problems = "F2"
sequences = "2-3-2"
runs = 30
pop_size = 40
warmup = 400
"""


@pytest.fixture(scope="module")
def long_study(tmp_path_factory):
    path = tmp_path_factory.mktemp("long") / "long.toml"
    path.write_text(LONG)
    return path, read_study(path), run(read_study(path), path.parent / "expected")


def start(path, folder, jobs=1):
    command = [sys.executable, "-m", "ktdmoea", "study", path, "--out", folder, "--jobs", str(jobs)]
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job inherits "ignore"
    return subprocess.Popen(command, start_new_session=True, preexec_fn=heed_ctrl_c, stderr=subprocess.PIPE, text=True)


def wait_for_parts(folder, count):
    deadline = time.monotonic() + 300
    while len(list(folder.glob("parts/*.parquet"))) < count:
        assert time.monotonic() < deadline, "the study made no progress"
        time.sleep(0.01)


def test_a_shared_run_equals_the_same_run_alone(folder):
    for (algorithm, problem, sequence, tau, seed), stored in kt.load_results(folder).groupby(store.KEY):
        alone = kt.run(algorithm, problem, sequence, tau, seed, **SETTINGS).scores
        assert stored[alone.columns].to_numpy().tolist() == alone.to_numpy().tolist()


def test_order_and_workers_do_not_matter(folder):
    backwards = dataclasses.replace(STUDY, algorithms=STUDY.algorithms[::-1], taus=[3, 2])
    assert run(backwards, folder / "other", jobs=2).equals(kt.load_results(folder))


def test_only_missing_runs_are_computed(folder, monkeypatch):
    seeds, work = set(), runner.work
    monkeypatch.setattr(runner, "work", lambda job: seeds.add(job.seed) or work(job))
    assert run(dataclasses.replace(STUDY, runs=3), folder).run.max() == 3
    assert seeds == {3}


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_an_interrupted_study_continues_to_the_same_results(long_study, tmp_path, how):
    path, study, expected = long_study
    process = start(path, tmp_path, jobs=2)
    wait_for_parts(tmp_path, 3)
    os.killpg(process.pid, how)
    message = process.communicate()[1]
    assert how == signal.SIGKILL or (process.returncode == 130 and "continues" in message)
    assert 0 < len(kt.load_results(tmp_path)) < len(expected)
    assert run(study, tmp_path).equals(expected)


def test_two_runners_on_one_folder(long_study, tmp_path):
    path, study, expected = long_study
    process = start(path, tmp_path)
    wait_for_parts(tmp_path, 1)
    assert run(study, tmp_path).equals(expected)
    process.communicate()
    assert process.returncode == 0 and kt.load_results(tmp_path).equals(expected)


def test_dask_survives_the_loss_of_a_worker(long_study, tmp_path, monkeypatch):
    from distributed import Client, LocalCluster

    _, study, expected = long_study
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        pids, saved, save = list(client.run(os.getpid).values()), [], runner._save

        def save_and_kill(*arguments):
            saved.append(save(*arguments))
            if len(saved) == 5:
                os.kill(pids[0], signal.SIGKILL)

        monkeypatch.setattr(runner, "_save", save_and_kill)
        assert run(study, tmp_path, scheduler=cluster.scheduler_address).equals(expected)
    assert len(pids) == 2 and len(saved) == 60


@pytest.mark.parametrize("writes", [3, 33])  # while parts are written, and while they are folded together
def test_a_full_disk_loses_nothing(folder, monkeypatch, writes):
    left, write = iter(range(writes)), pq.write_table

    def write_until_full(table, file, **options):
        if next(left, None) is None:
            file.write(b"PAR1 half a file")
            raise OSError(errno.ENOSPC, "No space left on device")
        write(table, file, **options)

    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(pq, "write_table", write_until_full)
        run(STUDY, folder / "full")
    assert run(STUDY, folder / "full").equals(kt.load_results(folder))


def test_a_failed_run_is_reported_and_tried_again(tmp_path):
    flag = str(tmp_path / "mended")
    fragile = kt.Algorithm("fragile", "archive", lambda change: change.X if os.path.exists(flag) else 1 / 0)
    study = kt.Study([fragile, "KTDMOEA"], "F2", [2, 3], runs=2, **SETTINGS)
    with pytest.raises(runner.RunsFailed, match="2 run.* fragile on F2.*ZeroDivisionError"):
        run(study, tmp_path)
    assert set(kt.load_results(tmp_path).algorithm) == {"KTDMOEA"}
    Path(flag).touch()
    assert len(run(study, tmp_path)) == 8


def test_the_stored_time_is_that_of_the_runs_own_thread(tmp_path, monkeypatch):
    monkeypatch.setattr(runner.time, "thread_time", iter([10.0, 13.0]).__next__)
    study("F2", tmp_path)
    assert store.merge(store.read_folder(tmp_path)).seconds == 3
