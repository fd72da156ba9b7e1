"""Critical-difference diagrams, and plots of scores."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import scikit_posthocs
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.ranking.statistics import Ranking, format_p
from ktdmoea.style import grid, legend_below, palette, styled


@styled()
def curves(panels: Mapping[str, pd.DataFrame], ylabel: str, columns: int = 3, **line: Any) -> Figure:
    """A panel per table, with a line per column (an algorithm) over the table's index."""
    rows = -(-len(panels) // columns)
    figure, axes = grid(rows, columns, (4.6 * columns, 2.8 * rows + 0.5))
    for ax, (title, table) in zip(axes.flat, panels.items(), strict=False):
        colours = palette(table.columns)
        for name in table:
            ax.plot(table.index, table[name], color=colours[name], label=name, **{"linewidth": 1.3} | line)
        ax.set(title=title, xlabel=table.index.name, ylabel=ylabel)
        if len(table) <= 12:
            ax.set_xticks(table.index)
    for ax in axes.flat[len(panels) :]:
        ax.remove()
    legend_below(figure)
    return figure


@styled()
def heat_maps(panels: Mapping[str, pd.DataFrame], label: str, limit: float, digits: str = "+.3f") -> Figure:
    """Tables of signed gaps, side by side, with each value written in its cell. Colours saturate at `limit`."""
    height, width = max(len(t) for t in panels.values()), sum(t.shape[1] for t in panels.values())
    figure, axes = grid(1, len(panels), (0.58 * width + 1.3 * len(panels) + 1, 0.26 * height + 1.7))
    for ax, (title, table) in zip(axes.flat, panels.items(), strict=True):
        image = ax.imshow(table, cmap="PuOr", vmin=-limit, vmax=limit, aspect="auto")
        for (row, column), value in np.ndenumerate(table.to_numpy()):
            colour = "white" if abs(value) > 0.6 * limit else "black"
            ax.text(column, row, f"{value:{digits}}", ha="center", va="center", fontsize=7.5, color=colour)
        ax.set_xticks(range(table.shape[1]), table.columns, rotation=35, ha="right", rotation_mode="anchor")
        ax.set_yticks(range(len(table)), table.index)
        ax.set_title(title)
        ax.spines[:].set_visible(False)
    figure.colorbar(image, ax=axes, label=label, extend="both", shrink=0.9, aspect=30)
    return figure
