"""Runs that are computed on the spot, where a trial's results lack them."""

import ktdmoea as kt
from report.appendix import Appendix
from report.claims.judging import Judge
from report.claims.stated import CLAIMS


def test_a_missing_diagnostic_is_computed_live(tmp_path, capsys):
    kt.run_study(kt.Study("NSGA-II", "F2", taus=2, runs=4, pop_size=12, warmup=2), tmp_path, jobs=1, progress=False)
    rows = Appendix(tmp_path, tmp_path / "figures").scores(["DTAEA"], "2-3", [25], part="coverage")
    assert set(rows.run) == {1, 2, 3} and "coverage" in rows and "3 live ones" in capsys.readouterr().err


def test_live_runs_give_no_verdict_and_the_opening_says_so(tmp_path):
    kt.run_study(kt.Study("NSGA-II", "F2", taus=2, runs=4, pop_size=12, warmup=2), tmp_path, jobs=1, progress=False)
    paper = Appendix(tmp_path, tmp_path / "figures")
    assert Judge(paper)(CLAIMS["DTAEA's DA on F2, 2→3"]).verdict == "not tested"
    assert "The results lack runs in coverage, so they give no verdict" in paper.answer("Yes.").text
