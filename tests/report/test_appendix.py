"""`Appendix` in the stored study and in a trial: where it writes, which text it shows, and when it stops."""

from pathlib import Path

import pytest
from matplotlib.figure import Figure

from report import appendix
from report.appendix import Appendix, FalseStatement
from tests.helpers.paths import ROOT


@pytest.fixture
def unedited(monkeypatch):
    """tests/repository/test_results.py has the verification itself."""
    monkeypatch.setattr(appendix, "doubt", lambda results: "")


@pytest.mark.parametrize("cwd", [ROOT, ROOT / "notebooks"])
def test_only_the_stored_study_writes_to_the_committed_figures(cwd, unedited, monkeypatch, capsys):
    monkeypatch.chdir(cwd)
    assert Appendix().figures.resolve() == ROOT / "figures" and not capsys.readouterr().err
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


def test_the_stored_study_takes_no_live_runs(unedited):
    paper = Appendix(ROOT / "results", ROOT / "figures")
    with pytest.raises(ValueError, match="switches lacks runs of the stored study"):
        paper.scores(["NSGA-II"], "2-7-2", [25], part="switches")
    with pytest.raises(ValueError, match="absent lacks runs of the stored study"):
        paper.lacks("absent")


def test_a_kernel_in_the_wrong_place_or_with_other_code_is_told_the_remedy(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ValueError, match="set `results` to a study's folder, or start the notebook in"):
        Appendix(None)
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(appendix, "CHECKOUT", tmp_path)  # as in an installed copy
    assert not Appendix(None).is_stored_study and "make setup" in capsys.readouterr().err
