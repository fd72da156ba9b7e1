"""KTDMOEA against DTAEA straight after each single change. The authors' tables and our runs are treated alike."""

from collections.abc import Mapping

import pandas as pd

from ktdmoea.ranking.rank_sum import rank_sum

from ..appendix import Appendix
from .comparisons import FIG5, FIG6, HIGHER_IS_BETTER, SIGNS
from .leads import CONTEST, halves


def outcomes(paper: Appendix, reading: str) -> pd.DataFrame:
    """The supplement's test of each problem, τ and change, in GD and MS: 1 if KTDMOEA is better, and -1 if worse."""
    tables = {}
    for one in (FIG5, FIG6):
        columns = {}
        for metric in ("GD", "MS"):
            runs = one.cells(paper, reading)[metric][list(CONTEST)]
            tests = rank_sum(runs, "KTDMOEA", HIGHER_IS_BETTER[metric], paper.alpha)
            against = tests[tests.algorithm == "DTAEA"].set_index(["problem", "tau", "change"])
            columns[metric] = against["reference is"].map(SIGNS)
        tables[one.sequence] = pd.DataFrame(columns)
    return by_sequence(tables)


def by_sequence(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One table, whose levels are columns."""
    return pd.concat(tables, names=["sequence"]).reset_index()


def trade_offs(tests: pd.DataFrame) -> pd.DataFrame:
    """Counts of the `outcomes`, for each kind of change."""
    counts = {}
    for kind, own in halves(tests).items():
        counts[kind] = {
            "tests": len(own),
            "wider, and converges no worse": ((own.MS > 0) & (own.GD >= 0)).sum(),
            "converges better": (own.GD > 0).sum(),
            "converges worse": (own.GD < 0).sum(),
        }
    return pd.DataFrame(counts).T
