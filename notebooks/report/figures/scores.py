"""Plots of scores: curves, heat maps, and leads with their intervals."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.style import COLOURS, grid, legend_below, palette, styled

from . import WIDTH

SERIES = {
    "fitted": COLOURS["KTDMOEA"],
    "printed": COLOURS["KTDMOEA-printed"],
    "published": "#000000",
    "matched": "#009E73",
}
MARKERS = {"published": "D", "matched": "^", "printed": "s"}  # so that colour is not the only sign


@styled()
def curves(panels: Mapping[str, pd.DataFrame], ylabel: str, columns: int = 3, **line: Any) -> Figure:
    """A panel per table, with a line per column (an algorithm) over the table's index."""
    rows = -(-len(panels) // columns)
    figure, axes = grid(rows, columns, (WIDTH, 1.45 * rows + 0.6))
    for ax, (heading, table) in zip(axes.flat, panels.items(), strict=False):
        colours = palette(table.columns)
        for name in table:
            look = {"color": colours[name], "linewidth": 1, "linestyle": "--" if "printed" in name else "-"}
            ax.plot(table.index, table[name], label=name, **look | line)
        ax.set(title=heading, xlabel=table.index.name, ylabel=ylabel)
        if "stages" in table.attrs:
            _mark_stages(ax, table.attrs["stages"])
        elif len(table) <= 12:
            ax.set_xticks(table.index)
    for ax in axes.flat[len(panels) :]:
        ax.remove()
    legend_below(figure, 4, fontsize=7)
    return figure


def _mark_stages(ax: Axes, stages: Mapping[int, str]) -> None:
    starts = np.array(list(stages))
    for start in starts:
        ax.axvline(start - 0.5, color="#CCCCCC", linewidth=0.7, zorder=0)
    top = ax.secondary_xaxis("top")
    top.set_xticks(starts + starts[1] / 2 - 0.5, stages.values(), fontsize=7)
    top.tick_params(length=0, pad=1)
    top.spines["top"].set_visible(False)


@styled()
def intervals(leads: pd.DataFrame, xlabel: str) -> Figure:
    """A point and an interval for each row of `leads`, placed by its `panel`, `group`, `row` and `series`."""
    places, y = {}, 0.0
    for group, rows in leads.groupby("group", sort=False):
        for row in [None, *rows.row.unique()]:  # None is the group's heading
            places[group, row] = y = y + (1.3 if row is None else 1)
    panels, series = leads.groupby("panel", sort=False), list(leads.series.unique())
    size = (WIDTH, 0.36 * y + 0.9)
    figure, (axes,) = grid(1, len(panels), size, sharex=True, sharey=True)
    colours = palette(series) | SERIES
    for ax, (heading, rows) in zip(axes, panels, strict=True):
        ax.axvline(0, color="#777777", linewidth=0.8)
        for lead in rows.itertuples():
            shift = 0.75 * ((series.index(lead.series) + 0.5) / len(series) - 0.5)
            at, colour = places[lead.group, lead.row] + shift, colours[lead.series]
            ax.plot([lead.low, lead.high], [at, at], color=colour, linewidth=1.1)
            look = {"marker": MARKERS.get(lead.series, "o"), "color": colour, "markersize": 3.5}
            ax.plot(lead.mean, at, label=lead.series, **look)
        ax.set(title=heading, xlabel=xlabel)
        ax.grid(axis="x", color="#EEEEEE")
        ax.tick_params(axis="y", length=0)
        ax.locator_params(axis="x", nbins=6)
    axes[0].set_yticks(list(places.values()), [row or group for group, row in places])
    axes[0].set_ylim(y + 0.8, 0.5)
    for text, (_, row) in zip(axes[0].get_yticklabels(), places, strict=True):
        text.set_fontweight("normal" if row else "bold")
    legend_below(figure)
    return figure


@styled()
def heat_maps(panels: Mapping[str, pd.DataFrame], label: str, limit: float) -> Figure:
    """Tables of signed gaps, side by side, with each value written in its cell. Colours saturate at `limit`."""
    height = max(map(len, panels.values()))
    figure, axes = grid(1, len(panels), (WIDTH, 0.17 * height + 1.3), sharey=True)
    for ax, (heading, table) in zip(axes.flat, panels.items(), strict=True):
        image = ax.imshow(table, cmap="PuOr", vmin=-limit, vmax=limit, aspect="auto")
        for (row, column), value in np.ndenumerate(table.to_numpy()):
            text = f"{value:z.3f}".replace("-", "−")
            colour = "white" if abs(value) > 0.6 * limit else "black"
            ax.text(column, row, text, ha="center", va="center", fontsize=7, color=colour)
        ax.set_xticks(range(table.shape[1]), table.columns, rotation=35, ha="right", rotation_mode="anchor")
        ax.set_yticks(range(len(table)), table.index)
        ax.set_title(heading)
        ax.spines[:].set_visible(False)
    figure.colorbar(image, ax=axes, label=label, extend="both", shrink=0.9, aspect=30)
    return figure
