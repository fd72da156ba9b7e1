"""The Makefile: its parameters, its environment, and which notebooks it executes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def dry_run(*arguments, cwd=ROOT):
    plain = {name: value for name, value in os.environ.items() if not name.startswith(("CONDA", "MAKE"))}
    return subprocess.run(["make", "-n", *arguments], cwd=cwd, env=plain, capture_output=True, text=True)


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
    """A small one, whose .venv is a script that says that it has the package."""
    home = tmp_path / "first"
    for name in ("src/ktdmoea/a.py", "notebooks/report/b.py", "requirements.txt", "pyproject.toml", ".venv/bin/python"):
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text("#!/bin/sh\necho yes\n")
        (home / name).chmod(0o755)
    shutil.copy(ROOT / "Makefile", home)
    (home / "notebooks/contents.txt").write_text("01-a\ncomparison\n")
    (home / "notebooks/01-a.ipynb").touch()
    (home / "notebooks/execute.py").touch()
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
        return [line for line in dry_run("-p", cwd=checkout).stdout.splitlines() if line.startswith("INPUTS")]

    before = stamp()
    (checkout / "src/ktdmoea/a.py").write_text("an older version")
    os.utime(checkout / "src/ktdmoea/a.py", (0, 0))
    assert before and stamp() != before and not (checkout / ".build").exists()


@pytest.mark.parametrize("options", ["", '--prompt="my env" ', '--copies --prompt="x" '])
def test_an_environment_that_never_moved_is_kept(checkout, options):
    (link := checkout.with_name("a link")).symlink_to(checkout)
    (checkout / ".venv/pyvenv.cfg").write_text(f"command = /usr/bin/python3 -m venv {options}{link}/.venv\n")
    assert "rm -rf" not in dry_run("-B", "setup", cwd=checkout).stdout


def test_an_environment_is_built_anew_only_for_another_python(checkout):
    assert "rm -rf" not in dry_run("setup", "PYTHON=.venv/bin/python", cwd=checkout).stdout
    assert "rm -rf .venv" in dry_run("setup", f"PYTHON={sys.executable}", cwd=checkout).stdout
    (checkout / ".venv/bin/python").unlink()
    assert "rm -rf .venv" in dry_run("setup", cwd=checkout).stdout


def test_pip_installs_into_the_environment_whatever_the_reader_has_set(checkout, monkeypatch):
    monkeypatch.setenv("PIP_USER", "yes")
    monkeypatch.setenv("PIP_TARGET", "elsewhere")
    command = ["make", "-s", "--eval=probe: ; @echo $$PIP_USER-$$PIP_TARGET", "probe"]
    assert subprocess.check_output(command, cwd=checkout, text=True).splitlines()[-1] == "no-"


def test_a_tilde_is_the_home_folder(checkout):
    said = dry_run("reproduce", "OUT=~/my runs", cwd=checkout).stdout
    assert f'--out "{Path.home()}/my runs"' in said


def test_only_the_listed_notebooks_are_executed(checkout):
    for name in ("01-a-Copy1", "01-a.nbconvert", "01-a old", "._01-a", "Untitled"):
        (checkout / "notebooks" / f"{name}.ipynb").touch()
    done = dry_run("all", cwd=checkout)
    executed = [line.split()[-1] for line in done.stdout.splitlines() if "execute.py" in line]
    assert done.returncode == 0 and executed == ["notebooks/01-a.ipynb"]
