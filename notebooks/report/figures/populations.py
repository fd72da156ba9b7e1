"""Populations over their true fronts, and in decision space (Figs. 1 to 4, 7 and 8)."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ktdmoea.jit import Array
from ktdmoea.style import COLOURS, grid, legend_below, styled

from ..evidence.experiments import Snapshot
from . import WIDTH

VERSION = {"KTDMOEA": "fitted", "KTDMOEA-printed": "printed"}
OLD = {"color": "#000000", "s": 2.5, "marker": "o"}
DETECTIVE = {"color": "#009E73", "s": 9, "marker": "^"}
EXTREME = {"color": "#F0E442", "s": 90, "marker": "*", "edgecolors": "black", "linewidths": 0.7}
DIVERSITY = {"color": "#56B4E9", "s": 6, "marker": "^"}


def _own(algorithm: str) -> dict[str, Any]:
    return {"color": COLOURS[algorithm], "s": 5, "marker": "o"}


def _panels(rows: int, columns: int, n_obj: int) -> tuple[Figure, Any]:
    if n_obj == 2:
        return grid(rows, columns, (WIDTH, 1.9 * rows + 0.3))
    three = {"projection": "3d", "computed_zorder": False}
    return grid(rows, columns, (WIDTH - 0.3, 2.1 * rows + 0.3), subplot_kw=three)  # their labels stick out


def _draw(ax: Any, title: str, sets: Mapping[str, tuple[Array, dict[str, Any]]], letter: str = "f") -> None:
    for label, (points, look) in sets.items():
        ax.scatter(
            *points.T,
            label=label,
            **{"linewidths": 0} | look | ({"depthshade": False} if ax.name == "3d" else {}),
        )
    ax.set(title=title, xlabel=f"{letter}1", ylabel=f"{letter}2")
    if ax.name == "3d":
        ax.set_zlabel(f"{letter}3")
        ax.view_init(24, 42)
        ax.set_box_aspect(None, zoom=0.9)
        ax.locator_params(nbins=2)
        ax.tick_params(pad=-3, labelsize=7)
        for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
            axis.set_pane_color("white")
            axis.labelpad = -5
        ax.zaxis.labelpad = -11  # or it lands on the panel to the left


def _front(shot: Snapshot) -> dict[str, tuple[Array, dict[str, Any]]]:
    return {"true front": (shot.front, {"color": "#CFCFCF", "s": 5, "rasterized": True})}


@styled()
def archives(shots: Sequence[Snapshot]) -> Figure:
    """Figs. 1 and 2: DTAEA's archives straight after a change.

    After a fall DA holds most of the old CA, so it gets a panel of its own.
    """
    rises, n_obj = "kept" not in shots[0].trace, shots[0].front.shape[1]
    figure, axes = _panels(1 if rises else 2, len(shots), n_obj)
    for column, shot in zip(axes.T, shots, strict=True):
        da, ca = {"DA": (shot.trace["DA"].F, DIVERSITY)}, (shot.new.F, _own("DTAEA"))
        if rises:
            _draw(column[0], shot.problem, _front(shot) | da | {"CA, old and new": ca})
        else:
            column[1].sharex(column[0])
            column[1].sharey(column[0])
            _draw(column[0], f"{shot.problem}: CA", _front(shot) | {"old CA": (shot.old.F, OLD), "new CA": ca})
            _draw(column[1], f"{shot.problem}: DA", _front(shot) | da)
    legend_below(figure, markerscale=1.8)
    return figure


@styled()
def transfers(shots: Mapping[str, Sequence[Snapshot]]) -> Figure:
    """Figs. 7 and 8: a row per algorithm, a column per problem."""
    first = next(iter(shots.values()))
    figure, axes = _panels(len(shots), len(first), first[0].front.shape[1])
    for row, (algorithm, line) in zip(axes, shots.items(), strict=True):
        for ax, shot in zip(row, line, strict=True):
            sets = _front(shot) | {"old population": (shot.old.F, OLD)}
            sets[f"transferred, {VERSION.get(algorithm, algorithm)}"] = shot.new.F, _own(algorithm)
            title = f"{shot.problem}, {VERSION.get(algorithm, algorithm)}"
            if "detective" in shot.trace:
                sets["old population"] = sets.pop("old population")  # on top
                sets["detective population"] = shot.trace["detective"].F, DETECTIVE
                sets["extreme point"] = shot.trace["extreme"].F, EXTREME
                title += f"\ndirections found: {len(shot.trace['directions'])}"
            _draw(ax, title, sets)
    legend_below(figure, 3 if ax.name == "3d" else 4, markerscale=1.4)
    return figure


@styled()
def first_generations(shots: Mapping[str, Snapshot]) -> Figure:
    """Each algorithm's population straight after the same change."""
    figure, axes = _panels(1, len(shots), 3)
    for ax, (algorithm, shot) in zip(axes.flat, shots.items(), strict=True):
        scores = shot.scores(shot.new.F)
        name = f"KTDMOEA, {VERSION[algorithm]}" if algorithm in VERSION else algorithm
        title = f"{name}\nhypervolume {scores['HV']:.2f}"
        _draw(ax, title, _front(shot) | {algorithm: (shot.new.F, _own(algorithm) | {"s": 7})})
    return figure


