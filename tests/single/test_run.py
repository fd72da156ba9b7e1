"""`kt.run`: its scores, its seed, its budget, and what it refuses."""

import subprocess
import sys

import pytest

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS

SMALL = {"tau": 3, "pop_size": 21, "warmup": 4}


def test_scores_and_stages():
    result = kt.run("nsga2", "dtlz2", [2, 5, 3], **SMALL)
    assert list(result.scores) == ["change", "n_obj", "moment", "HV", "GD", "MS", "evaluations"]
    assert result.scores[["change", "n_obj", "moment", "evaluations"]].to_numpy().tolist() == [
        [1, 5, "first", 21 * 6],
        [1, 5, "last", 21 * 8],
        [2, 3, "first", 21 * 9],
        [2, 3, "last", 21 * 11],
    ]
    assert (result.stages[0].last.X == result.stages[1].first.X).all()
    assert result.scores.HV.iloc[-1] == kt.hypervolume(result.stages[1].last.F, [2, 2, 2])


def test_the_same_seed_gives_the_same_bits_in_a_new_process():
    code = f"[kt.run(a, 'WFG9', [2, 6, 3], **{SMALL}).scores.to_numpy().tolist() for a in {list(ALGORITHMS)}]"
    output = subprocess.check_output([sys.executable, "-c", f"import ktdmoea as kt; print({code})"], text=True)
    assert output.strip() == str(eval(code))
    assert not kt.run("KTDMOEA", "F2", seed=2, **SMALL).scores.equals(kt.run("KTDMOEA", "F2", **SMALL).scores)


def test_equal_evaluations_keep_every_stage_within_its_budget():
    for name in ("KTDMOEA", "DTAEA", "LEC", "NSGA-II"):
        scores = kt.run(name, "F2", "2-4-2", tau=10, pop_size=20, warmup=5, equal_evaluations=True).scores
        assert scores[scores.moment == "last"].evaluations.diff().dropna().between(181, 200).all()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"algorithm": "ktdmoae"}, "did you mean 'KTDMOEA'"),
        ({"problem": "wgf4"}, "did you mean 'WFG4'"),
        ({"sequence": [2, 1]}, "n_obj in sequence must be at least 2"),
        ({"sequence": [2, 3, 11]}, "at most 10 objectives"),
        ({"sequence": [2, 2.5]}, "whole number"),
        ({"sequence": [2]}, "at least one change"),
        ({"sequence": "two"}, "cannot read sequence"),
        ({"sequence": [[0, 1], [0, 2]]}, "from_objectives"),
        ({"tau": 0}, "tau must be at least 1"),
        ({"seed": -1}, "seed"),
        ({"pop_size": 7}, "too small for 7 objectives"),
        ({"pop_size": 10**6}, "pop_size must be at most 10000"),
        ({"theta": 0}, "theta"),
        ({"thta": 1}, "did you mean 'theta'"),
        ({"reference": [2, 2]}, "reference must be"),
    ],
)
def test_bad_input_is_refused_before_the_warm_up(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        kt.run(**{"algorithm": "KTDMOEA", "problem": "F2", "warmup": 10**9} | arguments)
