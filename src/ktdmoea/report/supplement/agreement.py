"""Our scores beside the authors' published tables."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.metrics.score import METRICS
from ktdmoea.report.appendix import Appendix
from ktdmoea.report.comparisons import SIX
from ktdmoea.ranking.statistics import HIGHER_IS_BETTER, format_p, friedman
from ktdmoea.style import COLOURS, grid, legend_below, styled

CELL = ["sequence", "moment", "metric", "change", "problem", "tau", "algorithm"]
SOUND = ("F2", "WFG2", "WFG4", "WFG5")  # problems that none of the known discrepancies touches
AIMS = {"DTAEA": 0.003, "KTDMOEA": 0.003, "NSGA-II": 0.01, "DNSGA-II": 0.01, "MOEA/D": 0.02}


def pair(paper: Appendix, published: pd.DataFrame) -> pd.DataFrame:
    """Every published cell within the notebook's parameters, with `theirs`, `ours` and `gap`. Change 0 is the mean."""
    theirs = published[published.problem.isin(paper.problems) & published.tau.isin(paper.taus)]
    theirs = theirs[theirs.algorithm != "KTDMOEA-2"].drop_duplicates(CELL).rename(columns={"mean": "theirs"})
    theirs = theirs.assign(change=theirs.change.replace("all", "0").astype(int))
    parts = [paper.scores([a], s, sorted(set(rows.tau))) for (a, s), rows in theirs.groupby(["algorithm", "sequence"])]
    place = [name for name in CELL if name != "metric"]
    means = pd.concat(parts).groupby(place, as_index=False)[list(METRICS)].mean()
    overall = means.assign(change=0).groupby(place, as_index=False).mean()
    ours = pd.concat([means, overall]).melt(place, var_name="metric", value_name="ours")
    both = theirs[[*CELL, "theirs"]].merge(ours, validate="one_to_one")
    return both.assign(gap=both.ours - both.theirs)


def per_change(pairs: pd.DataFrame, metric: str = "HV", moment: str = "last") -> pd.DataFrame:
    return pairs[(pairs.change > 0) & (pairs.metric == metric) & (pairs.moment == moment)]


def agreement(pairs: pd.DataFrame) -> pd.DataFrame:
    """The median absolute gap in last-generation HV per change, on the sound problems."""
    rows = per_change(pairs[pairs.problem.isin(SOUND)])
    gaps = rows.assign(gap=rows.gap.abs())
    table = gaps.pivot_table("gap", ["sequence", "algorithm"], "tau", "median").add_prefix("τ = ")
    table["all τ"] = gaps.groupby(["sequence", "algorithm"]).gap.median()
    table["aim"] = [AIMS.get(algorithm, np.nan) for _, algorithm in table.index]
    return table.assign(met=np.where(table.aim.isna(), "", np.where(table["all τ"] <= table.aim, "yes", "no")))


def summary_gaps(pairs: pd.DataFrame) -> pd.DataFrame:
    rows = pairs[(pairs.change == 0) & (pairs.metric == "HV") & (pairs.moment == "last") & (pairs.tau == 25)]
    return rows.assign(gap=rows.gap.abs()).pivot_table("gap", "sequence", "algorithm", "median", sort=False)


def gap_maps(pairs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Our mean HV minus theirs, by problem and algorithm."""
    rows = {f"{moment} generation": per_change(pairs, "HV", moment) for moment in ("first", "last")}
    return {title: r.pivot_table("gap", "problem", "algorithm", sort=False)[list(SIX)] for title, r in rows.items()}


def mean_ranks(pairs: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """Friedman on the published means and on ours, over the same blocks."""
    rows = {}
    for key, cells in pairs[pairs.change > 0].groupby(["sequence", "moment", "metric"], sort=False):
        for source in ("theirs", "ours"):
            table = cells.pivot(index=["problem", "tau", "change"], columns="algorithm", values=source)
            ranking = friedman(table[list(SIX)], HIGHER_IS_BETTER[key[2]], alpha)
            rows[*key, source] = ranking.mean_ranks[list(SIX)].round(2).to_dict() | {"p": format_p(ranking.p_value)}
    return pd.DataFrame.from_dict(rows, orient="index")


def side_by_side(pairs: pd.DataFrame, index: str | list[str], columns: str, **where: object) -> pd.DataFrame:
    """Mean published and reproduced values per change, for the cells that match `where` (a value or a list)."""
    rows = pairs[pairs.change > 0]
    for name, value in where.items():
        rows = rows[rows[name].isin(value if isinstance(value, list) else [value])]
    table = rows.pivot_table(["theirs", "ours"], index, columns, sort=False)
    return table.stack(0).sort_index(axis=1) if len(rows) else table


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
