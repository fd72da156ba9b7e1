"""Users' code is recognised by what it does, and the workers run the code as it is now."""

import importlib
import sys
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.study import corrections, store


def extend(folder, response, runs, sequence="2,3", **options):
    study = kt.Study(kt.Algorithm("mine", "archive", response), "F2", sequence, 2, runs, 12, 5)
    return kt.run_study(study, folder, **{"jobs": 1, "progress": False} | options)


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Writes a module of the user's, and loads or reloads it."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    names = set()

    def write(name, source):
        names.add(name)
        (tmp_path / f"{name}.py").write_text(source)
        importlib.invalidate_caches()
        return importlib.reload(importlib.import_module(name))

    yield write
    for name in names:
        del sys.modules[name]


def test_workers_run_a_reloaded_module_as_it_is_now(edit, tmp_path):
    """With a lock it is sent by name, so workers that had imported it would keep the earlier version."""
    source = "import threading\nlock = threading.Lock()\ndef respond(change): return lock and change.X"
    assert extend(tmp_path / "before", edit("responses", source).respond, 4, jobs=2).HV.mean() > 0.3
    after = edit("responses", source.replace("change.X", "0 * change.X + change.upper"))
    with pytest.warns(UserWarning, match="HV is 0") as said:
        assert extend(tmp_path / "after", after.respond, 4, jobs=2).HV.max() == 0
    assert not [warning for warning in said if "jobs=1" in str(warning.message)]


def test_an_edited_class_attribute_is_refused(tmp_path):
    class Damp:
        factor = 1.0

        def __call__(self, change):
            return self.factor * change.X

    extend(tmp_path, Damp(), 1)
    Damp.factor = 0.99
    with pytest.raises(ValueError, match="algorithm mine.*what it does.*--unchanged"):
        extend(tmp_path, Damp(), 2)
    assert kt.load_results(tmp_path).run.max() == 1
    assert extend(tmp_path, Damp(), 2, unchanged="mine").run.max() == 2


def test_an_edit_in_another_file_counts_and_a_docstring_does_not(edit, tmp_path):
    edit("moves", "def damp(X): return 0.9 * X")
    source = 'import moves\ndef respond(change):\n    """Dmap it."""\n    return moves.damp(change.X)'
    extend(tmp_path / "results", edit("responses", source).respond, 1)
    mended = edit("responses", source.replace("Dmap", "Damp"))
    assert extend(tmp_path / "results", mended.respond, 2).run.max() == 2
    edit("moves", "def damp(X): return 0.8 * X")
    with pytest.raises(ValueError, match="settings differ: algorithm mine"):
        extend(tmp_path / "results", mended.respond, 3)


def test_an_edit_that_only_the_studys_own_sequence_reaches_is_refused(tmp_path):
    extend(tmp_path, lambda change: change.X, 1, "2,9")
    with pytest.raises(ValueError, match="no longer gives the stored scores"):
        extend(tmp_path, lambda change: change.X * (0.9 if change.n_obj == 9 else 1), 2, "2,9")


def test_a_noisy_response_continues_with_a_warning_until_it_is_confirmed(tmp_path):
    def noisy(change):
        return change.X * np.random.default_rng().uniform(0.9, 1)

    extend(tmp_path, noisy, 1)
    with pytest.warns(UserWarning, match="cannot tell whether algorithm mine.*--unchanged"):
        extend(tmp_path, noisy, 2)
    with warnings.catch_warnings(action="error"):
        assert extend(tmp_path, noisy, 3, unchanged=["mine"]).run.max() == 3


def test_costly_code_that_is_said_to_be_unchanged_is_not_called(tmp_path):
    stored = extend(tmp_path, lambda change: change.X, 1)
    assert extend(tmp_path, lambda change: 1 / 0, 1, unchanged="mine").equals(stored)


@pytest.mark.parametrize("unchanged", [(), "mine"])
@pytest.mark.parametrize("earlier", [[], ["steep objectives"]])
def test_a_correction_to_an_optimiser_concerns_the_users_algorithms_on_it(tmp_path, monkeypatch, unchanged, earlier):
    mine = kt.Algorithm("mine", "hypervolume", lambda change: change.X)
    run = partial(kt.run_study, kt.Study(mine, "F2", "2,3", 2, 1, 12, 5), jobs=1, progress=False)
    with monkeypatch.context() as patch:
        patch.setitem(corrections.CORRECTED, "hypervolume", earlier)
        patch.setattr(mine.optimiser_class, "share", 0.5)
        before = run(old := tmp_path / "old")
    with pytest.raises(ValueError, match="algorithm mine from before a correction.*whole front.*--redo-corrected"):
        run(old, unchanged=unchanged)
    assert kt.load_results(old).equals(before) and kt.verify(old, own=[mine]).corrected
    assert run(old, unchanged=unchanged, redo_corrected=True).equals(run(tmp_path / "new"))
    assert not run(old).equals(before)


def test_a_study_files_module_reaches_dask_workers_that_cannot_import_it(tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(sys, "path", sys.path.copy())
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as cluster:  # it starts before the module is on the path
        source = "import ktdmoea as kt\ndef stay(change): return change.X\nmine = kt.Algorithm('mine', 'archive', stay)"
        (tmp_path / "far_method.py").write_text(source)
        sizes = "sequences = '2,3'\ntaus = 2\nruns = 2\npop_size = 12\nwarmup = 5"
        (path := tmp_path / "s.toml").write_text(f"algorithms = 'far_method:mine'\nproblems = 'F2'\n{sizes}")
        assert main(["study", str(path), "--out", str(tmp_path / "far"), "--scheduler", cluster.scheduler_address]) == 0
    assert kt.load_results(tmp_path / "far").equals(extend(tmp_path / "near", lambda change: change.X, 2))


def test_format_version_3_opens_and_continues(tmp_path):
    """The fixture is frozen: later releases must read it as it is."""
    (path,) = (Path(__file__).parent / "data" / "format-3").glob("*.parquet")
    assert store.read(path).settings["algorithm mine"]["own"]
    (tmp_path / path.name).write_bytes(path.read_bytes())
    assert extend(tmp_path, lambda change: change.X, 2).run.tolist() == [1, 1, 2, 2]
