"""The altered restart of the matched version. Its MOEA/D is in test_sweep.py."""

import ktdmoea as kt


def test_the_first_fifth_restarts():
    stage = kt.run("DNSGA-II-matched", "F2", [2, 3], 1, 1, 20, 2).stages[0]
    assert (stage.before.X != stage.first.X).any(axis=1).tolist() == [True] * 4 + [False] * 16
