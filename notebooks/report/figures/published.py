"""Our scores drawn beside the published ones."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.style import COLOURS, grid, legend_below, styled

from . import WIDTH
from .changes import LOOKS


@styled()
def steps(shares: pd.DataFrame) -> Figure:
    """A row per step, and a column per set of published values, with the percentage that is met."""
    figure, (axes,) = grid(1, shares.shape[1], (WIDTH, 0.22 * len(shares) + 0.7), sharey=True)
    for ax, (heading, column) in zip(axes, shares.items(), strict=True):
        colours = [COLOURS["KTDMOEA-printed"], COLOURS["KTDMOEA"], *["#9AD5C0"] * (len(column) - 3), "#009E73"]
        ax.bar_label(ax.barh(shares.index, column, color=colours), fmt="%.0f%%", padding=3)
        ax.set(title=heading, xlim=(0, 105), xlabel="met within 0.02 (%)")
    axes[0].invert_yaxis()
    return figure


@styled()
def against_published(panels: Mapping[str, pd.DataFrame]) -> Figure:
    """A point for each row of each table of pairs."""
    figure, (axes,) = grid(1, len(panels), (WIDTH, 3.6), sharey=True)
    for ax, (heading, cells) in zip(axes, panels.items(), strict=True):
        mixed = cells.sample(frac=1, random_state=0)  # so that no algorithm covers the others
        ax.scatter(mixed.theirs, mixed.ours, s=2, c=mixed.algorithm.map(COLOURS), linewidths=0, rasterized=True)
        for name in cells.algorithm.unique():
            ax.scatter([], [], s=2, color=COLOURS[name], linewidths=0, label=name)
        ax.axline((0, 0), slope=1, color="grey", linewidth=0.7)
        ax.set(title=heading, xlabel="published HV", aspect="equal", xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    axes[0].set_ylabel("our HV")
    legend_below(figure, markerscale=4)
    return figure


@styled()
def by_problem(agreement: pd.DataFrame) -> Figure:
    """KTDMOEA's mean HV on each problem, and the share of the published values that it and DTAEA meet."""
    own = agreement.loc["KTDMOEA"].sort_values("met, fitted")
    figure, ((means, shares),) = grid(1, 2, (WIDTH, 3.1), sharey=True)
    for version in ("published", "printed", "fitted"):
        look = LOOKS[version] | {"linewidth": 0, "markersize": 6 if version == "published" else 4}
        means.plot(own[version], own.index, **look)
    places = np.arange(len(own))
    for version, shift in (("fitted", 0.2), ("printed", -0.2)):
        shares.barh(places + shift, 100 * own[f"met, {version}"], 0.4, color=LOOKS[version]["color"])
    dtaea = 100 * agreement.loc["DTAEA", "met, fitted"][own.index]
    shares.plot(dtaea, places, "|", color=COLOURS["DTAEA"], markersize=9, markeredgewidth=2, label="our DTAEA")
    for place, share in zip(places, own["met, fitted"], strict=True):
        shares.text(118, place, f"{share:.0%}", ha="right", va="center", fontsize=7, color=COLOURS["KTDMOEA"])
    means.set(xlabel="KTDMOEA's mean hypervolume")
    means.grid(axis="y", color="#EEEEEE")
    shares.set(xlabel="published values met within 0.02 (%)", xlim=(0, 118), xticks=range(0, 101, 25))
    legend_below(figure)
    return figure
