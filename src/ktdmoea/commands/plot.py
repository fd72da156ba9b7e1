"""The figure of `ktdmoea run --plot`."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.style import grid, legend_below, palette, styled


@styled()
def run_figure(scores: pd.DataFrame, last: np.ndarray, algorithm: str, problem: str) -> Figure:
    """One run: each metric over the changes, and the last population."""
    metrics, colour = [m for m in ("HV", "GD", "MS") if m in scores], palette([algorithm])[algorithm]
    figure, (axes,) = grid(1, len(metrics) + 1, (3.2 * (len(metrics) + 1), 3.1))
    for ax, metric in zip(axes, metrics, strict=False):
        for moment, dashes in (("first", "o:"), ("last", "s-")):
            rows = scores[scores.moment == moment]
            ax.plot(rows.change, rows[metric], dashes, color=colour, markersize=4, label=f"{moment} generation")
        ax.set_xticks(rows.change, rows.n_obj)
        ax.set(xlabel="objectives after each change", ylabel=metric)
    if last.shape[1] == 2:
        axes[-1].scatter(*last.T, s=6, color=colour)
        axes[-1].set(xlabel="f1", ylabel="f2", title="last population")
    else:
        axes[-1].plot([f"f{j + 1}" for j in range(last.shape[1])], last.T, color=colour, alpha=0.2, linewidth=0.6)
        axes[-1].set_title("last population")
    figure.suptitle(f"{algorithm} on {problem}")
    if metrics:
        legend_below(figure)
    return figure
