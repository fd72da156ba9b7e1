"""How far one algorithm is ahead of another, with each problem as one observation."""

from collections.abc import Sequence

import pandas as pd

from ..appendix import TOLERANCE
from ..sentences import rounded
from ..table import Table, readable
from .paired import Lead, leads


def over_problems(gaps: pd.Series, alpha: float) -> Lead:
    """The paired test on each problem's mean gap. `gaps` has `problem` in its index."""
    return leads(gaps.groupby("problem").mean().to_frame("lead"), alpha, TOLERANCE)["lead"]


def leads_by(gaps: pd.DataFrame, levels: Sequence[str], alpha: float) -> pd.DataFrame:
    """`over_problems` for each column, and each value of some levels of the index. Without gaps, a cell is None."""

    def lead(own: pd.Series) -> list[Lead | None]:
        return [over_problems(own.dropna(), alpha) if own.notna().any() else None]

    groups = gaps.groupby(list(levels))
    return groups.agg(lead).map(lambda cell: cell[0])  # in a list, or pandas would unpack the tuple


def field(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """One field of each `Lead` in a table, such as "mean" or "outcome"."""
    return table.map(lambda lead: getattr(lead, name), na_action="ignore")


def shown(table: pd.DataFrame, caption: str, counts: bool = False) -> Table:
    """The means of a table of `Lead`s; with `counts`, their wins and losses too."""

    def text(lead: Lead) -> str:
        return rounded(lead.mean) + f" ({lead.wins} / {lead.losses})" * counts + " *" * abs(lead.relation)

    caption += " Brackets count the problems won / lost." * counts
    cells = table.map(text, na_action="ignore")
    return readable(cells, caption=f"{caption} An asterisk marks significance by the paired test.")
