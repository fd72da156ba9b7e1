"""`ktdmoea rank`: its options, and the files that it writes."""

import os
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from tests.helpers.scores import made_up, study
from tests.helpers.tables import WIDE


def test_an_ascii_locale_and_no_numba(tmp_path):
    (path := tmp_path / "HV.csv").write_text(WIDE.replace("Ant", "θ-DEA"), "utf-8")
    code = "import sys, ktdmoea.cli as c; sys.exit(c.main() or 'numba' in sys.modules)"
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-c", code, "rank", path, "--algorithms", "θ-DEA,Bee", "--out", tmp_path]
    assert rb"\u03b8-DEA" in subprocess.check_output(command, env=ascii_only)
    assert "θ-DEA" in (tmp_path / "ranks.csv").read_text("utf-8")


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_the_command_writes_the_table(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    scores, open_figures = study("runs", ["NSGA-II", "DTAEA"], taus=[2, 3]), plt.get_fignums()
    assert main(["rank", "runs", "--out", "out", "--against", "nsga2"]) == 0
    assert "Too few runs" in capsys.readouterr().out and plt.get_fignums() == open_figures
    kt.score_table(scores, against="NSGA-II").to_latex("own.tex")
    assert Path("out/means.tex").read_text() == Path("own.tex").read_text()
    assert len(pd.read_csv("out/means.csv")) == 4
    assert main(["rank", "runs", "--against", "DTAEA"]) == 2
    assert main(["rank", "runs", "--against", "Oak", "--out", "none"]) == 2 and not list(Path().glob("none/*"))


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_the_command_and_python_agree_on_every_option_of_the_table(tmp_path, monkeypatch):
    """Elm wins most changes narrowly, and Oak every run."""
    scores = made_up().query("algorithm != 'Fir'")
    scores = pd.concat([scores, scores.query("change == 2").assign(change=3)])
    scores["HV"] = scores.run / 1000 + (scores.algorithm == "Elm") * np.where(scores.change == 1, -0.3, 0.01) + 0.5
    monkeypatch.setattr("ktdmoea.commands.folders.shared_runs", lambda *_: (scores, []))
    monkeypatch.chdir(tmp_path)
    cases = [({}, "Elm", "worse"), ({"alpha": 0.001}, "Elm", "same"), ({"better": "lower"}, "Oak", "worse")]
    for (options, against, outcome), blocks in zip(cases, ["run", "change", "problem"], strict=True):
        given = [f"--{name}={value}" for name, value in options.items()]
        assert main(["rank", ".", "--out", "out", "--blocks", blocks, *given]) == 0
        assert pd.read_csv("out/means.csv")[f"{against} is"][0] == outcome
        kt.score_table(scores, **options).to_latex("means-fragment.tex", fragment=True)
        assert Path("out/means-fragment.tex").read_text() == Path("means-fragment.tex").read_text()


@pytest.mark.parametrize("name", ["ranks.csv", "nemenyi.csv"])
def test_no_output_replaces_the_input(name, rank, tmp_path):
    (tmp_path / "link").symlink_to(tmp_path)
    status, said = rank(WIDE, f"--metric HV --out {tmp_path / 'link'}", name)
    assert status == 2 and "would replace" in said and (tmp_path / name).read_text() == WIDE
    assert not (tmp_path / "ranks.pdf").exists()


def test_no_document_compiles_to_the_name_of_the_diagram(rank, tmp_path):
    assert rank(WIDE, f"--metric HV --out {tmp_path}")[0] == 0
    assert {path.name for path in tmp_path.glob("*.tex")} == {"ranks-table.tex", "ranks-fragment.tex"}
    assert [path.name for path in tmp_path.glob("*.pdf")] == ["ranks.pdf"]


def test_folders_of_a_noisy_problem_are_joined_only_if_it_is_said_to_be_unchanged(tmp_path, capsys):
    def noisy(X, n_obj):
        return X[:, :n_obj] + np.random.default_rng().random((len(X), n_obj)) / 100

    problem = kt.Problem.from_function(noisy, 0, [1] * 3, name="Noisy", reference=2)
    for name in ("NSGA-II", "DTAEA"):
        kt.run_study(kt.Study(name, problem, "2-3", 2, 2, 12, 2), tmp_path / name, jobs=1, progress=False)
    command = ["rank", str(tmp_path / "NSGA-II"), str(tmp_path / "DTAEA")]
    assert main(command) == 2 and "--unchanged NAME" in capsys.readouterr().err
    assert main([*command, "--unchanged", "Noisy"]) == 0


def test_folders_with_nothing_in_common_are_told_what_differs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    study("one", ["NSGA-II", "DTAEA"])
    study("problem", ["NSGA-II", "DTAEA"], "WFG4")
    study("sequence", ["Restart"], sequence="2-3")
    assert main(["rank", "one", "problem"]) == 2 and "the folders share no problem" in capsys.readouterr().err
    assert len(kt.rank(kt.load_results("one", "problem")).table) == 8
    assert main(["rank", "one", "sequence"]) == 2 and "share no sequence and tau" in capsys.readouterr().err
