"""Former tables of the pictured experiments."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from ..appendix import Appendix
from ..evidence.experiments import last_change


def dtaea_coverage(
    paper: Appendix, problems: Sequence[str] = ("F2", "WFG4"), changes: Any = ("2-3", "3-2")
) -> pd.DataFrame:
    """Section II-C in numbers: the mean coverage of DTAEA's archives over the runs."""
    parts = {}
    for sequence in changes:
        rows = last_change(paper, "DTAEA", sequence, problems)
        table = rows.pivot_table("coverage", "problem", "moment").rename(columns={"old": "old CA", "first": "new CA"})
        table["DA at high f2"] = rows[rows.moment == "DA"].groupby("problem")["coverage at high f2"].mean()
        parts[sequence.replace("-", "→")] = table[["old CA", "new CA", "DA", "CA and DA", "DA at high f2"]]
    return pd.concat(parts, names=["change"]).rename_axis(columns=None)


def transfer_effect(paper: Appendix, algorithm: str, sequence: Sequence[int], problems: Sequence[str]) -> pd.DataFrame:
    """Figs. 7 and 8 in numbers: the old and the transferred population, as means over the runs."""
    rows = last_change(paper, algorithm, sequence, problems)
    rows = rows.assign(population=rows.moment.map({"old": "old", "first": "transferred"}))
    return rows.groupby(["problem", "population"])[["HV", "GD", "MS", "coverage"]].mean()
