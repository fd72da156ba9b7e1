"""The figure of one run: `result.plot()`, and `ktdmoea run --plot`."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.algorithms.change import Solutions
from ktdmoea.style import grid, ink, legend_below, palette, styled


@styled()
def run_figure(scores: pd.DataFrame, last: Solutions, algorithm: str, problem: str) -> Figure:
    """Each metric over the changes, and the feasible members of the last population."""
    n_obj = len(last.names)
    metrics = [metric for metric in ("HV", "GD", "MS") if metric in scores]
    colour = palette([algorithm])[algorithm]
    F = last.feasible().F
    signs = np.ones(n_obj) if last.signs is None else last.signs
    names = [f"{name} (max)" if sign < 0 else name for name, sign in zip(last.names, signs, strict=True)]
    names = [fill(name, 36 if n_obj == 2 else 16, break_long_words=False) for name in names]
    longest = max(len(line) for name in names for line in name.splitlines())
    population_width = 3.6 if n_obj == 2 else max(3.6, max(0.7, 0.075 * longest) * n_obj)
    widths = [3.2] * len(metrics) + [population_width]
    figure, (axes,) = grid(1, len(widths), (sum(widths), 3.1), width_ratios=widths)
    for ax, metric in zip(axes, metrics, strict=False):
        for moment, dashes in (("first", "o:"), ("last", "s-")):
            rows = scores[scores.moment == moment]
            ax.plot(rows.change, rows[metric], dashes, color=colour, markersize=4, label=f"{moment} generation")
        ax.set_xticks(rows.change, rows.n_obj)
        ax.set(xlabel="objectives after each change", ylabel=metric)
    if n_obj == 2:
        axes[-1].scatter(*F.T, s=6, color=colour)
        axes[-1].set(xlabel=names[0], ylabel=names[1])
    elif len(F):
        _parallel_axes(axes[-1], F, names, colour)
    axes[-1].set_title("last population" if len(F) else "last population: none is feasible")
    figure.suptitle(fill(f"{algorithm} on {problem}", int(12 * sum(widths))))  # wrap=True would parse $
    if metrics:
        legend_below(figure)
    return figure


def _parallel_axes(ax: Any, F: np.ndarray, names: list[str], colour: str) -> None:
    """A line per solution. Units differ, so each objective has its own axis, with its least and largest value."""
    low, high = F.min(axis=0), F.max(axis=0)
    ax.plot(((F - low) / np.where(high > low, high - low, 1)).T, color=colour, alpha=0.25, linewidth=0.6)
    ax.vlines(range(len(names)), 0, 1, color=ink(), linewidth=0.6)
    ax.set_xticks(range(len(names)), names)
    for j in range(len(names)):
        digits = next((d for d in range(3, 12) if f"{low[j]:.{d}g}" != f"{high[j]:.{d}g}"), 3) + 1
        ax.text(j, -0.02, f"{low[j]:.{digits}g}", ha="center", va="top")
        ax.text(j, 1.02, f"{high[j]:.{digits}g}", ha="center", va="bottom")
    ax.set(xlim=(-0.4, len(names) - 0.6), ylim=(-0.1, 1.1), yticks=[], frame_on=False)
