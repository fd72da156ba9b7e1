"""Sieve's idea in a picture."""

import numpy as np
from matplotlib.figure import Figure

from ktdmoea.problems.table import get_problem
from ktdmoea.style import COLOURS, grid, styled

from ..evidence.experiments import Snapshot
from . import WIDTH


@styled()
def idea(shot: Snapshot) -> Figure:
    """A fall from three objectives to two: the lines of the first two variables, the polish, and the result."""
    figure, ((roles, search, result),) = grid(1, 3, (WIDTH, 2.7))
    problem, anchor, own = get_problem(shot.problem, shot.new.X.shape[1]), shot.trace["anchor"], COLOURS["Sieve"]

    def line(variable: int, count: int) -> tuple[np.ndarray, np.ndarray]:
        X = np.tile(anchor, (count, 1))
        X[:, variable] = np.linspace(problem.lower[variable], problem.upper[variable], count + 2)[1:-1]
        return X[:, variable], problem.evaluate(X, 2)

    for variable, colour in ((0, "#0072B2"), (1, "#D55E00")):
        role = "position" if variable in shot.trace["roles"].position else "distance"
        F = line(variable, 12)[1]
        roles.loglog(*F.T, "o", color=colour, markersize=3, label=f"x{variable + 1}: {role}")
    roles.plot(*problem.evaluate(anchor, 2).T, "k*", markersize=11, label="central solution")
    roles.set(title="Scan", xlabel="f1", ylabel="f2")

    values, F = line(1, 1999)
    search.semilogy(values, F.sum(axis=1), color="#D55E00", linewidth=1, label="along x2")
    search.axvline(shot.trace["polished"][1], color=own, linestyle="--", label="the value found")
    search.set(title="Polish", xlabel="x2", ylabel="f1 + f2")

    near = 2 * shot.front.max()
    shown = (near >= shot.old.F).all(axis=1)
    result.scatter(*shot.front.T, color="#CFCFCF", s=14, label="true front", rasterized=True)
    result.scatter(*shot.old.F[shown].T, color="black", s=14, label=f"old ({(~shown).sum()} further out)")
    result.scatter(*shot.new.F.T, color=own, s=2, label="after Sieve")
    result.set(title="Copy and select", xlabel="f1", ylabel="f2", xlim=(-0.05, near), ylim=(-0.05, near))
    for axis in (roles.xaxis, roles.yaxis, search.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    for ax in (roles, search, result):
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.27), fontsize=7)
    return figure
