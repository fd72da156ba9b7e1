"""Local workers: how they start, stop and die."""

import multiprocessing
import os
import subprocess
import sys
import time
from functools import partial

import loky
import pytest

import ktdmoea as kt
from ktdmoea.study import runner, workers
from tests.helpers.problems import study


def test_workers_do_not_go_on_after_their_study_has_stopped():
    results = workers._on_cores(2, lambda seconds: partial(time.sleep, seconds), [0, 30, 30])
    assert next(results) == (0, None)
    busy = multiprocessing.active_children()
    results.close()
    assert busy and not [process for process in busy if process.is_alive()]


def test_a_pool_may_break_just_before_a_job_is_submitted(monkeypatch):
    pool = workers._pool

    def broken_once(n_jobs):
        monkeypatch.setattr(workers, "_pool", pool)
        assert isinstance((broken := pool(n_jobs)).submit(os._exit, 1).exception(), loky.BrokenProcessPool)
        return broken

    monkeypatch.setattr(workers, "_pool", broken_once)
    assert dict(workers._on_cores(2, partial(partial, abs), [-1, -2])) == {-1: 1, -2: 2}


def test_workers_leave_the_start_method_open():
    script = """
import multiprocessing
from ktdmoea.study import workers
assert list(workers._on_cores(2, lambda item: int, [0])) == [(0, 0)]
multiprocessing.set_start_method("spawn")
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_worker_that_dies_costs_only_its_own_run(tmp_path):
    lethal = kt.Algorithm("lethal", "nsga2", lambda change: os._exit(1))
    with pytest.raises(runner.RunsFailed, match="1 run.* lethal on F2.*worker died"):
        study("F2", tmp_path, 1, [lethal, "NSGA-II", "DTAEA"], jobs=2)
    assert set(kt.load_results(tmp_path).algorithm) == {"NSGA-II", "DTAEA"}
