"""Which metrics a problem allows."""

import ktdmoea as kt
from tests.helpers.problems import corners

SMALL = {"tau": 4, "pop_size": 17, "warmup": 6}


def test_metrics_without_their_inputs_are_left_out():
    problem = kt.Problem.from_function(corners, [0] * 4, [1] * 4)
    assert list(kt.run("KTDMOEA", problem, [2, 3], **SMALL).scores) == ["change", "n_obj", "moment", "evaluations"]
    result = kt.run("KTDMOEA", problem, [2, 3], reference=[3, 4, 5, 6], **SMALL)
    assert "GD" not in result.scores and "MS" not in result.scores
    assert result.scores.HV.iloc[-1] == kt.hypervolume(result.stages[0].last.F, [3, 4, 5])
