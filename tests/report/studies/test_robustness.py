"""Notebook 14's measures, and the generations at which they are taken."""

import moocore
import numpy as np
import pytest

import ktdmoea as kt
from report.studies import robustness
from report.studies.coverage import coverage
from report.studies.measures import COVERAGE, OTHER_CHOICES


def test_the_other_choices_are_what_their_definitions_give(tmp_path):
    study = kt.Study("DTAEA", "WFG4", "2-3", 3, 1, 20, 30, measure=OTHER_CHOICES)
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


@pytest.mark.parametrize("measure", [COVERAGE, OTHER_CHOICES])
def test_hv_is_from_the_problems_own_reference_point(measure, tmp_path):
    problem = kt.get_problem("F2").with_reference(5)
    study = kt.Study("KTDMOEA", problem, "2-3", 3, 1, 20, 10, measure=measure)
    found = kt.run_study(study, tmp_path, jobs=1, progress=False).query("moment == 'last'").HV.item()
    assert found == pytest.approx(kt.run("KTDMOEA", problem, "2-3", 3, 1, 20, 10).scores.HV.iloc[-1])


def generations_of(measure, tau):
    """Each row's moment, and the generations so far. One costs NSGA-II 12 evaluations, as a change does."""
    solver = kt.Solver("NSGA-II", "F2", 2, pop_size=12)
    start = solver.evaluations
    return [(row["moment"], (solver.evaluations - start) / 12) for row in measure(solver, (3, 2), tau)]


@pytest.mark.parametrize(
    ("tau", "wanted"),
    [
        (1, [("first", 1), ("last", 1), ("first", 2), ("last", 2)]),
        (2, [("first", 1), ("second", 2), ("last", 2), ("first", 3), ("second", 4), ("last", 4)]),
        (5, [("first", 1), ("second", 2), ("last", 5), ("first", 6), ("second", 7), ("last", 10)]),
    ],
)
def test_a_stage_has_tau_generations_of_which_the_response_is_the_first(tau, wanted):
    assert generations_of(robustness.other_choices, tau) == wanted
    assert generations_of(robustness.with_coverage, tau) == [row for row in wanted if row[0] != "second"]


def test_every_measure_of_the_two_ends_of_f2s_front():
    """They leave the unit square out of one of side 2 or 1.1. A point z of the front beats one by 1 - max(z)."""
    problem = kt.get_problem("F2")
    wanted = {"HV": 1 - 1 / 2**2, "tight HV": 1 - 1 / 1.1**2, "GD": 0, "MS": 1, "coverage": 2 / 45}
    found = robustness.Yardstick(problem, 2).every(np.eye(2))
    assert found.pop("IGD+") == pytest.approx(1 - problem.front(2).max(axis=1).mean(), abs=1e-3)
    assert found == pytest.approx(wanted)
