"""Mean ranks: the paper's diagrams, and how the ranks move from one version to the next."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ktdmoea.ranking.diagram import draw_ranks
from ktdmoea.ranking.statistics import Ranking
from ktdmoea.style import grid, legend_below, palette, styled

from ..supplement import extract
from . import WIDTH

MARKERS = {"NSGA-II": "^", "DNSGA-II": "v", "MOEA/D": "D", "MOEA/D-KF": "P"}  # these are drawn small
MARKERS_OF_LEADERS = {"DTAEA": "s", "KTDMOEAv1": "s", "KTDMOEA-1": "<", "KTDMOEA-4": ">"}
STEP = 0.11  # between the bars under one row


@styled()
def diagrams(rankings: Mapping[str, Ranking], columns: int = 3) -> Figure:
    """scikit-posthocs' critical-difference diagrams, side by side as in the paper."""
    columns = min(columns, len(rankings))
    rows = -(-len(rankings) // columns)
    lines = max((len(one.mean_ranks) + 1) // 2 + 0.6 * len(tied_groups(one)) for one in rankings.values())
    figure, axes = grid(rows, columns, (WIDTH if columns > 1 else 4.2, (0.65 + 0.15 * lines) * rows + 0.2))
    for letter, ax, (heading, ranking) in zip("abcdef", axes.flat, rankings.items(), strict=False):
        draw_ranks(ranking, ax, f"({letter}) {heading}" if len(rankings) > 1 else heading, brief=True)
        ax.set_ylim(-lines - 0.4, 0)
        ax.tick_params(labelsize=7)
    figure.set_layout_engine("constrained", wspace=0.08)
    figure.supxlabel("Mean rank, 1 = best. A black bar joins algorithms that do not differ significantly.", fontsize=7)
    return figure


@styled()
def movement(versions: Mapping[str, Mapping[str, Ranking]], figures: Mapping[str, str] | str | None) -> Figure:
    """An axis per panel, and a row per version under the authors' own. `versions` has each one's panels.

    The panels are the metrics of one of the paper's figures; or `figures` names the HV figure of each panel.
    Without `figures`, the authors have no row.
    """
    panels = next(iter(versions.values()))
    is_pair = all(len(ranking.mean_ranks) == 2 for ranking in panels.values())
    figure, (axes,) = grid(
        1, len(panels), (WIDTH, (0.7 + 0.4 * len(versions)) if is_pair else (1.3 + 0.5 * len(versions))), sharey=True
    )
    for ax, panel in zip(axes, panels, strict=True):
        rows, ranges = [own[panel] for own in versions.values()], {}
        if figures:
            source = (figures, panel) if isinstance(figures, str) else (figures[panel], "HV")
            rows.insert(0, extract.ranking(*source))
            ranges = extract.mean_ranks(*source)[["best", "worst"]].T.to_dict("list")
        _draw_movement(ax, rows, ranges)
        ax.set(title=panel, xlabel="mean rank, 1 = best")
    axes[0].set_yticks(range(len(rows)), ["authors' tables", *versions][-len(rows) :])
    axes[0].set_ylim(len(rows) - 0.4, -0.6)
    for label, look in (("no significant difference", "-"), ("range that rounding allows", ":")):
        axes[0].plot([], [], look, color="black", linewidth=2 if look == "-" else 1.2, label=label)
    legend_below(figure, 4 if len(panels) > 1 else 5, fontsize=7, columnspacing=1.2)
    return figure


def _draw_movement(ax: Axes, rows: list[Ranking], ranges: Mapping[str, list[float]]) -> None:
    names = list(rows[-1].table.columns[::-1])
    colours, leaders = palette(names), [name for name in names if name not in MARKERS]
    for name in names:
        marker = (MARKERS | MARKERS_OF_LEADERS).get(name, "o")
        size, width, order = (5, 1.5, 3) if name in leaders else (3.5, 0.6, 4)
        (line,) = ax.plot([row.mean_ranks[name] for row in rows], range(len(rows)), marker=marker, label=name)
        line.set(color=colours[name], linewidth=width, markersize=size, zorder=order - (marker == "s"))
    for place, name in enumerate(leaders):
        if ranges and ranges[name][1] - ranges[name][0] > 0.02 * len(names):  # a shorter one hides behind its marker
            ax.plot(ranges[name], [-0.2 - STEP * place] * 2, ":", color=colours[name], linewidth=1.5)
    for y, row in enumerate(rows):
        ax.axhline(y, color="#E4E4E4", linewidth=0.6, zorder=0)
        for level, group in enumerate(tied_groups(row)):
            height = y + 0.2 + STEP * (level % 4)
            ax.plot(group, [height] * 2, "s-", color="black", linewidth=2, markersize=1.2, zorder=5)
    ax.set(xticks=range(1, len(names) + 1), xlim=(1 - 0.04 * len(names), 1.04 * len(names)))
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)


def tied_groups(ranking: Ranking) -> list[tuple[float, float]]:
    """The best and worst mean rank of each largest group within which no two differ significantly."""
    ranks, groups = ranking.mean_ranks, [(0.0, 0.0)]
    for place, best in enumerate(ranks.index):
        others = [name for name in ranks.index[place + 1 :] if not ranking.relation(best, name)]
        if others and ranks[others[-1]] > groups[-1][1]:
            groups.append((ranks[best], ranks[others[-1]]))
    return groups[1:]
