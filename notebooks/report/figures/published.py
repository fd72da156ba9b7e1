"""Our scores drawn beside the published ones."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.style import COLOURS, grid, legend_below, styled

from ..evidence.comparisons import METRICS, SIX


def per_change(pairs: pd.DataFrame, metric: str = "HV", moment: str = "last") -> pd.DataFrame:
    return pairs[(pairs.change > 0) & (pairs.metric == metric) & (pairs.moment == moment)]


@styled()
def steps(shares: pd.DataFrame) -> Figure:
    """A row per step, and a column per set of published values, with the percentage that is met."""
    figure, (axes,) = grid(1, shares.shape[1], (2.5 * shares.shape[1] + 2.8, 0.36 * len(shares) + 1.3), sharey=True)
    for ax, (heading, column) in zip(axes, shares.items(), strict=True):
        colours = [COLOURS["KTDMOEA-printed"], COLOURS["KTDMOEA"], *["#9AD5C0"] * (len(column) - 3), "#009E73"]
        ax.bar_label(ax.barh(shares.index, column, color=colours), fmt="%.0f%%", padding=3)
        ax.set(title=heading, xlim=(0, 100), xlabel="met within 0.02 (%)")
    axes[0].invert_yaxis()
    figure.suptitle("The published HV values that we meet, as each step is added to those above it")
    return figure


@styled()
def against_published(panels: Mapping[str, pd.DataFrame]) -> Figure:
    """A point for each row of each table of pairs."""
    figure, (axes,) = grid(1, len(panels), (4.6 * len(panels), 5), sharey=True)
    for ax, (heading, cells) in zip(axes, panels.items(), strict=True):
        for name, own in cells.groupby("algorithm", sort=False):
            ax.scatter(own.theirs, own.ours, s=4, color=COLOURS[name], linewidths=0, label=name, rasterized=True)
        ax.axline((0, 0), slope=1, color="grey", linewidth=0.7)
        ax.set(title=heading, xlabel="published HV", aspect="equal", xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    axes[0].set_ylabel("our HV")
    figure.suptitle("Our means against the published ones: a point per problem, τ, change, moment and algorithm")
    legend_below(figure, markerscale=3)
    return figure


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
