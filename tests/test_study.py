"""The runner, the store and verification."""

import dataclasses
import errno
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from ktdmoea.report.studies import named

import ktdmoea as kt
from ktdmoea.files.study import read_study
from ktdmoea.study import runner, store, workers
from ktdmoea.study.plan import plan

SETTINGS = {"pop_size": 12, "warmup": 5}
STUDY = kt.Study(
    ["KTDMOEA", "KTDMOEAv1", "DTAEA", "MOEA/D-KF"], ["F2", "WFG4"], ["2-4-2", "2,5", "4-3-4"], [2, 3], 2, **SETTINGS
)
LONG = """
algorithms = ["KTDMOEA", "NSGA-II"]
problems = "F2"
sequences = "2-3-2"
runs = 30
pop_size = 40
warmup = 400
"""


def run(study, folder, **options):
    return kt.run_study(study, folder, **{"jobs": 1, "progress": False} | options)


@pytest.fixture
def folder(tmp_path):
    run(STUDY, tmp_path)
    return tmp_path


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


def test_the_papers_study_has_its_size_and_shares_its_warm_ups():
    jobs = plan(named.paper()["."], set())
    assert len(jobs) == 5 * 13 * 2 * 31
    assert sum(len(job.runs) for job in jobs) == (7 * 10 + 4) * 13 * 31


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


def test_workers_do_not_go_on_after_their_study_has_stopped():
    results = workers._on_cores(2, lambda seconds: partial(time.sleep, seconds), [0, 30, 30])
    assert next(results) == (0, None)
    busy = multiprocessing.active_children()
    results.close()
    assert busy and not [process for process in busy if process.is_alive()]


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


@pytest.mark.parametrize(
    "change",
    [
        {"pop_size": 13},
        {"warmup": 6},
        {"equal_evaluations": True},
        {"problems": [kt.get_problem("F2", n_var=9)]},
        {"problems": [kt.get_problem("F2").with_reference(3)]},
        {"algorithms": [kt.Algorithm("KTDMOEA", "archive", kt.Transfer(theta=3))]},
    ],
)
def test_changed_settings_never_reuse_results(folder, change):
    before = kt.load_results(folder)
    with pytest.raises(ValueError, match="settings differ"):
        run(dataclasses.replace(STUDY, **change), folder)
    assert kt.load_results(folder).equals(before)


def test_edited_code_of_ones_own_never_reuses_results(tmp_path):
    def study(source):
        exec(source, names := {"__name__": "mine"})
        return kt.Study(kt.Algorithm("../=mine", "archive", names["f"]), "F2", [2, 3], runs=1, **SETTINGS)

    source = "K = 0.5\ndef g(X): return X * K\ndef f(change): return g(change.X)"
    assert run(study(source), tmp_path).equals(run(study(source), tmp_path))
    assert [path.name[:5] for path in tmp_path.glob("*.parquet")] == ["mine-"]
    for edited in (source.replace("0.5", "0.6"), source.replace("X * K", "X ** K")):
        with pytest.raises(ValueError, match="settings differ: algorithm ../=mine"):
            run(study(edited), tmp_path)


def rewrite(path, scores=lambda table: table, **header):
    table = pq.read_table(path)
    metadata = {"ktdmoea": json.dumps(json.loads(table.schema.metadata[b"ktdmoea"]) | header)}
    pq.write_table(scores(table).replace_schema_metadata(metadata), path)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:-50]), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: pd.read_parquet(path).to_parquet(path), "damaged"),
        (lambda path: rewrite(path, lambda table: table.set_column(8, "HV", table["MS"])), "edited"),
        (lambda path: rewrite(path, format_version=99), "format version 99; upgrade"),
    ],
)
def test_a_damaged_file_is_named(folder, damage, cause):
    damage(path := folder / store.file_name("DTAEA"))
    for act in (kt.load_results, kt.verify, lambda folder: run(STUDY, folder)):
        with pytest.raises(ValueError, match=f"{path.name}.*{cause}"):
            act(folder)


def test_format_version_1_opens():
    """The fixture is frozen: later releases must read it as it is."""
    scores = kt.load_results(Path(__file__).parent / "data" / "format-1")
    assert scores.iloc[0, :8].tolist() == ["NSGA-II", "F2", "2-3", 2, 1, 1, 3, "first"]
    assert scores.evaluations.tolist() == [84, 96] and scores[["HV", "GD", "MS"]].gt(0).all(axis=None)
