"""Any run but that of the stored study: where it writes, which text it shows, and what it reports."""

import os
import runpy
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import filelock
import nbformat
import pytest
from ktdmoea.report import appendix
from ktdmoea.report.appendix import Appendix, FalseStatement
from ktdmoea.report.evidence import robustness
from ktdmoea.report.running import kernel, opening, saving, verified
from ktdmoea.report.running.checkout import contents
from ktdmoea.report.running.outcome import Outcome
from ktdmoea.report.runs import FULL_SIZE
from ktdmoea.report.studies import coverage
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell

import ktdmoea as kt
from ktdmoea import source

ROOT = Path(__file__).parents[1]
TWO_PROBLEMS = FULL_SIZE._replace(problems=["F2", "WFG4"])


@pytest.fixture
def unedited(monkeypatch):
    """test_results.py has the verification itself."""
    monkeypatch.setattr(appendix, "doubt", lambda results: "")


@pytest.mark.parametrize("cwd", [ROOT, ROOT / "notebooks"])
def test_only_the_stored_study_writes_to_the_committed_figures(cwd, unedited, monkeypatch, capsys):
    monkeypatch.chdir(cwd)
    for results, figures in ((None, None), ("../results", "../figures")):  # the latter in earlier notebooks
        assert Appendix(results, figures).figures.resolve() == ROOT / "figures" and not capsys.readouterr().err
    for other in ({"runs": 5}, {"problems": "F2"}, {"taus": 25}, {"seed": 2}, {"alpha": 0.01}):
        assert Appendix(None, ROOT / "figures", **other).figures == ROOT / "trial" / "figures"
        assert "are about the stored study" in capsys.readouterr().err
    monkeypatch.setattr(appendix, "doubt", lambda results: "DIFFERENT: a run")
    assert Appendix(None).figures == ROOT / "trial" / "figures" and "DIFFERENT" in capsys.readouterr().err


