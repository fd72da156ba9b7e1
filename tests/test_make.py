"""The Makefile's guards, the notebooks' parameters, and the parts of `make rerun`. CI runs that command whole."""

import os
import runpy
import shutil
import subprocess
import sys
import time
from pathlib import Path

import filelock
import nbformat
import pandas as pd
import pytest
from ktdmoea.report.appendix import Appendix
from matplotlib.figure import Figure

import ktdmoea as kt
from ktdmoea.algorithms import expansion
from ktdmoea.study.plan import plan

ROOT = Path(__file__).parents[1]
RERUN = runpy.run_path(str(ROOT / "notebooks" / "rerun.py"))


def dry_run(*arguments, cwd=ROOT):
    plain = {name: value for name, value in os.environ.items() if not name.startswith(("CONDA", "MAKE"))}
    return subprocess.run(["make", "-n", *arguments], cwd=cwd, env=plain, capture_output=True, text=True)


@pytest.mark.parametrize(
    "command", ["reproduce PROBLEMS=F2", "reproduce TAU=25", "verify RUNS=3", "all NOTEBOOK=6", "test OUT=x", "STUDY=x"]
)
def test_a_parameter_that_the_goal_does_not_use_is_refused(command):
    done = dry_run(*command.split())
    assert done.returncode and f"does not use {command.split()[-1].partition('=')[0]}" in done.stderr


def test_every_parameter_that_a_goal_takes_reaches_its_commands():
    listed = subprocess.check_output(["make", "help"], cwd=ROOT, text=True).partition("Parameters")[2]
    goals = [line.split()[1:] for line in listed.splitlines() if line.startswith("  make")]
    assert len(goals) == 6
    for goal, *names in goals:
        values = {name: f"{7001 + i}" for i, name in enumerate(names) if (goal, name) != ("all", "JOBS")}
        said = dry_run(goal, *(f"{name}={value}" for name, value in values.items())).stdout
        assert [name for name, value in values.items() if value not in said] == [], goal


@pytest.fixture
def checkout(tmp_path):
    """A small one, whose .venv is a script that says that it has the package."""
    home = tmp_path / "first"
    for name in ("src/ktdmoea/a.py", "notebooks/report/b.py", "requirements.txt", "pyproject.toml", ".venv/bin/python"):
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text("#!/bin/sh\necho yes\n")
        (home / name).chmod(0o755)
    shutil.copy(ROOT / "Makefile", home)
    (home / ".venv/pyvenv.cfg").write_text(f"command = /usr/bin/python3 -m venv --symlinks {home.resolve()}/.venv\n")
    (home / ".venv/ready").touch()
    return home


def test_a_copied_checkout_builds_its_own_environment(checkout):
    assert "pip install" not in dry_run("setup", cwd=checkout).stdout
    copy = shutil.copytree(checkout, checkout.with_name("first copy"))
    said = dry_run("setup", cwd=copy).stdout
    assert said.index("rm -rf .venv") < said.index("pip install")


def test_the_stamp_follows_the_content_of_the_code_and_asking_writes_nothing(checkout):
    def stamp():
        return [line for line in dry_run("-p", cwd=checkout).stdout.splitlines() if line.startswith("VERIFIED")]

    before = stamp()
    (checkout / "src/ktdmoea/a.py").write_text("an older version")
    os.utime(checkout / "src/ktdmoea/a.py", (0, 0))
    assert before and stamp() != before and not (checkout / ".build").exists()


@pytest.mark.parametrize("cwd", [ROOT, ROOT / "notebooks"])
def test_other_parameters_write_to_the_committed_figures_only_if_told_to(cwd, monkeypatch, capsys):
    monkeypatch.chdir(cwd)
    assert Appendix("../results").figures.resolve() == ROOT / "figures" and not capsys.readouterr().err
    for other in ({"runs": 5}, {"problems": "F2"}, {"taus": 25}, {"seed": 2}, {"alpha": 0.01}):
        assert Appendix("../results", **other).figures.resolve() == ROOT / "trial" / "figures"
        assert "are about the stored study" in capsys.readouterr().err
    assert Appendix("../results", "../figures", runs=5).figures.resolve() == ROOT / "figures"


def test_a_caption_has_no_finding_under_other_parameters(tmp_path):
    shown = Appendix(ROOT / "results", tmp_path, runs=5).show(Figure(), "a", "Ranks.", "DTAEA wins.", "(9 blocks.)")
    assert shown.caption == "Ranks. (9 blocks.)"


def test_a_notebook_stops_with_its_command_and_takes_a_long_temporary_folder(tmp_path):
    (folder := tmp_path / ("t" * 100)).mkdir()
    code = "import filelock, time\nwith filelock.FileLock('held'):\n    open('started', 'w')\n    time.sleep(300)"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    notebook.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": "Python 3"}
    nbformat.write(notebook, path := tmp_path / "slow.ipynb")
    command = [sys.executable, ROOT / "notebooks" / "execute.py", path, path]
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(folder)}) as process:
        while not (tmp_path / "started").exists():
            assert process.poll() is None
            time.sleep(0.1)
        process.terminate()
    assert filelock.FileLock(tmp_path / "held").acquire(timeout=60)  # the kernel has ended


