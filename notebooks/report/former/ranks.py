"""The former grid of rank diagrams."""

import dataclasses
from collections.abc import Mapping

from matplotlib.figure import Figure

from ktdmoea.ranking.diagram import rank_figure
from ktdmoea.ranking.statistics import Ranking
from ktdmoea.style import styled

from ..evidence.settings import STAND_INS
from ..figures.verdicts import verdict_grid
from ..supplement import extract

__all__ = ["beside_published", "verdict_grid"]

TITLES = {
    "published": "The authors' tables",
    "matched": "Matched setting",
    "fitted": "Standard benchmarks, fitted reading",
    "printed": "Standard benchmarks, printed reading",
}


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
