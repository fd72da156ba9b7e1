"""Former views of our scores beside the published ones."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.ranking.statistics import friedman
from ktdmoea.style import COLOURS, grid, legend_below, styled

from ..appendix import TOLERANCE
from ..evidence.comparisons import HIGHER_IS_BETTER, METRICS, SIX
from ..supplement.agreement import hv_cells

SOUND = ("F2", "WFG2", "WFG4", "WFG5")  # problems that no problem-specific discrepancy touches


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


def per_change(pairs: pd.DataFrame, metric: str = "HV", moment: str = "last") -> pd.DataFrame:
    return pairs[(pairs.change > 0) & (pairs.metric == metric) & (pairs.moment == moment)]


@styled()
def scatter(pairs: pd.DataFrame) -> Figure:
    """A point per problem, τ, change and algorithm."""
    figure, axes = grid(2, 3, (10.5, 7))
    for row, moment in zip(axes, ("first", "last"), strict=True):
        for ax, metric in zip(row, METRICS, strict=True):
            cells = per_change(pairs, metric, moment)
            if metric == "GD":
                cells = cells.assign(**{side: np.log10(cells[side].clip(lower=1e-5)) for side in ("theirs", "ours")})
            for name in ("MOEA/D-KF", "MOEA/D", "NSGA-II", "DNSGA-II", "DTAEA", "KTDMOEA"):
                own = cells[cells.algorithm == name]
                ax.scatter(own.theirs, own.ours, s=5, color=COLOURS[name], linewidths=0, label=name, rasterized=True)
            ax.axline((0, 0), slope=1, color="grey", linewidth=0.7)
            ax.set(
                title=f"{'log10 GD' if metric == 'GD' else metric}, {moment} generation",
                xlabel="published",
                ylabel="ours",
            )
    figure.suptitle("Our means against the published ones: a point per problem, τ, change and algorithm")
    legend_below(figure, markerscale=3)
    return figure


@styled()
def over_changes(pairs: pd.DataFrame, sequence: str = "2-7-2") -> Figure:
    """Last-generation HV over the ten changes at one τ: our lines, their marks."""
    cells = per_change(pairs[pairs.sequence == sequence])
    tau = 25 if 25 in set(cells.tau) else cells.tau.min()
    panels = cells[cells.tau == tau].groupby("problem", sort=False)
    figure, axes = grid(-(-len(panels) // 4), 4, (11, 2.3 * -(-len(panels) // 4) + 0.8))
    for ax, (problem, rows) in zip(axes.flat, panels, strict=False):
        for name in (name for name in SIX if name != "MOEA/D-KF"):
            own = rows[rows.algorithm == name].sort_values("change")
            ax.plot(own.change, own.ours, color=COLOURS[name], linewidth=1.2, label=name)
            ax.plot(own.change, own.theirs, "o", color=COLOURS[name], markersize=4, markerfacecolor="none")
        ax.set(title=problem, xlabel="change", ylabel="HV", xticks=own.change)
    for ax in axes.flat[len(panels) :]:
        ax.remove()
    figure.suptitle(f"Last-generation HV, {sequence}, τ = {tau}: ours as lines, published as circles")
    legend_below(figure)
    return figure
