"""Notebook 14's measures, and the generations at which they are taken."""

import moocore
import numpy as np
import pytest
from ktdmoea.report.studies.coverage import coverage

import ktdmoea as kt


def test_the_other_choices_are_what_their_definitions_give(tmp_path):
    study = kt.Study("DTAEA", "WFG4", "2-3", 3, 1, 20, 30, measure="other choices")
    rows = kt.run_study(study, tmp_path, jobs=1, progress=False).set_index("moment")
    solver, nadir = kt.Solver("DTAEA", "WFG4", 2, 1, 20), np.array([2, 4, 6])
    solver.step(30)
    solver.change(3)
    F, front = solver.F, solver.problem.front(3)
    shortfall = np.linalg.norm(((F - front[::10, None]) / nadir).clip(min=0), axis=2)
    both = moocore.filter_dominated(np.vstack([F, solver.trace["DA"].F]))
    assert rows.loc["first", "IGD+"] == pytest.approx(shortfall.min(axis=1).mean())
    assert rows.loc["first", "tight HV"] == pytest.approx(moocore.hypervolume(F / nadir, ref=1.1) / 1.1**3)
    assert rows.coverage["first, both archives"] == pytest.approx(coverage(both, front))
    solver.step()
    assert rows.MS["second"] == pytest.approx(kt.maximum_spread(solver.F, front))


@pytest.mark.parametrize("measure", ["scores and coverage", "other choices"])
def test_hv_is_from_the_problems_own_reference_point(measure, tmp_path):
    problem = kt.get_problem("F2").with_reference(5)
    study = kt.Study("KTDMOEA", problem, "2-3", 3, 1, 20, 10, measure=measure)
    found = kt.run_study(study, tmp_path, jobs=1, progress=False).query("moment == 'last'").HV.item()
    assert found == pytest.approx(kt.run("KTDMOEA", problem, "2-3", 3, 1, 20, 10).scores.HV.iloc[-1])