@pytest.fixture
def wanted(tmp_path, monkeypatch):
    """What a notebook reads from a small study, which has one run in two subfolders."""
    small = {"problems": "F2", "sequences": "2-3-2", "runs": 3, "pop_size": 12, "warmup": 5}
    stored = tmp_path / "stored"
    kt.run_study(kt.Study(["KTDMOEA", "KTDMOEAv1", "DTAEA"], **small), stored, jobs=1, progress=False)
    kt.run_study(kt.Study("KTDMOEAv1", measure="scores and sweep", **small), stored / "matched", jobs=1, progress=False)
    monkeypatch.setenv("KTDMOEA_READ", str(log := tmp_path / "read"))
    paper = Appendix(stored, tmp_path / "figures", runs=2)
    paper.scores(["KTDMOEA", "KTDMOEAv1"], "2-3-2")
    paper.scores(["KTDMOEAv1"], "2-3-2", part="matched")
    return RERUN["look_up"](RERUN["runs_in"](log.read_text().splitlines()), paper)


def test_a_rerun_shares_warm_ups_across_subfolders_and_gives_the_stored_runs(wanted, tmp_path):
    jobs = plan([study for one in wanted for study in one.studies()], set())
    assert len({one.pool for one in wanted}) == 1 and [len(job.runs) for job in jobs] == [2, 2]

    fresh = RERUN["compute"](wanted, tmp_path / "runs", jobs=1, progress=False)
    stored = Appendix(tmp_path / "stored", tmp_path, runs=2)
    RERUN["lay_out"](wanted, fresh, tmp_path / "new", stored.extent)
    new = Appendix(tmp_path / "new", tmp_path)
    for part in (None, "matched"):
        pd.testing.assert_frame_equal(*(one.scores(["KTDMOEAv1"], "2-3-2", part=part) for one in (new, stored)))
    assert "6 of 6 runs equal" in RERUN["report"](wanted, RERUN["beside_stored"](wanted, fresh))


def test_a_rerun_gives_the_size_of_an_edit_on_the_same_runs(wanted, tmp_path, monkeypatch):
    def mean_hv():
        runs = [kt.run("KTDMOEA", "F2", "2-3-2", 25, seed, 12, 5).scores for seed in (1, 2)]
        return pd.concat(runs).query("moment == 'first'").HV.mean()

    before, whole = mean_hv(), expansion.step_along
    monkeypatch.setattr(expansion, "step_along", lambda X, D, shares, *box: whole(X, D, shares / 10, *box))
    table = RERUN["beside_stored"](wanted, RERUN["compute"](wanted, tmp_path / "runs", jobs=1, progress=False))
    assert table["runs"].to_dict("index") == {
        "KTDMOEA": {"all": 2, "as stored": 0},
        "KTDMOEAv1": {"all": 4, "as stored": 4},
    }
    assert table.loc["KTDMOEA", "HV after a change"].tolist() == pytest.approx([mean_hv(), before, mean_hv() - before])
    assert "platform" not in RERUN["report"](wanted, table)
    wanted[0].stored = wanted[0].stored._replace(provenance=[{"numpy": "1.0"}])
    assert "The platform differs (numpy 1.0 then" in RERUN["report"](wanted, table)


def test_a_rerun_excuses_only_those_runs_of_pymoo_that_differ():
    equal = pd.Series({"KTDMOEA": 0, "NSGA-III": 4, "AGE-MOEA": 5})
    table = pd.DataFrame({("runs", "all"): 5, ("runs", "as stored"): equal})
    assert RERUN["report"]([], table).splitlines()[-1].startswith("NSGA-III: pymoo's runs depend on the processor")
    assert "processor" not in RERUN["report"]([], table.drop("NSGA-III"))


def test_a_rerun_removes_only_what_other_code_wrote(tmp_path):
    for name in ("figures/old.png", "figures/mine.png", "notebooks/03-a.ipynb", "runs/old/pool/a.parquet"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "runs/old/03-a.written").write_text("old.png\n")
    RERUN["remove_outdated"](tmp_path, tmp_path / "runs/old")
    assert (tmp_path / "figures/old.png").exists()
    RERUN["remove_outdated"](tmp_path, tmp_path / "runs/new")
    assert {path.name for path in tmp_path.rglob("*.*")} == {"mine.png", "a.parquet"}


def test_a_rerun_never_writes_over_the_checkout():
    with pytest.raises(ValueError, match="committed files"):
        RERUN["rerun"]("6", ROOT, None, None)
    with pytest.raises(ValueError, match="a number from 0 to 13"):
        RERUN["rerun"]("14", ROOT / "rerun", None, None)