def test_a_given_folder_is_taken_as_it_is(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert Appendix(None, "../figures", runs=2).figures.resolve() == ROOT.parent / "figures"
    assert Appendix(None, "~/figures", runs=2).figures == Path.home() / "figures"


def test_a_false_statement_stops_the_stored_study(unedited):
    with pytest.raises(FalseStatement, match="Pigs fly"):
        Appendix(ROOT / "results", ROOT / "figures").check("Pigs fly", False)


def test_prose_needs_the_full_size_and_every_check(tmp_path):
    def shown(paper):
        caption = paper.show(Figure(), "a", "Ranks.", "DTAEA wins.", "(9 blocks.)").caption
        return [paper.say("Yes.") is not None, "DTAEA wins" in caption, "Yes." in paper.answer("Yes.").text]

    whole = Appendix(ROOT / "results", tmp_path)
    assert all(shown(whole)) and not any(shown(Appendix(ROOT / "results", tmp_path, runs=5)))
    whole.check("Pigs fly", False)
    assert not any(shown(whole)) and "“Pigs fly”" in whole.answer("Yes.").text


def outcome(extent=TWO_PROBLEMS, **statements):
    return Outcome(Path(), extent, 1, 0.05, tested=statements)


def test_a_small_rerun_reports_only_the_checks_that_the_new_runs_turn():
    stored = outcome(lost=True, gained=False, never=False, kept=True)
    text = opening.report(outcome(lost=False, gained=True, never=False, kept=True), stored=stored)
    for heading, statement in (("fail on the new", "lost"), ("pass on the new", "gained")):
        assert text.partition(heading)[2].split("\n\n")[1] == f"- “{statement}”"
    assert "kept" not in text and "never" not in text
    assert opening.statements(stored, stored) == opening.statements(stored) == []


@pytest.mark.parametrize("extent", [FULL_SIZE, FULL_SIZE._replace(n_var=24)])
def test_with_every_case_a_failing_check_is_reported(extent):
    found = outcome(extent, never=False, kept=True)
    assert opening.statements(found) == opening.statements(found, found) == ["These checks fail:\n\n- “never”"]


def test_the_stored_study_takes_no_live_runs(unedited):
    paper = Appendix(ROOT / "results", ROOT / "figures")
    with pytest.raises(ValueError, match="switches lacks runs of the stored study"):
        paper.scores(["NSGA-II"], "2-7-2", [25], part="switches")
    with pytest.raises(ValueError, match="absent lacks runs of the stored study"):
        paper.lacks("absent")


@pytest.mark.parametrize(("given", "taus"), [("5.0", [5]), (5.0, [5]), ([50, "5"], [5, 50]), ("2.5", 0), ("20.0", 0)])
def test_tau_is_a_number(given, taus, tmp_path):
    if taus:
        assert Appendix(ROOT / "results", tmp_path, taus=given).taus == taus
    else:
        with pytest.raises(ValueError, match="unknown tau .* choose from 5, 25, 50, 200"):
            Appendix(ROOT / "results", tmp_path, taus=given)


def test_the_extent_is_that_of_the_papers_study_and_not_of_the_largest_file(tmp_path):
    small = {"problems": "F2", "sequences": "2-3", "pop_size": 12, "warmup": 2}
    studies = [kt.Study("KTDMOEA", taus=[2, 3], runs=1, **small), kt.Study("Restart", taus=4, runs=30, **small)]
    kt.run_study(studies, tmp_path, jobs=1, progress=False)
    paper = Appendix(tmp_path, tmp_path / "figures")
    assert (paper.taus, paper.runs) == ([2, 3], 1)


def test_a_kernel_in_the_wrong_place_or_with_other_code_is_told_the_remedy(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ValueError, match="set `results` to a study's folder, or start the notebook in"):
        Appendix(None)
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(appendix, "CHECKOUT", tmp_path)  # as in an installed copy
    assert not Appendix(None).is_stored_study and "make setup" in capsys.readouterr().err


def test_a_trial_leaves_out_a_notebook_whose_study_is_not_there(tmp_path):
    lacking_studies = runpy.run_path(str(ROOT / "notebooks/execute.py"))["lacking_studies"]
    assert [lacking_studies(path, ROOT / "results") for path in contents()] == [[]] * len(contents())
    (tmp_path / "pool").mkdir()
    lacking = {path.stem: lacking_studies(path, tmp_path) for path in contents() if lacking_studies(path, tmp_path)}
    assert lacking == {"13-sieve": ["sieve", "real"], "14-other-choices": ["robustness"]}


@pytest.mark.parametrize(("size", "is_usual"), [({"runs": 5}, True), ({"n_var": 24}, False), ({"pop_size": 60}, False)])
def test_choices_are_called_usual_only_at_the_usual_sizes(size, is_usual):
    paper = SimpleNamespace(extent=FULL_SIZE._replace(**size))
    assert ("usual" in robustness.baseline_name(paper)) == is_usual


def test_verification_is_kept_for_the_exact_code_and_sees_an_edit_to_a_measure(tmp_path, monkeypatch):
    monkeypatch.setattr(verified, "ANSWERS", tmp_path / "answers")
    study = kt.Study("DTAEA", "F2", "2-3", 2, 1, 30, 5, measure="last change")
    kt.run_study(study, results := tmp_path / "results", jobs=1, progress=False)
    assert verified.doubt(results) == ""
    monkeypatch.setattr(coverage, "SECTORS", 450)
    assert verified.doubt(results) == ""  # the files are the same, so nothing is run
    monkeypatch.setattr(source, "DIGEST", "another")
    assert "DIFFERENT" in (found := verified.doubt(results))
    for answer in verified.ANSWERS.iterdir():
        answer.write_text("")  # as a full disk leaves it
    assert verified.doubt(results) == found  # the sample's seed is in it, and is the same
    monkeypatch.setattr(source, "FILES", {})
    with pytest.raises(ValueError, match="edited after this process began"):
        verified.doubt(results)


def write_notebook(path, *cells):
    notebook = nbformat.v4.new_notebook(cells=list(cells))
    notebook.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": "Python 3"}
    nbformat.write(notebook, path)
    return path


@pytest.fixture
def listed(tmp_path):
    """A notebook of another checkout's appendix. Its last check is false."""
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks/contents.txt").write_text("01-a\n")
    setup = f"""
import matplotlib
from ktdmoea.report.appendix import Appendix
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


def test_a_trial_has_a_report_in_place_of_prose_and_none_of_the_readers_settings(listed, tmp_path, monkeypatch):
    (startup := tmp_path / "ipython/profile_default/startup").mkdir(parents=True)
    (startup / "mine.py").write_text("startup = 1")
    (tmp_path / "matplotlibrc").write_text("font.family: serif")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.setenv("MATPLOTLIBRC", str(tmp_path / "matplotlibrc"))
    assert saving.execute(listed, target := tmp_path / "trial/a.ipynb", {}).tested == {"Pigs fly": False}
    title, report, heading, code = nbformat.read(target, 4).cells
    assert "“Pigs fly”" in report.source and "](../notebooks/01-a.ipynb)" in report.source
    assert heading.source == "## Heading" and [output.text for output in code.outputs] == ["['sans-serif'] False\n"]


def test_a_trial_never_replaces_a_committed_notebook(listed, monkeypatch):
    before = listed.read_bytes()
    with pytest.raises(ValueError, match="name another OUT"):
        runpy.run_path(str(ROOT / "notebooks/execute.py"))["execute"](listed, listed, {"runs": "2"})
    monkeypatch.setattr(kernel, "run", lambda *_: (nbformat.read(listed, 4), "", outcome()))  # a saved parameter
    with pytest.raises(ValueError, match="only the stored study may rewrite it. It has 2 of the 13 problems"):
        saving.execute(listed, listed, {})
    assert listed.read_bytes() == before


def test_a_trial_shows_its_own_picture_and_links_to_the_committed_files_for_the_rest():
    notebook = nbformat.v4.new_notebook(cells=[new_markdown_cell("![](../figures/a.png) ![](../figures/b.png) [](#c)")])
    saving._as_trial(notebook, Outcome(Path(), FULL_SIZE, 1, 0.05, written=["a.png"]), "../../notebooks")
    assert notebook.cells[0].source == "![](../figures/a.png) ![](../../notebooks/../figures/b.png) [](#c)"


def test_an_answer_may_be_printed(tmp_path):
    summary = new_markdown_cell("Old.", metadata={"tags": ["summary"]})
    path = write_notebook(tmp_path / "a.ipynb", summary, new_code_cell("print('Yes.')", metadata={"tags": ["answer"]}))
    saving.execute(path, path, {})
    assert nbformat.read(path, 4).cells[0].source.endswith("-->\nYes.")


def test_a_misspelt_parameter_is_refused(listed):
    assert "unknown parameter 'sead'" in kernel.run(listed, {"sead": 2}).failure


def test_a_notebook_stops_with_its_command_and_takes_a_long_temporary_folder(tmp_path):
    (folder := tmp_path / ("t" * 100)).mkdir()
    code = "import filelock, time\nwith filelock.FileLock('held'):\n    open('started', 'w')\n    time.sleep(300)"
    path = write_notebook(tmp_path / "slow.ipynb", new_code_cell(code))
    command = [sys.executable, ROOT / "notebooks" / "execute.py", path, path]
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(folder)}) as process:
        while not (tmp_path / "started").exists():
            assert process.poll() is None
            time.sleep(0.1)
        process.terminate()
    assert filelock.FileLock(tmp_path / "held").acquire(timeout=60)  # the kernel has ended
