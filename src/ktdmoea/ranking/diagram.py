"""Critical-difference diagrams."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.ranking.statistics import Ranking, format_p
from ktdmoea.style import grid, palette, styled


@styled()
def draw_ranks(ranking: Ranking, ax: Axes, title: str = "") -> dict[str, Any]:
    """Mean ranks, best on the left. A bar joins algorithms that do not differ significantly."""
    import scikit_posthocs  # slow to import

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
def rank_figure(rankings: Mapping[str, Ranking], columns: int = 1, title: str = "") -> Figure:
    """One titled diagram per ranking, row by row."""
    rows, names = -(-len(rankings) // columns), [r.mean_ranks.index for r in rankings.values()]
    width = 3 + 0.17 * max(len(name) for index in names for name in index)
    figure, axes = grid(
        rows, columns, (width * columns, (1.1 + 0.18 * max(map(len, names))) * rows + 0.2 + 0.4 * bool(title))
    )
    for ax, (heading, ranking) in zip(axes.flat, rankings.items(), strict=False):
        draw_ranks(ranking, ax, heading)
    for ax in axes.flat[len(rankings) :]:
        ax.remove()
    figure.set_layout_engine("constrained", hspace=0.12, wspace=0.04)
    if title:
        figure.suptitle(title, fontsize=11)
    figure.supxlabel("Mean rank, 1 = best. A bar joins algorithms with no significant difference.", fontsize=8)
    return figure
