"""The measures that a study can name, and what they refuse."""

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
