"""The verdicts as tables for people."""

from collections.abc import Iterable

import pandas as pd

from ..appendix import Appendix
from ..evidence.comparisons import READINGS
from ..table import Table, readable
from .collecting import alternatives
from .rules import SHADES

HEADINGS = {"published": "authors' tables", "printed": "printed", "fitted": "fitted", "matched": "matched"}


def claims_table(table: pd.DataFrame, caption: str) -> Table:
    """The result of `verdicts`, on each kind of evidence. A dagger marks a fragile verdict."""
    shown, shades = table[["claim"]].copy(), pd.DataFrame(index=table.index)
    for source, heading in HEADINGS.items():
        verdict = table[f"verdict ({source})"]
        fragile = table[f"changes with ({source})"] != "" if source in READINGS else pd.Series(False, table.index)
        close = table[f"close ({source})"] != ""
        shown[heading] = verdict + close.map({True: " (close)", False: ""}) + fragile.map({True: "\xa0†", False: ""})
        shades[heading] = verdict.map(SHADES)
    return readable(shown.loc[:, (shown != "").any()], caption=caption, shades=shades)


def fragile_verdicts(paper: Appendix, numbers: Iterable[int]) -> pd.DataFrame:
    """For each choice that would turn a verdict: the claims' numbers, with the verdict that they would get."""
    rows = [
        (cause, reading, f"{number} {verdict}")
        for number in numbers
        for reading in READINGS
        for cause, verdict in alternatives(paper, number, reading).items()
    ]
    found = pd.DataFrame(rows, columns=["with", "reading", "verdict"]).groupby(["with", "reading"]).verdict
    return (
        found.agg("; ".join).unstack().reindex(columns=["printed", "fitted"]).fillna("none").rename_axis(columns=None)
    )
