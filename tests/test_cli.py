import shlex
import subprocess
import sys

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_importing_and_help_load_nothing_heavy():
    code = (
        "import sys, ktdmoea.cli as c; c.parser().format_help(); print({'numpy', 'numba', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_run_writes_what_the_library_gives(tmp_path):
    outputs = "--scores s.csv --populations p.csv --plot p.png"
    assert main(f"run ktdmoea wfg4 --sequence 2,4,3 --tau 2 --pop-size 9 --warmup 3 {outputs}".split()) == 0
    result = kt.run("KTDMOEA", "WFG4", [2, 4, 3], 2, 1, 9, 3)
    pd.testing.assert_frame_equal(pd.read_csv("s.csv"), result.scores, rtol=1e-12)
    assert pd.read_csv("p.csv").tail(9)[["f1", "f2", "f3"]].to_numpy() == pytest.approx(result.stages[1].last.F)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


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


def test_list(capsys):
    assert main(["list"]) == 0
    assert {"KTDMOEA-printed", "WFG9", "WaterResources", "7-2-7"} <= set(capsys.readouterr().out.split())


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