@styled()
def pareto_sets(populations: Mapping[str, Array]) -> Figure:
    """The first three variables of converged populations."""
    figure, axes = _panels(1, len(populations), 3)
    for ax, (title, X) in zip(axes.flat, populations.items(), strict=True):
        _draw(ax, title, {title: (X[:, :3], _own("KTDMOEA"))}, letter="x")
        ax.set(xlim=(0, 1), ylim=(0, 1), zlim=(0, 1), xticks=[0, 1], yticks=[0, 1], zticks=[0, 1])
    return figure


@styled()
def decision_space(rise: Snapshot, fall: Snapshot) -> Figure:
    """Fig. 4, from real runs, in the plane of the first two variables."""
    figure, ((left, right),) = grid(1, 2, (WIDTH, 3.4))
    for ax, title, shot in ((left, "(a) Expansion, 2→3", rise), (right, "(b) Contraction, 3→2", fall)):
        sets = {"old population": (shot.old.X, OLD), "transferred": (shot.new.X, _own("KTDMOEA"))}
        if shot is rise:
            sets["detective population"] = shot.trace["detective"].X, DETECTIVE
        else:
            sets["still non-dominated"] = shot.trace["kept"].X, {"color": "#0072B2", "s": 14, "marker": "s"}
            sets["stretched to a bound"] = shot.trace["spread"], {"color": "#CC79A7", "s": 80, "marker": "D"}
        sets["extreme point"] = shot.trace["extreme"].X, EXTREME
        _draw(ax, title, {label: (X[:, :2], look) for label, (X, look) in sets.items()}, letter="x")
        ax.set(xlim=(-0.05, 1.05), ylim=(-0.05, 1.05))
    for base in rise.trace.get("bases", np.empty((0, 2)))[:5]:
        for direction in rise.trace["directions"]:
            left.annotate(
                "",
                base[:2] + 0.25 * direction[:2],
                base[:2],
                arrowprops={"arrowstyle": "-|>", "color": "black"},
            )
    legend_below(figure, 3, markerscale=1.2)
    return figure


@styled()
def flow_chart() -> Figure:
    """Fig. 3: the flow of Algorithm 4."""
    figure, ((ax,),) = grid(1, 1, (WIDTH, 2.3))
    steps = {
        "start": (0.0, 1, "Random\npopulation", "white"),
        "ask": (1.3, 1, "Has m\nchanged?", "#EEEEEE"),
        "expand": (3.1, 2, "Find directions (Alg. 2),\nexpand the Pareto set (Alg. 1)", "#F7DCC6"),
        "evolve": (3.1, 1, "Mate at random, SBX,\nmutation, CA update", "white"),
        "contract": (3.1, 0, "Contract the\nPareto set (Alg. 3)", "#F7DCC6"),
        "stop": (4.8, 1, "Stop?", "#EEEEEE"),
        "end": (5.9, 1, "Return the\npopulation", "white"),
    }
    boxes = {
        name: ax.text(x, y, text, ha="center", va="center", bbox={"boxstyle": "round,pad=0.6", "facecolor": colour})
        for name, (x, y, text, colour) in steps.items()
    }
    links = [
        ("start", "ask", ""),
        ("ask", "expand", "rises"),
        ("ask", "evolve", "no"),
        ("ask", "contract", "falls"),
    ]
    links += [(name, "stop", "") for name in ("expand", "evolve", "contract")] + [("stop", "end", "yes")]
    for a, b, label in links:
        (x0, y0, *_), (x1, y1, *_) = steps[a], steps[b]
        arrow = {
            "arrowstyle": "-|>",
            "color": "black",
            "patchA": boxes[a].get_bbox_patch(),
            "patchB": boxes[b].get_bbox_patch(),
        }
        ax.annotate("", (x1, y1), (x0, y0), arrowprops=arrow)
        ax.text(
            x0 + 0.4 * (x1 - x0),
            y0 + 0.4 * (y1 - y0) + (0.07 if y1 >= y0 else -0.2),
            label,
            ha="right" if y1 != y0 else "center",
        )
    ax.plot([4.8, 4.8, 1.3], [1, -0.6, -0.6], color="black", linewidth=1, zorder=0)
    ax.annotate(
        "",
        (1.3, 1),
        (1.3, -0.6),
        arrowprops=arrow | {"patchA": None, "shrinkA": 0, "patchB": boxes["ask"].get_bbox_patch()},
    )
    ax.text(4.87, 0.3, "no")
    ax.set(xlim=(-0.5, 6.4), ylim=(-0.7, 2.4))
    ax.axis("off")
    return figure
