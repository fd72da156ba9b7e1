"""Critical-difference diagrams, drawn by scikit-posthocs."""

from collections.abc import Mapping
from typing import Any, Protocol

import pandas as pd
import scikit_posthocs
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.style import grid, ink, palette, styled


class Ranks(Protocol):
    """What a diagram shows of a `Ranking`."""

    @property
    def mean_ranks(self) -> pd.Series: ...
    @property
    def test(self) -> str: ...
    def relation(self, a: str, b: str) -> int: ...


@styled()
def draw_ranks(ranking: Ranks, ax: Axes, title: str = "", *, brief: bool = False) -> dict[str, Any]:
    """Mean ranks, best on the left. A bar joins those that do not differ. `brief` leaves out the numbers."""
    ranks, k = ranking.mean_ranks, len(ranking.mean_ranks)
    # In place of p-values, 1 where `relation` sees no difference, so that the bars heed Friedman's test too.
    tied = [[1.0 - abs(ranking.relation(a, b)) for b in ranks.index] for a in ranks.index]
    artists = scikit_posthocs.critical_difference_diagram(
        ranks,
        pd.DataFrame(tied, ranks.index, ranks.index),
        ax=ax,
        color_palette=palette(ranks.index),
        label_fmt_left="{label} " if brief else "{label} {rank:.2f} ",
        label_fmt_right=" {label}" if brief else " {rank:.2f} {label}",
        crossbar_props={"color": ink(), "marker": "s", "markersize": 2.6, "linewidth": 2.6, "solid_capstyle": "butt"},
        marker_props={"s": 14, "clip_on": False},
        elbow_props={"linewidth": 1},
    )
    bars = [bar for (bar,) in artists["crossbars"]]
    for place, bar in enumerate(bars, 1):  # each on a level of its own, or two that nearly touch would look like one
        bar.set_ydata([-0.6 * place] * len(bar.get_xdata()))
    left = (k + 1) // 2
    edges = (ranks.min() - 0.03 * k, ranks.max() + 0.03 * k) if brief else (0.9, k + 0.1)  # where the names begin
    for place, (label, elbow) in enumerate(zip(artists["labels"], artists["elbows"], strict=True)):
        edge = edges[place >= left]
        height = -0.6 * len(bars) - 1 - place % left
        label.set(position=(edge, height), color=ink(), fontsize=7 if brief else 8)
        elbow.set(data=([edge, *elbow.get_xdata()[1:]], [height, height, 0]), clip_on=False)
    ax.spines["top"].set_visible(True)
    ax.set(xlim=(0.9, k + 0.1), ylim=(-0.6 * len(bars) - left - 0.4, 0), xticks=range(1, k + 1, 1 + k // 16))
    ax.set_title(title if brief else f"{title}\n{ranking.test}".strip())
    return artists


@styled()
def rank_figure(rankings: Mapping[str, Ranks], columns: int = 1, title: str = "") -> Figure:
    """One titled diagram per ranking, row by row."""
    rows, names = -(-len(rankings) // columns), [r.mean_ranks.index for r in rankings.values()]
    width = 2.5 + 0.15 * max(len(name) for index in names for name in index)
    height = (1.1 + 0.18 * max(map(len, names))) * rows + 0.2 + 0.4 * bool(title)
    figure, axes = grid(rows, columns, (max(width * columns, 4.6), height))  # wide enough for the line at its foot
    for ax, (heading, ranking) in zip(axes.flat, rankings.items(), strict=False):
        draw_ranks(ranking, ax, heading)
    for ax in axes.flat[len(rankings) :]:
        ax.remove()
    figure.set_layout_engine("constrained", hspace=0.12, wspace=0.04)
    if title:
        figure.suptitle(title, fontsize=11)
    figure.supxlabel("Mean rank, 1 = best. A bar joins algorithms with no significant difference.", fontsize=8)
    return figure
