"""The paper's rank diagrams beside the published ones, and all main verdicts in one picture."""

import dataclasses
from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ktdmoea.ranking.diagram import rank_figure
from ktdmoea.ranking.statistics import Ranking
from ktdmoea.style import grid, styled

from ..evidence.settings import STAND_INS, TITLES
from ..supplement import extract

SHADES = {"holds": "#92C5DE", "partly": "#FEE8A8", "not confirmed": "#E8E8E8", "does not hold": "#F4A582"}


@styled()
def beside_published(
    rankings: Mapping[tuple[str, str], Ranking], figures: Mapping[str, str] | str, title: str
) -> Figure:
    """A row per setting, under the authors' own row. `rankings` is keyed by setting and column.

    The columns are the metrics of one of the paper's figures; or `figures` names the HV figure of each column.
    """
    columns = list(dict.fromkeys(column for _, column in rankings))
    panels = {}
    for column in columns:
        source = (figures, column) if isinstance(figures, str) else (figures[column], "HV")
        panels[f"{TITLES['published']}: {column}"] = extract.ranking(*source)
    for (setting, column), ranking in rankings.items():
        names = STAND_INS[setting] if setting == "printed" else {}
        renamed = dataclasses.replace(ranking, mean_ranks=ranking.mean_ranks.rename(names))
        panels[f"{TITLES[setting]}: {column}"] = renamed
    return rank_figure(panels, max(len(columns), 2), title)


@styled()
def verdict_grid(verdicts: pd.DataFrame, notes: pd.DataFrame, title: str) -> Figure:
    """A row per claim and a column per source of evidence. Each cell has its verdict, and a note below it."""
    figure, ((ax,),) = grid(1, 1, (10.5, 0.52 * len(verdicts) + 1.5))
    places = [0, 1.1, 2.2, 3.2]  # the two readings stand together
    for x, column in zip(places, verdicts, strict=True):
        for y, (verdict, note) in enumerate(zip(verdicts[column], notes[column], strict=True)):
            shade = SHADES.get(verdict, "white")
            ax.add_patch(Rectangle((x - 0.49, y - 0.46), 0.98, 0.92, facecolor=shade, edgecolor="#DDDDDD"))
            ax.text(x, y - 0.15 if note else y, verdict, ha="center", va="center", fontsize=10, fontweight="bold")
            ax.text(x, y + 0.22, note, ha="center", va="center", fontsize=9)
    headings = ["The authors' tables,\nby our rules", "Our runs,\nmatched setting", "fitted reading", "printed reading"]
    ax.set_xticks(places, headings, fontsize=10)
    ax.text(2.7, -0.95, "Our runs, standard benchmarks", ha="center", fontsize=10)
    ax.set_yticks(range(len(verdicts)), verdicts.index, fontsize=10)
    ax.set(xlim=(-0.52, 3.72), ylim=(len(verdicts) - 0.5, -0.5))
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.spines[:].set_visible(False)
    figure.suptitle(title, fontsize=11)
    return figure
