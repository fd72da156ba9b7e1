"""Critical-difference diagrams, and plots of scores."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import scikit_posthocs
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.report.statistics import Ranking, format_p
from ktdmoea.report.style import grid, legend_below, palette, styled


@styled()
def draw_ranks(ranking: Ranking, ax: Axes, title: str = "") -> dict[str, Any]:
    """Mean ranks, best on the left. A bar joins algorithms that do not differ significantly."""
    names = list(ranking.mean_ranks.index)
    # The bars follow from the critical difference itself, not from p-values that may round to 0.
    tied = pd.DataFrame([[0.001 if ranking.relation(a, b) else 0.999 for a in names] for b in names], names, names)
    ax.set_xlim(0.9, len(names) + 0.1)
    artists = scikit_posthocs.critical_difference_diagram(
        ranking.mean_ranks,
        tied,
        ax=ax,
        color_palette=palette(names),
        label_fmt_left="{label} {rank:.2f} ",
        label_fmt_right=" {rank:.2f} {label}",
        crossbar_props={"color": "black", "linewidth": 2.5, "marker": "|"},
        marker_props={"clip_on": False},
    )
    ax.spines["top"].set_visible(True)
    for label in artists["labels"]:
        label.set_color("black")
    ax.set_xticks(range(1, len(names) + 1, 1 + len(names) // 16))
    test = f"p {format_p(ranking.p_value, '= ')}, W = {ranking.kendall_w:.2f}, CD = {ranking.critical_difference:.2f}"
    ax.set_title(f"{title}\n{test}, {len(ranking.table)} blocks".strip())
    return artists


@styled()
def rank_figure(rankings: Mapping[str, Ranking], columns: int = 1) -> Figure:
    """One titled diagram per ranking, row by row."""
    rows, names = -(-len(rankings) // columns), [r.mean_ranks.index for r in rankings.values()]
    width = 3 + 0.17 * max(len(name) for index in names for name in index)
    figure, axes = grid(rows, columns, (width * columns, (1.1 + 0.18 * max(map(len, names))) * rows + 0.2))
    for ax, (title, ranking) in zip(axes.flat, rankings.items(), strict=False):
        draw_ranks(ranking, ax, title)
    for ax in axes.flat[len(rankings) :]:
        ax.remove()
    figure.set_layout_engine("constrained", hspace=0.12, wspace=0.04)
    figure.supxlabel("Mean rank, 1 = best. A bar joins algorithms with no significant difference.", fontsize=8)
    return figure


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


@styled()
def run_figure(scores: pd.DataFrame, last: np.ndarray, algorithm: str, problem: str) -> Figure:
    """One run: each metric over the changes, and the last population."""
    metrics, colour = [m for m in ("HV", "GD", "MS") if m in scores], palette([algorithm])[algorithm]
    figure, (axes,) = grid(1, len(metrics) + 1, (3.2 * (len(metrics) + 1), 3.1))
    for ax, metric in zip(axes, metrics, strict=False):
        for moment, dashes in (("first", "o:"), ("last", "s-")):
            rows = scores[scores.moment == moment]
            ax.plot(rows.change, rows[metric], dashes, color=colour, markersize=4, label=f"{moment} generation")
        ax.set_xticks(rows.change, rows.n_obj)
        ax.set(xlabel="objectives after each change", ylabel=metric)
    if last.shape[1] == 2:
        axes[-1].scatter(*last.T, s=6, color=colour)
        axes[-1].set(xlabel="f1", ylabel="f2", title="last population")
    else:
        axes[-1].plot([f"f{j + 1}" for j in range(last.shape[1])], last.T, color=colour, alpha=0.2, linewidth=0.6)
        axes[-1].set_title("last population")
    figure.suptitle(f"{algorithm} on {problem}")
    if metrics:
        legend_below(figure)
    return figure
