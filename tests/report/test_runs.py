"""A notebook's parameters, and the extent of the results that they select."""

import pytest

import ktdmoea as kt
from report.appendix import Appendix
from tests.helpers.paths import ROOT


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [({"problems": "F9"}, "problem"), ({"taus": 7}, "tau"), ({"runs": 4}, "runs"), ({"alpha": 5}, "alpha")],
)
def test_notebook_parameters_are_checked(small_results, parameters, cause):
    with pytest.raises(ValueError, match=cause):
        Appendix(small_results, **parameters)


@pytest.mark.parametrize(("given", "taus"), [("5.0", [5]), (5.0, [5]), ([50, "5"], [5, 50]), ("2.5", 0), ("20.0", 0)])
def test_tau_is_a_number(given, taus, tmp_path):
    if taus:
        assert Appendix(ROOT / "results", tmp_path, taus=given).taus == taus
    else:
        with pytest.raises(ValueError, match="unknown tau 20; choose from 5, 25, 50, 200|tau must be a whole number"):
            Appendix(ROOT / "results", tmp_path, taus=given)


def test_the_extent_is_that_of_the_papers_study_and_not_of_the_largest_file(tmp_path):
    small = {"problems": "F2", "sequences": "2-3", "pop_size": 12, "warmup": 2}
    studies = [kt.Study("KTDMOEA", taus=[2, 3], runs=1, **small), kt.Study("Restart", taus=4, runs=30, **small)]
    kt.run_study(studies, tmp_path, jobs=1, progress=False)
    paper = Appendix(tmp_path, tmp_path / "figures")
    assert (paper.taus, paper.runs) == ([2, 3], 1)


@pytest.mark.parametrize(("taus", "speeds", "says"), [(None, [25], False), ("25", [25], False), ("5,25", [25], True)])
def test_an_experiment_at_one_speed_takes_the_given_taus_that_are_stored(taus, speeds, says, tmp_path, capsys):
    paper = Appendix(ROOT / "results", tmp_path, taus=taus)
    assert paper.speeds("KTDMOEAv1", "2-7-2") == speeds and not paper.outcome.altered
    assert ("`make rerun` computes them" in capsys.readouterr().err) == says


def test_other_thetas_make_a_trial(tmp_path):
    paper = Appendix(ROOT / "results", tmp_path, thetas="8,1")
    assert paper.thetas == [1, 8] and not paper.outcome.fits_the_prose
