"""Critical-difference diagrams."""

from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.ranking.statistics import Ranking, format_p
from ktdmoea.style import grid, palette, styled


def tied_groups(ranking: Ranking) -> list[tuple[int, int]]:
    """The first and last place of each longest run of algorithms in which none differs significantly."""
    names, groups = list(ranking.mean_ranks.index), [(0, 0)]
    for first, name in enumerate(names):
        last = max(place for place in range(first, len(names)) if not ranking.relation(name, names[place]))
        if last > max(first, groups[-1][1]):
            groups.append((first, last))
    return groups[1:]


@styled()
def draw_ranks(ranking: Ranking, ax: Axes, title: str = "") -> dict[str, Any]:
    """Mean ranks, best on the left. A bar joins algorithms that do not differ significantly."""
    ranks, k = ranking.mean_ranks, len(ranking.mean_ranks)
    groups, colours = tied_groups(ranking), palette(ranks.index)
    artists: dict[str, Any] = {"crossbars": [], "labels": []}
    ends: list[float] = []  # where the last bar on each level ends
    for first, last in groups:
        low, high = ranks.iloc[first], ranks.iloc[last]
        level = next((i for i, end in enumerate(ends) if end < low - 0.1), len(ends))
        ends[level : level + 1] = [high]
        bar = ax.plot([low, high], [-0.5 * (level + 1)] * 2, "k|-", linewidth=2.5, zorder=3)
        artists["crossbars"].append(bar)
    for place, (name, rank) in enumerate(ranks.items()):
        left = place < k / 2
        x, y = 0.9 if left else k + 0.1, -0.5 * len(ends) - 1 - (place if left else k - 1 - place)
        ax.plot([rank, rank, x], [0, y, y], color=colours[name], marker="o", markevery=[0], clip_on=False)
        text, side = (f"{name} {rank:.2f} ", "right") if left else (f" {rank:.2f} {name}", "left")
        artists["labels"].append(ax.text(x, y, text, ha=side, va="center"))
    ax.set(xlim=(0.9, k + 0.1), ylim=(-0.5 * len(ends) - (k + 1) // 2 - 0.4, 0), yticks=[])
    ax.set_xticks(range(1, k + 1, 1 + k // 16))
    ax.xaxis.set_ticks_position("top")
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set_visible(True)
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
