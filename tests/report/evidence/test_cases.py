"""The supplement's test, on tables worked by hand."""

from itertools import product

import pandas as pd
import pytest

from report.evidence import cases

SHIFTS = {"P": 1, "Q": 0, "R": -1}  # what KTDMOEA adds to DTAEA's scores


@pytest.mark.parametrize(
    ("metric", "alpha", "found"),
    [("HV", 0.05, ["better", "same", "worse"]), ("GD", 0.05, ["worse", "same", "better"]), ("HV", 0.01, ["same"] * 3)],
)
def test_each_case_has_its_own_test_in_which_less_gd_and_more_hv_win(metric, alpha, found):
    """Four runs, which a shift sets wholly apart: p = 2/70."""
    rows = pd.DataFrame(product(["DTAEA", "KTDMOEA"], SHIFTS, range(4)), columns=["algorithm", "problem", "run"])
    rows[metric] = 2 + rows.run / 10 + rows.problem.map(SHIFTS) * (rows.algorithm == "KTDMOEA")
    tests = cases.tests(rows.assign(tau=5), metric, alpha)
    assert tests[tests.algorithm == "DTAEA"]["reference is"].tolist() == found
