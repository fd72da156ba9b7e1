"""The runs that are pictured, and their coverage."""

import pytest

from report.appendix import Appendix
from report.evidence import experiments
from report.evidence.experiments import snapshot
from tests.helpers.paths import ROOT


def test_a_typical_picture_is_the_stored_run_with_the_median_hv(tmp_path):
    paper = Appendix(ROOT / "results", tmp_path)
    stored = paper.scores(["KTDMOEA-printed"], "2-7-2", [25], ["WFG4"]).query("change == 1 and moment == 'first'")
    shot = experiments.typical(paper, "KTDMOEA-printed", "WFG4", [2, 3])
    assert shot.scores(shot.new.F)["HV"] == pytest.approx(stored.HV.median())


def test_coverage_of_a_front_and_of_one_edge(small_results):
    shot = snapshot(Appendix(small_results), "DTAEA", "WFG4", [2, 3])
    assert shot.coverage(shot.front * 2) == 1
    assert shot.coverage(shot.front[shot.front[:, 0] == 0]) == 9 / 45


def test_response_costs(small_results):
    costs = experiments.response_costs(Appendix(small_results).scores(["NSGA-II", "DTAEA"], "2-7-2"))
    assert costs.loc["NSGA-II"].tolist() == [12, 12] and costs.loc["DTAEA", "addition"] == 24
