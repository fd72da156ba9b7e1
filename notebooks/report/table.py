"""Tables for people: fixed decimals, and the best value of each row or column in bold."""

import re
from html import escape
from typing import Any

import numpy as np
import pandas as pd


class Table(pd.DataFrame):
    """A DataFrame that a notebook shows as `readable` laid it out. What is derived from it is a plain one."""

    _metadata = ["html"]
    html: str

    def _repr_html_(self) -> str:
        return self.html


def readable(
    data: pd.DataFrame, decimals: Any = 3, best: str | None = None, *, axis: int = 1,
    marks: pd.DataFrame | None = None, caption: str = "", shades: pd.DataFrame | None = None,
) -> Table:  # fmt: skip
    """`best` is "max" or "min", within each row (axis 1) or column (axis 0). `marks` go after the values.

    `decimals` is one number, or an array that broadcasts to the table's shape. `shades` has cells' colours.
    """
    places, cells = np.broadcast_to(decimals, data.shape), data.astype(object)
    top = getattr(data, best)(axis=axis).to_numpy() if best else None
    for (row, column), value in np.ndenumerate(cells.to_numpy()):
        text = _text(value, places[row, column])
        if top is not None and text and text == _text(top[row if axis else column], places[row, column]):
            text = f"<b>{text}</b>"
        if shades is not None and isinstance(shade := shades.get(data.columns[column], {}).get(data.index[row]), str):
            text = f"<!--{shade}-->{text}"
        cells.iloc[row, column] = text if marks is None else f"{text}&nbsp;{marks.iloc[row, column]}"
    table = Table(data)
    with pd.option_context("display.max_colwidth", None):
        cells = cells.rename(index=_label, columns=_label).rename_axis(index={"tau": "τ"}, columns={"tau": "τ"})
        table.html = cells.to_html(escape=False, border=0, justify="left")
    table.html = re.sub(r"<td><!--(#\w+)-->", r'<td style="background-color: \1; color: black">', table.html)
    if caption:
        table.html = table.html.replace(">", f'>\n  <caption style="text-align: left">{escape(caption)}</caption>', 1)
    return table


def beside(new: pd.DataFrame, stored: pd.DataFrame, caption: str) -> Table:
    """The scores of a run that was just made, and the stored rows of that run at one moment."""
    both = {"made here": new.merge(stored[["change", "moment"]]), "stored": stored}
    table = pd.concat({name: rows.set_index("change")[["HV", "GD", "MS"]].T for name, rows in both.items()})
    is_equal = table.loc["made here"].equals(table.loc["stored"])
    verdict = "All three metrics are equal." if is_equal else "They differ, as after an edit or on another platform."
    return readable(table.xs("HV", level=1), 4, caption=f"{caption} {verdict}")


def _text(value: Any, decimals: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, float | np.floating):
        return f"{round(float(value), int(decimals)) + 0.0:.{decimals}f}".replace("-", "−")
    return escape(str(value))


def _label(label: Any) -> str:
    return escape(str(label))
