"""The measures that a study can name, and what they refuse."""

import warnings

import numpy as np
import pytest

import ktdmoea as kt


def own(**options):
    return kt.Problem.from_objectives([lambda X, j=j: X[:, j] for j in range(3)], 0, [1] * 3, **options)


@pytest.mark.parametrize(
    ("problem", "need"),
    [
        (own(front=np.eye), "a reference point"),
        (own(reference=2, constraints=lambda X: X[:, 0]), "without constraints"),
    ],
)
def test_generations_refuses_a_problem_that_it_cannot_serve(problem, need):
    with pytest.raises(ValueError, match=f"cannot be taken on .* needs .*{need}"):
        kt.Study("DTAEA", problem, "2-3-2", measure="generations")


def test_generations_refuses_a_budget_that_it_would_ignore():
    with pytest.raises(ValueError, match="set equal_evaluations=False"):
        kt.Study("DTAEA", "F2", equal_evaluations=True, measure="generations")


def test_generations_ends_at_the_last_score_of_maximised_objectives(tmp_path):
    problem = own(reference=-1, ideal=1, maximise=True)
    study = kt.Study("NSGA-II", problem, "2-3", 3, 1, 12, 2, measure="generations")
    rows = kt.run_study(study, tmp_path, jobs=1, progress=False)
    assert rows.HV.iloc[-1] == kt.run("NSGA-II", problem, "2-3", 3, 1, 12, 2).scores.HV.iloc[-1]


@pytest.mark.parametrize("equal_evaluations", [False, True])
def test_igd_scores_the_feasible_members_of_the_run_with_that_seed(tmp_path, equal_evaluations):
    problem = own(front=lambda m: np.eye(m) * 0.9, maximise=[False, True, False], constraints=lambda X: X[:, 1] - 0.8)
    study = kt.Study(["DTAEA", "NSGA-II"], problem, "2-3-2", 3, 2, 12, 2, equal_evaluations, measure="IGD")
    rows = kt.run_study(study, tmp_path, jobs=1, progress=False)
    result = kt.run("DTAEA", problem, "2-3-2", 3, 2, 12, 2, equal_evaluations=equal_evaluations)
    F = result.stages[0].last.feasible().F
    gaps = (F - problem.front(3)[:, None]) * [1, -1, 1]
    row = rows.query("algorithm == 'DTAEA' and run == 2 and change == 1 and moment == 'last'").iloc[0]
    for metric, counted in (("IGD", gaps), ("IGD+", gaps.clip(min=0))):
        assert row[metric] == pytest.approx(np.linalg.norm(counted, axis=2).min(axis=1).mean())
        assert "lower is better" in str(kt.rank(rows, metric))


def test_igd_is_infinite_where_nothing_is_feasible(tmp_path):
    study = kt.Study("NSGA-II", own(front=np.eye, constraints=lambda X: X[:, 0] + 1), "2-3", 2, 1, 8, 1, measure="IGD")
    with warnings.catch_warnings(action="ignore"):
        rows = kt.run_study(study, tmp_path, jobs=1, progress=False)
    assert (rows[["IGD", "IGD+"]] == np.inf).all(axis=None)


def test_igd_refuses_a_problem_without_a_front():
    with pytest.raises(ValueError, match="needs a true front"):
        kt.Study("DTAEA", own(reference=2), "2-3", measure="IGD")
