"""The `ktdmoea` command as a whole: its start, its errors, and one command after another."""

import shlex
import subprocess
import sys

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main

pytestmark = pytest.mark.usefixtures("elsewhere")


def test_importing_and_help_load_nothing_heavy():
    code = (
        "import sys, ktdmoea.cli as c; c.parser().format_help(); print({'numpy', 'numba', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_study_rank_and_verify(tmp_path, capsys):
    common = "pop_size = 10\nwarmup = 2\ntaus = 2\nsequences = '2-3-2'\n"
    (tmp_path / "a.toml").write_text(common + "algorithms = ['nsga2', 'dtaea']\nproblems = ['F1', 'F2']\nruns = 3")
    (tmp_path / "b.toml").write_text(common + "algorithms = 'lec'\nproblems = 'F2'\nruns = 2")
    for line in ("study a.toml --jobs 1", "study b.toml --jobs 1", "verify a-results --sample 2"):
        assert main(line.split()) == 0
    assert main(["rank", "a-results", "b-results", "--metric", "gd", "--out", "both"]) == 0
    assert "share: 1 problem(s), 2 run(s)" in capsys.readouterr().out
    assert set(pd.read_csv("both/ranks.csv").algorithm) == {"NSGA-II", "DTAEA", "LEC"}

    kt.load_results("a-results").to_csv("exported.csv")
    assert main(["rank", "a-results", "--out", "folder"]) == main(["rank", "exported.csv", "--out", "file"]) == 0
    assert (tmp_path / "folder/ranks.csv").read_text() == (tmp_path / "file/ranks.csv").read_text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("rnak x", "did you mean 'rank'"),
        ("run ktdmoae F2", "did you mean 'KTDMOEA'"),
        ("run KTDMOEA F2 --tau 0", "tau must be at least 1"),
        ("run KTDMOEA F2 --tau x", "--tau"),
        ("run KTDMOEA F2 --n-var 99999", "n_var must be at most"),
        ("run nsga2 F2 --theta 3", "takes none"),
        ("run KTDMOEA F2 --warmup 999999999 --plot nowhere/a.png", "cannot write"),
        ("run KTDMOEA F2 --warmup 999999999 --plot a.doc", "must end in"),
        ("study absent.toml", "absent.toml"),
        ("study papr", "did you mean 'paper'"),
        ("rank absent.csv", "does not exist"),
        ("verify .", "holds no results"),
    ],
)
def test_bad_input_gets_one_line(line, cause, capsys, tmp_path):
    assert main(shlex.split(line)) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message and not list(tmp_path.iterdir())


def test_the_command_does_not_take_sys_exit_for_success(tmp_path, monkeypatch, capsys):
    source = "import sys, ktdmoea as kt\nproblem = kt.Problem.from_function(lambda X, m: sys.exit(), 0, [1, 1])"
    (tmp_path / "quitting.py").write_text(source)
    monkeypatch.chdir(tmp_path)
    assert main(["run", "NSGA-II", "quitting:problem"]) == 1 and "sys.exit" in capsys.readouterr().err
