"""The Makefile: its parameters, and which notebooks it executes."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.paths import ROOT


def make(*arguments, cwd=ROOT):
    plain = {name: value for name, value in os.environ.items() if not name.startswith(("CONDA", "MAKE"))}
    return subprocess.run(["make", *arguments], cwd=cwd, env=plain, capture_output=True, text=True)


def dry_run(*arguments, cwd=ROOT):
    return make("-n", *arguments, cwd=cwd)


@pytest.mark.parametrize(
    "command",
    ["reproduce PROBLEMS=F2", "verify RUNS=3", "all NOTEBOOK=6", "all N_VAR=24", "test OUT=x", "STUDY=x"],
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
    """A small one. Its script for the environment only says what it was asked."""
    for name in ("src/ktdmoea/a.py", "notebooks/report/b.py", "results/c.parquet"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    shutil.copy(ROOT / "Makefile", tmp_path)
    (tmp_path / "notebooks/contents.txt").write_text("01-a\ncomparison\n")
    (tmp_path / "notebooks/01-a.ipynb").touch()
    (tmp_path / "notebooks/execute.py").touch()
    (tmp_path / "notebooks/environment.py").write_text("import sys; print('the', *sys.argv[1:])")
    return tmp_path


def test_each_target_prepares_the_chosen_environment_and_runs_its_python(checkout):
    for goal in ("all", "test", "lint", "verify", "rerun", "reproduce", "appendix"):
        said = dry_run(goal, cwd=checkout).stdout
        assert said.index("environment.py  prepare") < said.index("'the which'"), goal
    assert "--this-python build" in dry_run("setup", f"PYTHON={sys.executable}", cwd=checkout).stdout


def test_only_the_command_line_sets_a_parameter(checkout, monkeypatch):
    monkeypatch.setenv("SEED", "7001")
    assert "7001" not in dry_run("verify", cwd=checkout).stdout


def test_the_stamp_follows_the_content_of_the_code_and_asking_writes_nothing(checkout):
    def stamp():
        return [line for line in dry_run("-p", cwd=checkout).stdout.splitlines() if line.startswith("VERIFIED")]

    before = stamp()
    (checkout / "src/ktdmoea/a.py").write_text("an older version")
    os.utime(checkout / "src/ktdmoea/a.py", (0, 0))
    assert before and stamp() != before and not (checkout / ".build").exists()


def test_a_tilde_is_the_home_folder(checkout):
    said = dry_run("reproduce", "OUT=~/my runs", cwd=checkout).stdout
    assert f"--out='{Path.home()}/my runs'" in said


@pytest.mark.parametrize("path", ["cost$5", 'a "b" 27"', "it's  `pwd` $(error x) $$HOME", "a\\b,#;*%=é ~/ "])
def test_a_path_reaches_each_command_letter_for_letter(checkout, path):
    python = (
        checkout / f"python {path.replace('/', '')}x"
    )  # it shows its arguments, and names itself as the environment's
    show = "print(sys.argv[0] if 'which' in sys.argv else json.dumps(sys.argv[1:]))"
    python.write_text(f"#!{sys.executable} -S\nimport json, sys; {show}")
    python.chmod(0o755)
    expected = {
        "all RESULTS OUT": [path, f"results={path}", f"{path}/notebooks/01-a.ipynb", f"figures={path}/figures"],
        "rerun NOTEBOOK RESULTS OUT": [f"--notebook={path}", f"--results={path}", f"--out={path}"],
        "reproduce STUDY OUT": [path, f"--out={path}"],
        "compare SUPPLEMENT OUT": [
            f"supplement={path}",
            f"{path}/notebooks/comparison.ipynb",
            f"figures={path}/figures",
        ],
        "verify RESULTS": [path],
        "appendix OUT": [path],
    }
    for command, wanted in expected.items():
        goal, *names = command.split()
        done = make(goal, f"PYTHON={python}", *(f"{name}={path}" for name in names), cwd=checkout)
        received = [word for line in done.stdout.splitlines() if line.startswith("[") for word in json.loads(line)]
        assert done.returncode == 0 and set(wanted) <= set(received), done.stderr


def test_a_line_break_is_refused():
    assert "OUT holds a line break" in dry_run("appendix", "OUT=a\nb").stderr


def test_clean_leaves_studies_and_rankings_alone(checkout):
    mine = [checkout / folder / "mine.parquet" for folder in ("trial", "trial/figures", "comparison", "build", "dist")]
    for path in [*mine, checkout / ".build/stamp"]:
        path.parent.mkdir()
        path.touch()
    assert make("clean", cwd=checkout).returncode == 0
    assert all(path.exists() for path in mine) and not (checkout / ".build").exists()


def test_only_the_listed_notebooks_are_executed(checkout):
    for name in ("01-a-Copy1", "01-a.nbconvert", "01-a old", "._01-a", "Untitled"):
        (checkout / "notebooks" / f"{name}.ipynb").touch()
    done = dry_run("all", cwd=checkout)
    executed = [line.split()[-1] for line in done.stdout.splitlines() if "execute.py" in line]
    assert done.returncode == 0 and executed == ["notebooks/01-a.ipynb"]


def test_a_misspelt_parameter_fails():
    done = subprocess.run(["make", "-n", "all", "RUNZ=3"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode and "unknown parameter RUNZ" in done.stderr
