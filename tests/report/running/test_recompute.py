"""The runs of a notebook, computed again at the same sizes or at others."""

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.study.plan import plan
from report.appendix import Appendix
from report.running import differences, recompute
from report.running.outcome import BORROW
from report.runs import FULL_SIZE
from tests.helpers.notebooks import RERUN, computed


def test_a_rerun_shares_warm_ups_across_subfolders_and_gives_the_stored_runs(paper, tmp_path):
    wanted, pairs, new = computed(paper, tmp_path)
    jobs = plan([study for one in wanted for study in one.studies()], set())
    assert len({one.pool for one in wanted}) == 1 and [len(job.runs) for job in jobs] == [2] * 4
    for part in (None, "matched"):
        pd.testing.assert_frame_equal(*(one.scores(["KTDMOEAv1"], "2-3-2", part=part) for one in (new, paper)))
    assert differences.summary(wanted, pairs) == "12 of 12 runs equal the stored ones."
    assert differences.effects(pairs).empty


def test_other_sizes_reach_the_runs_and_the_pictures_but_not_an_experiment_with_its_own(paper, tmp_path):
    paper.scores(["NSGA-II"], "2-3-2", problems=["F2"], part="own")
    wanted, pairs, new = computed(paper, tmp_path, n_var=24, pop_size=16, warmup=7)
    alone = kt.run("KTDMOEA", kt.get_problem("F2", 24), "2-3-2", 25, 1, 16, 7).scores
    assert new.scores(["KTDMOEA"], "2-3-2").query("problem == 'F2' and run == 1").HV.tolist() == alone.HV.tolist()
    assert new.solver("KTDMOEA", "F2", 2).X.shape == (16, 24)
    said = differences.summary(wanted, pairs)
    assert said.startswith("2 of 14 runs equal the stored ones. All those of NSGA-II do.") and "code" not in said


def test_an_edited_default_is_used_or_refused_by_name(monkeypatch):
    def sizes(**given):
        return recompute.new_sizes(**dict.fromkeys(RERUN["SIZES"]) | given)

    def edit(function, size):
        defaults = tuple(size if value == FULL_SIZE.pop_size else value for value in function.__defaults__)
        monkeypatch.setattr(function, "__defaults__", defaults)

    assert sizes() == {}
    edit(kt.Study.__init__, 100)
    monkeypatch.setattr(kt, "get_problem", lambda name, get=kt.get_problem: get(name, 20))
    assert sizes() == {"n_var": 20, "pop_size": 100} and sizes(n_var=10)["n_var"] == 10
    edit(kt.run, 200)
    with pytest.raises(ValueError, match="100 and 200; give POP_SIZE"):
        sizes()


def test_a_rerun_computes_a_tau_and_a_theta_that_are_not_stored(paper, tmp_path, monkeypatch):
    monkeypatch.setenv(BORROW, "1")
    finding = Appendix(paper.results, tmp_path, taus="3,25", runs=2)
    finding.scores(["KTDMOEA", "KTDMOEA (theta=8)"], "2-3-2", finding.speeds("KTDMOEA", "2-3-2"))
    monkeypatch.delenv(BORROW)
    wanted, pairs, new = computed(finding, tmp_path)
    rows = new.scores(["KTDMOEA (theta=8)"], "2-3-2", [3]).query("problem == 'WFG4' and run == 2")
    assert rows.HV.tolist() == kt.run("KTDMOEA", "WFG4", "2-3-2", 3, 2, 12, 5, theta=8).scores.HV.tolist()
    said = "4 of 4 runs equal the stored ones. 12 runs are new: the stored study lacks them."
    assert differences.summary(wanted, pairs) == said
