"""The main verdicts in one picture."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ktdmoea.style import grid, styled

from ..claims.rules import SHADES
from . import WIDTH


@styled()
def verdict_grid(verdicts: pd.DataFrame, notes: pd.DataFrame, title: str = "") -> Figure:
    """A row per claim and a column per source of evidence. Each cell has its verdict, and a note below it."""
    figure, ((ax,),) = grid(1, 1, (WIDTH, 0.31 * len(verdicts) + 0.5))
    places = [0, 1.1, 2.1, 3.1]  # our runs stand together
    for x, column in zip(places, verdicts, strict=True):
        for y, (verdict, note) in enumerate(zip(verdicts[column], notes[column], strict=True)):
            shade = SHADES.get(verdict.rstrip(" *"), "white")
            ax.add_patch(Rectangle((x - 0.48, y - 0.46), 0.96, 0.92, facecolor=shade, edgecolor="#DDDDDD"))
            ax.text(x, y - 0.17 if note else y, verdict, ha="center", va="center", fontsize=7, fontweight="bold")
            ax.text(x, y + 0.23, note, ha="center", va="center", fontsize=7)
    ax.set_xticks(places, ["The authors'\ntables", *(f"Our runs,\n{setting}" for setting in verdicts.columns[1:])])
    ax.set_yticks(range(len(verdicts)), verdicts.index)
    ax.set(xlim=(-0.52, 3.62), ylim=(len(verdicts) - 0.5, -0.5))
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.spines[:].set_visible(False)
    figure.suptitle(title)
    return figure
