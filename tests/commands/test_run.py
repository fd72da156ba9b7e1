"""`ktdmoea run`."""

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main

pytestmark = pytest.mark.usefixtures("elsewhere")


def test_run_writes_what_the_library_gives(tmp_path):
    outputs = "--scores s.csv --populations p.csv --plot p.png"
    assert main(f"run ktdmoea wfg4 --sequence 2,4,3 --tau 2 --pop-size 9 --warmup 3 {outputs}".split()) == 0
    result = kt.run("KTDMOEA", "WFG4", [2, 4, 3], 2, 1, 9, 3)
    pd.testing.assert_frame_equal(pd.read_csv("s.csv"), result.scores, rtol=1e-12)
    assert pd.read_csv("p.csv").tail(9)[["f1", "f2", "f3"]].to_numpy() == pytest.approx(result.stages[1].last.F)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_no_output_replaces_another_or_the_users_module(tmp_path, capsys):
    source = "import ktdmoea as kt\nproblem = kt.get_problem('F2')"
    (tmp_path / "precious.py").write_text(source)
    for outputs in (["--scores", "o.csv", "--populations", str(tmp_path / "o.csv")], ["--scores", "precious.py"]):
        assert main(["run", "nsga2", "precious:problem", "--warmup", "999999999", *outputs]) == 2
        assert "would replace" in capsys.readouterr().err
    assert not (tmp_path / "o.csv").exists() and (tmp_path / "precious.py").read_text() == source


@pytest.mark.parametrize("name", ["change", "moment", "f3"])
def test_an_objective_may_not_take_another_heading_of_the_populations(name, monkeypatch, capsys):
    problem = kt.Problem.from_function(lambda X, m: X[:, :m], 0, [1, 1, 1], objective_names=["f1", name, "mass"])
    monkeypatch.setattr(kt, "get_problem", lambda *_: problem, raising=False)
    assert main(["run", "nsga2", "own", "--sequence", "2,3", "--warmup", "999999999", "--populations", "p.csv"]) == 2
    assert f"the heading {name}; rename objective 2" in capsys.readouterr().err
