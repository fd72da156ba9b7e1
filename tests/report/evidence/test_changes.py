"""KTDMOEA against DTAEA after each single change, on tiny tables worked by hand."""

from itertools import product
from types import SimpleNamespace

import pandas as pd
import pytest

from report.evidence import changes

# What KTDMOEA adds to DTAEA's GD and MS, by sequence and change
SHIFTS = {("2-7-2", 1): (-1, -1), ("2-7-2", 2): (1, 0), ("7-2-7", 1): (0, 1), ("7-2-7", 2): (1, 1)}


def scores(algorithms, sequence, taus, problems, part):
    """Four runs, which a shift sets wholly apart: p = 2/70. It is reversed if printed, and at the last moment."""
    rows = []
    for name, change, moment, run in product(algorithms, [1, 2], ["first", "last"], range(4)):
        sign = {"KTDMOEA": 1, "KTDMOEA-printed": -1}.get(name, 0) * {"first": 1, "last": -1}[moment]
        gd, ms = (2 + run / 10 + sign * shift for shift in SHIFTS[sequence, change])
        rows.append({"change": change, "moment": moment, "run": run, "GD": gd, "MS": ms})
    return pd.DataFrame(rows).assign(problem="F2", tau=5, HV=0.5)


@pytest.mark.parametrize(
    ("reading", "alpha", "gd", "ms"),
    [
        ("fitted", 0.05, [1, -1, 0, -1], [-1, 0, 1, 1]),
        ("printed", 0.05, [-1, 1, 0, 1], [1, 0, -1, -1]),
        ("fitted", 0.01, [0, 0, 0, 0], [0, 0, 0, 0]),
    ],
)
def test_each_change_has_its_own_test_in_which_less_gd_and_more_ms_win(reading, alpha, gd, ms):
    paper = SimpleNamespace(scores=scores, problems=["F2"], taus=[5], alpha=alpha, cache={})
    found = changes.outcomes(paper, reading)
    assert list(zip(found.sequence, found.change, strict=True)) == list(SHIFTS)
    assert (found.GD.tolist(), found.MS.tolist()) == (gd, ms)


def test_trade_offs_are_counted_for_each_kind_of_change():
    """2-7-2 has five additions and then five removals, and 7-2-7 the reverse."""
    additions = [("2-7-2", 1, 1, 1), ("2-7-2", 5, 0, 1), ("7-2-7", 6, -1, 1), ("7-2-7", 10, 1, 0), ("7-2-7", 7, 1, -1)]
    removals = [("2-7-2", 6, -1, 1), ("7-2-7", 1, -1, -1), ("7-2-7", 5, 0, 0)]
    tests = pd.DataFrame(additions + removals, columns=["sequence", "change", "GD", "MS"])
    assert changes.trade_offs(tests).to_dict("index") == {
        "additions": {"tests": 5, "wider, and converges no worse": 2, "converges better": 3, "converges worse": 1},
        "removals": {"tests": 3, "wider, and converges no worse": 0, "converges better": 0, "converges worse": 2},
    }
