"""pymoo's optimisers as rivals."""

import numpy as np
import pytest

import ktdmoea as kt
from report.studies import rivals
from report.studies.rivals import FROM_PYMOO
from tests.helpers.problems import corners, problem_of

SMALL = {"tau": 8, "pop_size": 24, "warmup": 8}


@pytest.mark.parametrize("rival", rivals.FROM_PYMOO[::2] + rivals.FROM_PYMOO[-1:], ids=lambda rival: rival.name)
def test_pymoos_rivals_converge_and_spend_what_ours_do(rival):
    theirs, ours = (kt.run(name, "F2", [3, 2], 30, 1, 21, 20).scores.iloc[-1] for name in (rival, "HV-keep"))
    assert theirs.evaluations == ours.evaluations and min(theirs.HV, ours.HV) > 0.95 * (1 - np.pi / 16)


def test_pymoos_nsga3_does_not_silence_our_warnings():
    with pytest.warns(UserWarning, match="HV is 0"):
        kt.run(FROM_PYMOO[-1], problem_of(corners, reference=1e-3), [2, 3], **SMALL)
