"""KTDMOEA's lead over DTAEA at each change, as published and in our runs."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.sequences import count, parse_sequence
from ktdmoea.style import COLOURS, grid, legend_below, styled

from ..changes import kinds_of_change
from . import WIDTH

TITLES = {"2-7-2": "Up to seven objectives and back (2-7-2)", "7-2-7": "Down to two objectives and back (7-2-7)"}
LOOKS: dict[str, dict[str, Any]] = {
    "published": {"label": "published", "color": "black", "marker": "o", "linewidth": 2},
    "fitted": {"label": "ours, fitted", "color": COLOURS["KTDMOEA"], "marker": "s", "linewidth": 1.3},
    "printed": {"label": "ours, as printed", "color": COLOURS["KTDMOEA-printed"], "marker": "^", "linewidth": 1.3},
    "recall": {
        "label": "ours, fitted, with recall",
        "color": COLOURS["KTDMOEA"],
        "marker": "s",
        "markerfacecolor": "white",
        "linestyle": ":",
        "linewidth": 1.3,
    },
}


@styled()
def lead_by_change(rows: Mapping[str, pd.DataFrame]) -> Figure:
    """A row of panels for each table, under its label. A table has a row per sequence and change."""
    figure, axes = grid(len(rows), 2, (WIDTH, 0.8 + 2.0 * len(rows)), sharey="row")
    for pair, (label, table) in zip(axes, rows.items(), strict=True):
        pair[0].set_ylabel(label)
        for ax, sequence in zip(pair, TITLES, strict=True):
            _draw_sequence(ax, table.loc[sequence], sequence)
    for ax, title in zip(axes[0], TITLES.values(), strict=True):
        ax.set_title(title, pad=14)
    for ax in axes[-1]:
        ax.set_xlabel("number of objectives, before → after")
    legend_below(figure)
    return figure


def _draw_sequence(ax: Axes, table: pd.DataFrame, sequence: str) -> None:
    """Each half has lines of its own, since its changes are of another kind."""
    steps = list(pairwise(map(count, parse_sequence(sequence))))
    for after, half in table.groupby(kinds_of_change(sequence)):
        is_removal = after == "removal"
        can_recall = is_removal and sequence == "2-7-2"  # anywhere else, that line is the fitted one
        for name, look in LOOKS.items():
            if name != "recall" or can_recall:
                ax.plot(half.index, half[name], markersize=3.5, **look)
        middle = half.index[2]
        kind = "objective removed" if is_removal else "objective added"
        ax.text(middle, 1.02, kind, transform=ax.get_xaxis_transform(), ha="center", style="italic")
        if is_removal:
            ax.axvspan(middle - 2.5, middle + 2.5, color="#F0F0F0", linewidth=0, zorder=0)
    ax.axhline(0, color="#777777", linewidth=0.7, zorder=1)
    ax.set_xticks(table.index, [f"{before}→{after}" for before, after in steps], fontsize=7, rotation=45)
    ax.set_xlim(0.5, 10.5)
