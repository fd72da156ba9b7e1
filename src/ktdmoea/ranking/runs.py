"""Runs that were lost, as opposed to algorithms that simply have fewer."""

import numpy as np
import pandas as pd


def lost_run(table: pd.DataFrame, runs: list[str]) -> str:
    """Which algorithm has lost a run, and where; or nothing. `runs` are the levels of the index that number them.

    The number of runs may depend on the algorithm or on the problem, but not on both.
    """
    if table.notna().all(axis=None):
        return ""
    case = [table.index.get_level_values(name) for name in table.index.names if name not in runs]
    by_case = case or np.zeros(len(table))
    counts = table.groupby(by_case, dropna=False).transform("count")
    has_fewer = counts.lt(counts.max(axis=1), axis="index")
    is_uneven = counts.nunique() > 1
    if is_uneven.any():
        lost = has_fewer & (counts < counts.max())
        lost = lost if lost.any(axis=None) else has_fewer
    else:  # with runs 1, 2 and 4 beside another's 1 to 4, the third is lost, even if it is so throughout
        number = pd.to_numeric(table.index.get_level_values(runs[-1]), errors="coerce")
        numbers = table.notna().mul(number, axis="index").where(table.notna())
        is_skipped = numbers.groupby(by_case, dropna=False).transform("max").gt(number, axis="index")
        has_own_seeds = table[table.count(axis=1) == 1].notna().any()
        lost = (has_fewer & is_skipped & ~has_own_seeds) | (counts == 0)
    return first_gap(table.isna() & lost)


def first_gap(gaps: pd.DataFrame) -> str:
    """The first cell that is true, as an algorithm's missing value; or nothing."""
    if not gaps.any(axis=None):
        return ""
    row, column = np.argwhere(gaps)[0]
    labels = gaps.index.to_frame().astype(str).iloc[row]
    place = ", ".join(f"{name or 'row'} {label}" for name, label in labels.items())
    return f"the table is incomplete: {gaps.columns[column]} has no value for {place}"
