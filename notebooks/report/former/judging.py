"""Former tables of verdicts."""

from typing import Any

import pandas as pd

from ..appendix import Appendix
from ..claims.collecting import with_both_gds
from ..claims.judging import Judge
from ..claims.rules import VERDICTS
from ..claims.stated import CLAIMS, QUESTIONS
from ..claims.tables import claims_table
from ..evidence import comparisons as c
from ..table import Table, readable

side_by_side = claims_table


def exact_gd(paper: Appendix) -> Table:
    """The ranked claims on GD, by both distances."""
    rows: dict[str, dict[Any, str]] = {}
    for claim in (claim for claim in CLAIMS if claim.rule == "ranked" and claim.arguments[0].metric == "GD"):
        rows[claim.text] = {
            (f"{reading} reading", name): judge(claim).verdict
            for reading in c.READINGS
            for name, judge in zip(("usual GD", "exact GD"), with_both_gds(Judge(paper, reading)), strict=True)
        }
    return readable(pd.DataFrame(rows).T)


def tally(table: pd.DataFrame) -> Table:
    """How many claims get each verdict, by research question."""
    counts = {
        (f"{reading} reading", verdict): table[f"verdict ({reading})"].eq(verdict).groupby(table.question).sum()
        for reading in c.READINGS
        for verdict in VERDICTS
    }
    return readable(pd.DataFrame(counts).reindex([q for q in QUESTIONS if q in set(table.question)]))


def by_claim(table: pd.DataFrame) -> Table:
    """The verdicts for reading. An asterisk marks one that `fragile` lists."""
    shown = table[["section", "claim"]].assign(**{"we find (fitted)": table["ours (fitted)"]})
    for reading in c.READINGS:
        shown[reading] = table[f"verdict ({reading})"] + table[f"changes with ({reading})"].map(
            lambda text: " *" if text else ""
        )
    return readable(shown)


def fragile(table: pd.DataFrame) -> Table:
    """The verdicts that depend on the tolerance, on MOEA/D-KF or on how GD is measured."""
    columns = {"verdict": "verdict", "changes with": "would change with"}
    sides = [
        table.assign(reading=reading).rename(columns={f"{old} ({reading})": new for old, new in columns.items()})
        for reading in c.READINGS
    ]
    both = pd.concat(side[["claim", "reading", *columns.values()]] for side in sides).sort_index(kind="stable")
    return readable(both[both["would change with"] != ""])


def by_cause(table: pd.DataFrame) -> pd.DataFrame:
    """For each reading, what would change a verdict. `tables.fragile_verdicts` has it by cause."""
    return fragile(table)


def effects(table: pd.DataFrame, reading: str = "fitted") -> Table:
    """For the ranked claims: the verdict by the paper's test, beside the lead over the deciding rival."""
    columns = {"verdict": "the paper's test", "effect": "mean lead", "by problem": "paired test over the problems"}
    shown = table.rename(columns={f"{old} ({reading})": new for old, new in columns.items()})
    return readable(shown.loc[shown["mean lead"] != "", ["claim", *columns.values()]])
