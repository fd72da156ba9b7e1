"""Our scores beside the authors' published tables."""

from collections.abc import Mapping

import pandas as pd

from ktdmoea.ranking.statistics import friedman

from ..appendix import TOLERANCE, Appendix
from ..evidence.comparisons import HIGHER_IS_BETTER, METRICS, SIX, scores_in
from ..figures.published import over_changes, per_change, scatter

__all__ = ["agreement", "gap_maps", "mean_ranks", "over_changes", "pair", "scatter", "side_by_side", "summary_gaps"]
CELL = ["sequence", "moment", "metric", "change", "problem", "tau", "algorithm"]
COMPARABLE = [name for name in SIX if name != "MOEA/D-KF"]  # ours is only a reconstruction of that one
SOUND = ("F2", "WFG2", "WFG4", "WFG5")  # problems that no problem-specific discrepancy touches


def pair(paper: Appendix, published: pd.DataFrame, reading: str = "fitted") -> pd.DataFrame:
    """Every published cell within the notebook's parameters, with `theirs`, `ours` and `gap`. Change 0 is the mean."""
    theirs = published[published.problem.isin(paper.problems) & published.tau.isin(paper.taus)]
    theirs = theirs[theirs.algorithm != "KTDMOEA-2"].drop_duplicates(CELL).rename(columns={"mean": "theirs"})
    theirs = theirs.assign(change=theirs.change.replace("all", "0").astype(int))
    grids = theirs.groupby(["algorithm", "sequence"]).tau.unique()
    parts = [
        scores_in(paper, algorithm, sequence, sorted(taus), reading) for (algorithm, sequence), taus in grids.items()
    ]
    place = [name for name in CELL if name != "metric"]
    means = pd.concat(parts).groupby(place, as_index=False)[list(METRICS)].mean()
    overall = means.assign(change=0).groupby(place, as_index=False).mean()
    ours = pd.concat([means, overall]).melt(place, var_name="metric", value_name="ours")
    both = theirs[[*CELL, "theirs"]].merge(ours, validate="one_to_one")
    return both.assign(gap=both.ours - both.theirs)


def hv_cells(pairs: pd.DataFrame) -> pd.DataFrame:
    """The cells that agreement is counted on: HV at each change and moment, for the five comparable algorithms."""
    return pairs[(pairs.change > 0) & (pairs.metric == "HV") & pairs.algorithm.isin(COMPARABLE)]


def agreement(
    pairs: pd.DataFrame | Mapping[str, pd.DataFrame], by: str = "algorithm", within: float = 0.02
) -> pd.DataFrame:
    """The percentage of `hv_cells` that we meet, for one table of pairs or a column for each of several."""
    columns = {}
    for name, table in ({f"within {within:g}": pairs} if isinstance(pairs, pd.DataFrame) else pairs).items():
        cells = hv_cells(table)
        met = 100 * (cells.gap.abs() <= within)
        columns[name] = met.groupby(cells[by], sort=False).mean().to_dict() | {"all": met.mean()}
    return pd.DataFrame(columns)


def summary_gaps(pairs: pd.DataFrame) -> pd.DataFrame:
    rows = pairs[(pairs.change == 0) & (pairs.metric == "HV") & (pairs.moment == "last") & (pairs.tau == 25)]
    return rows.assign(gap=rows.gap.abs()).pivot_table("gap", "sequence", "algorithm", "median", sort=False)


def gap_maps(pairs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Our mean HV minus theirs, by problem and algorithm."""
    rows = {f"{moment} generation": per_change(pairs, "HV", moment) for moment in ("first", "last")}
    return {title: r.pivot_table("gap", "problem", "algorithm", sort=False)[list(SIX)] for title, r in rows.items()}


def mean_ranks(pairs: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """Mean ranks of the published means and of ours, over the same blocks."""
    rows = {}
    for key, cells in pairs[pairs.change > 0].groupby(["sequence", "moment", "metric"], sort=False):
        for source in ("theirs", "ours"):
            table = cells.pivot(index=["problem", "tau", "change"], columns="algorithm", values=source)
            ranking = friedman(table[list(SIX)], HIGHER_IS_BETTER[key[2]], alpha, TOLERANCE)
            rows[*key, source] = ranking.mean_ranks[list(SIX)].round(2).to_dict()
    return pd.DataFrame.from_dict(rows, orient="index")


def side_by_side(pairs: pd.DataFrame, index: str | list[str], columns: str, **where: object) -> pd.DataFrame:
    """Mean published and reproduced values per change, for the cells that match `where` (a value or a list)."""
    rows = pairs[pairs.change > 0]
    for name, value in where.items():
        rows = rows[rows[name].isin(value if isinstance(value, list) else [value])]
    table = rows.pivot_table(["theirs", "ours"], index, columns, sort=False)
    return table.stack(0).sort_index(axis=1) if len(rows) else table
