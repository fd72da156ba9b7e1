"""`ktdmoea run`."""

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main

pytestmark = pytest.mark.usefixtures("elsewhere")


def test_run_writes_what_the_library_gives(tmp_path):
    outputs = "--scores s.csv --populations p.csv --plot p.png"
    assert main(f"run ktdmoea wfg4 --sequence 2,4,3 --tau 2 --pop-size 9 --warmup 3 {outputs}".split()) == 0
    result = kt.run("KTDMOEA", "WFG4", [2, 4, 3], 2, 1, 9, 3)
    pd.testing.assert_frame_equal(pd.read_csv("s.csv"), result.scores, rtol=1e-12)
    assert pd.read_csv("p.csv").tail(9)[["f1", "f2", "f3"]].to_numpy() == pytest.approx(result.stages[1].last.F)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
