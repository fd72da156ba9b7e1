"""What transfer does to each optimiser, problem by problem."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ktdmoea.style import grid, styled

from . import WIDTH

NAMES = {"HV": "hypervolume (HV)", "GD": "convergence (GD)", "MS": "spread (MS)"}
COLOURS = {"ahead": "#2166AC", "behind": "#B2182B", "level": "#C8C8C8"}
LEGEND = {"ahead": "significantly better with transfer", "behind": "significantly worse", "level": "not significant"}


@styled()
def wins_and_losses(leads: pd.DataFrame) -> Figure:
    """A panel per metric, and a bar for the `Lead` of each optimiser, sequence and kind of change."""
    figure, axes = grid(2, leads.shape[1], (WIDTH, 3.5), sharex=True, sharey="row")
    for row, (optimiser, own) in zip(axes, leads.groupby("optimiser", sort=False), strict=True):
        for ax, metric in zip(row, own, strict=True):
            for y, lead in enumerate(own[metric]):
                for side, count in ((1, lead.wins), (-1, lead.losses)):
                    colour = COLOURS[lead.outcome if lead.relation == side else "level"]
                    ax.bar_label(ax.barh(y, side * count, 0.7, color=colour), [count], padding=2, fontsize=7)
            ax.axvline(0, color="black", linewidth=0.7)
            ax.set(xlim=(-16, 16), xticks=[])
            ax.tick_params(length=0)
            ax.spines[:].set_visible(False)
        row[0].set_yticks(range(len(own)), [f"{sequence}, {after}s" for _, sequence, after in own.index])
        row[0].invert_yaxis()
        row[0].set_ylabel(f"in {optimiser}", fontweight="bold")
    for top, bottom, metric in zip(*axes, leads, strict=True):
        top.set_title(NAMES[metric])
        bottom.set_xlabel("problems lost | problems won", fontsize=7)
    keys = [Patch(color=COLOURS[outcome], label=label) for outcome, label in LEGEND.items()]
    figure.legend(handles=keys, loc="outside lower center", ncols=3)
    return figure
