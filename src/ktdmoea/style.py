"""One look for all figures, and one colour-blind-safe colour per algorithm (Okabe and Ito; Tol)."""

import io
from collections.abc import Iterable
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.pyplot as plt
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.text import Text

from ktdmoea.output import whole_file

COLOURS = {
    "KTDMOEA": "#D55E00",
    "KTDMOEA-printed": "#6A3D9A",
    "DTAEA": "#0072B2",
    "NSGA-II": "#009E73",
    "DNSGA-II": "#56B4E9",
    "MOEA/D": "#CC79A7",
    "MOEA/D-KF": "#8C7A2B",
    "DTAEAv1": "#332288",
    "KTDMOEAv1": "#999933",
    "KTDMOEA-1": "#882255",
    "KTDMOEA-4": "#663300",
    "LEC": "#CC6677",
    "Sieve": "#117733",
    "Sieve-HV": "#E69F00",
    "KTDMOEA-HV": "#AA4499",
    "HV-keep": "#44AA99",
    "Restart": "#777777",
}
COLOURS |= {  # a variant keeps its colour in both versions, which never share a panel
    "DTAEAv1-printed": COLOURS["DTAEAv1"],
    "KTDMOEA-printed-1": COLOURS["KTDMOEA-1"],
    "KTDMOEA-printed-4": COLOURS["KTDMOEA-4"],
}
_SPARE = ["#332288", "#117733", "#882255", "#44AA99", "#999933", "#CC6677", "#AA4499"]
STYLE: Any = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "figure.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "text.parse_math": False,  # a $ in a name is text
}


class Plot(Figure):
    """A figure that a notebook shows once, and that is saved without the Type 3 fonts that publishers reject."""

    def savefig(self, fname: Any, **options: Any) -> None:
        fonts: Any = {"pdf.fonttype": 42, "ps.fonttype": 42}
        with matplotlib.rc_context({} if isinstance(fname, PdfPages) else fonts):  # that embeds its fonts only later
            super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        """For a notebook whose backend shows no figures."""
        self.savefig(file := io.BytesIO(), format="png", dpi=110)
        return file.getvalue()

    def _repr_mimebundle_(self, **options: Any) -> None:
        """A notebook is about to show it. Close it when the cell ends, before the inline backend shows it again."""
        if self.canvas.manager and "inline" in matplotlib.get_backend():
            from IPython import get_ipython

            shell = get_ipython()
            if shell is None:
                return
            after_cell = shell.events.callbacks["post_execute"]

            def close() -> None:
                after_cell.remove(close)
                plt.close(self)

            after_cell.insert(0, close)


def to_pyplot(figure: Figure) -> Figure:
    """Make a finished figure from `grid` pyplot's current one.

    Call it outside `styled()`, which would undo the settings that a notebook's backend makes on its first use.
    """
    with styled():
        for text in figure.findobj(Text):  # the rest may get formulas later, as the ticks of a log scale do
            text.set_parse_math("$" not in text.get_text())
    return plt.figure(FigureClass=lambda **_: figure)  # type: ignore[arg-type]  # before matplotlib 3.11, the only way


def styled() -> Any:
    """Use as `@styled()` on a function that draws."""
    return matplotlib.rc_context(STYLE)


def ink() -> Any:
    """The colour of text, which shows on the background of a dark style too."""
    return matplotlib.rcParams["text.color"]


def palette(names: Iterable[str]) -> dict[str, str]:
    spare = cycle(_SPARE)
    return {name: COLOURS.get(name) or next(spare) for name in sorted(names)}


def grid(rows: int, columns: int, size: tuple[float, float], **options: Any) -> tuple[Figure, Any]:
    """A figure and its two-dimensional array of axes, without pyplot's global state."""
    figure = Plot(figsize=size, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def legend_below(figure: Figure, columns: int = 7, **options: Any) -> None:
    """One legend for all panels."""
    entries = {
        label: handle for ax in figure.axes for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=min(columns, len(entries)), **options)


@styled()
def save(figure: Figure, *paths: Path) -> None:
    """Write a figure to each path, without a date, so that the same figure gives the same file."""
    if engine := figure.get_layout_engine():  # lay it out once, and not twice for each file
        engine.execute(figure)
        figure.set_layout_engine(None)
    box = figure.get_tightbbox().padded(0.1)  # type: ignore[union-attr]
    for path in paths:
        metadata = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}.get(path.suffix.lower())
        with whole_file(path) as draft:
            figure.savefig(draft, dpi=200, metadata=metadata, bbox_inches=box)
