"""The verdicts as tables for people."""

import pandas as pd

from ..table import Table, readable
from .rules import SHADES

HEADINGS = {"published": "authors' tables", "printed": "printed", "fitted": "fitted", "matched": "matched"}


def claims_table(table: pd.DataFrame, caption: str) -> Table:
    """The result of `verdicts`, on each kind of evidence. A dagger marks a fragile verdict."""
    shown, shades = table[["claim"]].copy(), pd.DataFrame(index=table.index)
    for source, heading in HEADINGS.items():
        verdict = table[f"verdict ({source})"]
        fragile = table.get(f"changes with ({source})", pd.Series("", table.index)) != ""
        close = table[f"close ({source})"] != ""
        shown[heading] = verdict + close.map({True: " (close)", False: ""}) + fragile.map({True: "\xa0†", False: ""})
        shades[heading] = verdict.map(SHADES)
    shown, shades = shown.set_index("claim").rename_axis(None), shades.set_axis(table.claim)
    return readable(shown.loc[:, (shown != "").any()], caption=caption, shades=shades)
