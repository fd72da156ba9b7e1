"""Which findings survive which choices, in one picture."""

from textwrap import fill

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ktdmoea.style import grid, styled

from ..claims.rules import FAILS, HOLDS, OPEN, SHADES
from . import WIDTH

OUTCOMES = {
    1: ("KTDMOEA is ahead", SHADES[HOLDS]),
    0: ("no significant gap", SHADES[OPEN]),
    -1: ("behind", SHADES[FAILS]),
}
LABELS = -2.9  # where the rows' labels begin, in columns
GAP = 0.35  # between two findings, in rows


@styled()
def survival_grid(table: pd.DataFrame) -> Figure:
    """A `Lead` for each finding, sequence and choice. It is framed if its outcome is not that of the first column."""
    figure, ((ax,),) = grid(1, 1, (WIDTH - 0.15, 0.175 * len(table) + 1.7))
    y = 0.0
    for when, group in table.groupby(level=0, sort=False):
        ax.text(LABELS, y + 0.5, when, va="center", fontsize=8, fontweight="bold")
        y += 1.2
        for what, pair in group.groupby(level=1, sort=False):
            ax.text(LABELS, y + 1, fill(what, 25), va="center", fontsize=7)
            for (*_, sequence), row in pair.iterrows():
                _draw_row(ax, y, sequence, row)
                y += 1
            y += GAP
    ax.set_xticks([x + 0.5 for x in range(table.shape[1])], [fill(name, 9, break_long_words=False) for name in table])
    ax.set(xlim=(LABELS, table.shape[1]), ylim=(y, 0), yticks=[])
    ax.tick_params(length=0, labeltop=True, labelbottom=False, labelsize=7)
    ax.spines[:].set_visible(False)
    keys = [Patch(facecolor=shade, label=label) for label, shade in OUTCOMES.values()]
    keys.append(Patch(facecolor="white", edgecolor="black", label="the choice changes this"))
    figure.legend(handles=keys, loc="outside lower center", ncols=4, fontsize=7)
    return figure


def _draw_row(ax: Axes, y: float, sequence: str, row: pd.Series) -> None:
    ax.text(-0.06, y + 0.55, sequence, ha="right", va="center", fontsize=7, color="#555555")
    for x, lead in enumerate(row):
        if lead:
            frame = "black" if lead.relation != row.iloc[0].relation else "none"
            ax.add_patch(Rectangle((x + 0.04, y + 0.04), 0.92, 0.92, facecolor=OUTCOMES[lead.relation][1], ec=frame))
            weight = "bold" if lead.relation else "normal"  # so that colour is not the only sign
            ax.text(x + 0.5, y + 0.55, f"{lead.wins} / {lead.losses}", ha="center", va="center", size=7, weight=weight)
