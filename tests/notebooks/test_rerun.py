"""notebooks/rerun.py: its folders, and what it refuses. CI runs `make rerun` whole."""

import contextlib
import dataclasses

import filelock
import pytest

from ktdmoea import source
from report.running import kernel, saving
from tests.helpers.notebooks import RERUN
from tests.helpers.paths import ROOT


def test_each_version_of_the_code_has_a_folder_of_its_own(paper, tmp_path, monkeypatch):
    monkeypatch.setattr(kernel, "run", lambda *_, **__: (None, "", paper.outcome))
    monkeypatch.setattr(saving, "execute", lambda *_: paper.outcome)
    for digest in ("first", "second", "first"):
        monkeypatch.setattr(source, "DIGEST", digest)
        RERUN["rerun"]("6", tmp_path / "out", 1, None)
    assert len(list(tmp_path.glob("out/runs/*"))) == 2
    monkeypatch.setattr(source, "FILES", {})
    with pytest.raises(ValueError, match="edited after this process began"):
        RERUN["rerun"]("6", tmp_path / "out", 1, None)


def test_a_rerun_has_its_folder_to_itself(paper, tmp_path, monkeypatch):
    def execute(*_):
        with pytest.raises(filelock.Timeout):
            filelock.FileLock(tmp_path / "out/.lock").acquire(timeout=0)
        return paper.outcome

    monkeypatch.setattr(kernel, "run", lambda *_, **__: (None, "", execute()))
    monkeypatch.setattr(saving, "execute", execute)
    RERUN["rerun"]("6", tmp_path / "out", 1, None)


@pytest.mark.parametrize("is_stopped", [False, True])
def test_no_figure_outlives_an_edit(is_stopped, paper, tmp_path, monkeypatch):
    def execute(source, target, settings, *_):
        settings["figures"].mkdir()
        (settings["figures"] / "a.png").write_text("drawn")
        if is_stopped:
            raise KeyboardInterrupt
        return dataclasses.replace(paper.outcome, written=["a.png"])

    monkeypatch.setattr(kernel, "run", lambda *_, **__: (None, "", paper.outcome))
    monkeypatch.setattr(saving, "execute", execute)
    with contextlib.suppress(KeyboardInterrupt):
        RERUN["rerun"]("6", out := tmp_path / "out", 1, None)
    assert is_stopped or (out / "figures/a.png").read_text() == "drawn"
    RERUN["remove_outdated"](out, out / "runs/edited")
    assert not (out / "figures/a.png").exists()


def test_a_rerun_removes_only_what_other_code_wrote(tmp_path):
    for name in ("figures/old.png", "figures/mine.png", "notebooks/03-a.ipynb", "runs/old/pool/a.parquet"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "runs/old/03-a.written").write_text("old.png\n")
    RERUN["remove_outdated"](tmp_path, tmp_path / "runs/old")
    assert (tmp_path / "figures/old.png").exists()
    RERUN["remove_outdated"](tmp_path, tmp_path / "runs/new")
    assert {path.name for path in tmp_path.rglob("*.*")} == {"mine.png", "a.parquet"}


@pytest.mark.parametrize(
    ("notebook", "out", "sizes", "cause"),
    [
        ("6", ".", {}, "is committed"),
        ("6", "results", {}, "committed files"),
        ("99", "rerun", {}, "a number from 0 to"),
        ("6", "rerun", {"n_var": 5}, "N_VAR is 5"),
        ("6", "rerun", {"pop_size": 4}, "pop_size 4 is too small"),
    ],
)
def test_a_rerun_refuses_before_it_starts(notebook, out, sizes, cause):
    with pytest.raises(ValueError, match=cause):
        RERUN["rerun"](notebook, ROOT / out, None, None, **sizes)
