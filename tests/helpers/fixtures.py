"""The fixtures of more than one file. conftest.py loads them."""

import shlex

import matplotlib.pyplot as plt
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from report.appendix import Appendix
from report.studies.measures import SWEEP
from tests.helpers.paths import ROOT
from tests.helpers.studies import STUDY, run


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_figures():
    plt.close("all")
    yield
    plt.close("all")


@pytest.fixture
def rank(tmp_path, capsys):
    """Saves a text, and gives the status of `ktdmoea rank` on it and all that it says."""

    def call(text, options="", name="scores.csv"):
        (path := tmp_path / name).write_text(text, "utf-8")
        return main(["rank", str(path), *shlex.split(options)]), "".join(capsys.readouterr())

    return call


@pytest.fixture
def folder(tmp_path):
    """It holds the results of STUDY, and a test may alter them."""
    run(STUDY, tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def small_results(tmp_path_factory):
    """A results folder that is only to be read."""
    study = kt.Study(["NSGA-II", "DTAEA"], ["F2", "F3"], taus=2, runs=3, pop_size=12, warmup=2)
    kt.run_study(study, folder := tmp_path_factory.mktemp("results"), jobs=1, progress=False)
    return folder


@pytest.fixture
def paper(tmp_path):
    """A notebook that has read a small study. That has one run in two subfolders, and one with sizes of its own."""
    small = {"problems": ["F2", "WFG4"], "sequences": "2-3-2", "runs": 3, "pop_size": 12, "warmup": 5}
    studies = {
        ".": kt.Study(["KTDMOEA", "KTDMOEAv1", "DTAEA"], **small),
        "matched": kt.Study("KTDMOEAv1", measure=SWEEP, **small),
        "own": kt.Study("NSGA-II", kt.get_problem("F2", 8), "2-3-2", 25, 2, 14, 3),
    }
    for part, study in studies.items():
        kt.run_study(study, tmp_path / "stored" / part, jobs=1, progress=False)
    paper = Appendix(tmp_path / "stored", tmp_path / "figures", runs=2)
    paper.scores(["KTDMOEA", "KTDMOEAv1"], "2-3-2")
    paper.scores(["KTDMOEAv1"], "2-3-2", part="matched")
    return paper


@pytest.fixture
def listed(tmp_path):
    """A notebook of another checkout's appendix. Its last check is false."""
    # Imported here, so that the library's tests run without Jupyter.
    from nbformat.v4 import new_code_cell, new_markdown_cell

    from tests.helpers.notebooks import write_notebook

    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks/contents.txt").write_text("01-a\n")
    setup = f"""
import matplotlib
from report.appendix import Appendix
paper = Appendix({str(ROOT / "results")!r})
print(matplotlib.rcParams["font.family"], "startup" in dir())
paper.say("Computed prose.")"""
    return write_notebook(
        tmp_path / "notebooks/01-a.ipynb",
        new_markdown_cell("# Title"),
        new_markdown_cell("Old opening.", metadata={"tags": ["summary"]}),
        new_markdown_cell("## Heading\n\nWritten prose."),
        new_code_cell(setup),
        new_code_cell("paper.check('Pigs fly', False)\npaper.answer('An answer.')", metadata={"tags": ["answer"]}),
    )
