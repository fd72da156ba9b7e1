"""Users' code is recognised by what it does, and the workers run the code as it is now."""

import dataclasses
import importlib
import logging
import sys
from functools import partial

import numpy as np
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.study import corrections
from tests.helpers.problems import corners, problem_of, study
from tests.helpers.studies import SETTINGS, extend, run

HEAD = "import logging, threading, functools, numpy as np\n"
BODY = "\n    return np.column_stack([((X - c) ** 2).sum(axis=1) for c in np.eye(3)[:m]])"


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
    with pytest.raises(ValueError, match="algorithm mine.*what it does"):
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


def test_a_noisy_response_needs_unchanged_to_continue(tmp_path):
    def noisy(change):
        return change.X * np.random.default_rng().uniform(0.9, 1)

    extend(tmp_path, noisy, 1)
    with pytest.raises(ValueError, match="algorithm mine no longer gives.*noisy.*--unchanged"):
        extend(tmp_path, noisy, 2)
    assert extend(tmp_path, noisy, 2, unchanged=["mine"]).run.max() == 2


@pytest.mark.parametrize("noise", [0, 0.01])
def test_an_edit_that_acts_on_one_problem_only_is_refused(tmp_path, noise):
    """The short runs do not reach it. Noise from the global generators is no excuse."""

    def plan(share):
        def respond(change):
            shrunk = change.X * (share if len(change.lower) == 3 else 1)
            return shrunk * np.random.uniform(1 - noise, 1)  # noqa: NPY002

        return kt.Study(kt.Algorithm("mine", "archive", respond), ["F2", kt.get_problem("F4", 3)], "2,3", 2, 1, 12, 5)

    assert run(plan(0.9), tmp_path).equals(run(plan(0.9), tmp_path))
    with pytest.raises(ValueError, match="algorithm mine no longer gives the stored scores of mine on F4"):
        run(plan(0.8), tmp_path)


def test_folders_of_an_algorithm_that_is_edited_for_wider_bounds_are_not_joined(tmp_path):
    study("WFG4", tmp_path / "one", 1, kt.Algorithm("mine", "archive", lambda change: change.X))
    study("WFG5", tmp_path / "other", 1, kt.Algorithm("mine", "archive", lambda change: change.X.clip(max=1)))
    with pytest.raises(ValueError, match="algorithm mine is not the same"):
        kt.load_results(tmp_path / "one", tmp_path / "other")


@pytest.mark.parametrize("noisy_from", [2, 3])
def test_a_noisy_problem_needs_unchanged_to_continue_or_be_joined(tmp_path, noisy_from):
    rng = np.random.default_rng(0)

    def noisy(X, n_obj):
        return corners(X, n_obj) + (n_obj >= noisy_from) * rng.uniform(0, 0.01)

    study(problem_of(noisy), one := tmp_path / "one")
    study(problem_of(noisy), other := tmp_path / "other", 1, "DTAEA")
    with pytest.raises(ValueError, match="cannot tell whether problem custom is the same.*--unchanged"):
        kt.load_results(one, other)
    joined = kt.load_results(one, other, unchanged="custom")
    assert joined.settings.str.partition(";")[0].nunique() == 1  # the problem's part
    with pytest.raises(ValueError, match="problem custom no longer gives.*--unchanged"):
        study(problem_of(noisy), one, 1, "Restart")
    with pytest.raises(ValueError, match="problem custom.*reference point"):
        study(problem_of(noisy, reference=5), one, 1, "Restart", unchanged="custom")
    study(problem_of(noisy), one, 1, "Restart", unchanged="custom")
    assert kt.load_results(one).algorithm.nunique() == 2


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
    redone, fresh = run(old, unchanged=unchanged, redo_corrected=True), run(tmp_path / "new")
    assert redone.drop(columns="settings").equals(fresh.drop(columns="settings"))  # `unchanged` records no digest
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


def defined(source):
    exec(HEAD + source, names := {"__name__": "mine"})
    return problem_of(names["f"])


@pytest.mark.parametrize(
    "source",
    [
        "log = logging.getLogger('tank'); log.addHandler(logging.StreamHandler())\ndef f(X, m):\n    log.debug('x')",
        "calls = {'n': 0}\ndef f(X, m):\n    calls['n'] += len(X)",
        "calls = 0\ndef f(X, m):\n    global calls\n    calls += 1",
        "seen = []\ndef f(X, m):\n    seen.append(X)",
        "good = []\ndef f(X, m):\n    good.extend(X[:1] if len(X) == 8 else [])",
        "lock = threading.Lock()\ndef f(X, m):\n    with lock: pass",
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


@pytest.mark.parametrize("unchanged", [(), "custom"])
def test_other_integer_variables_make_another_problem(tmp_path, unchanged):
    study(problem_of(corners, integer=[True, False, False]), tmp_path)
    for other in (False, [False, True, False]):
        with pytest.raises(ValueError, match="problem custom.*its variables or bounds"):
            study(problem_of(corners, integer=other), tmp_path, 2, unchanged=unchanged)
    assert study(problem_of(corners, integer=[True, False, False]), tmp_path, 2, unchanged=unchanged).run.max() == 2


def test_a_response_may_log(tmp_path):
    log = logging.getLogger("response")
    mine = kt.Algorithm("mine", "archive", lambda change: log.debug("change") or change.X)
    assert [study("F2", tmp_path, runs, mine).run.max() for runs in (1, 2)] == [1, 2]
