"""A sheet of an Excel workbook as tab-separated text."""

import csv
import io
import re
import shlex
from pathlib import Path

import openpyxl

from ktdmoea.checks import choose, fold


def read_sheet(path: Path, sheet: str | None, metric: str | None) -> tuple[str, str]:
    """The text and the title of the sheet that is named, or is named after the metric, or is the only one in use."""
    try:
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=True)
    except Exception:  # a damaged archive fails in many ways
        raise ValueError("not a text file, and not a readable .xlsx workbook; save it as one of those") from None
    used = [page.title for page in book.worksheets if any(cell is not None for row in page.values for cell in row)]
    titles = [choose("sheet", sheet, used)] if sheet else [t for t in used if fold(t) == fold(metric or "?")] or used
    if len(titles) != 1:
        options = " or ".join(f"--sheet {shlex.quote(title)}" for title in titles)
        raise ValueError(f"the workbook has several sheets; pass {options}" if titles else "the workbook is empty")
    csv.writer(text := io.StringIO(), delimiter="\t").writerows(map(_text, row) for row in book[titles[0]].values)
    return text.getvalue(), titles[0]


def _text(cell: object) -> object:
    """The number 1.234 as 1234e-3, so that a decimal comma in a text cell cannot turn its point into a separator."""
    return re.sub(r"^(-?[1-9]\d{0,2})\.(\d{3})$", r"\1\2e-3", str(cell)) if isinstance(cell, float) else cell
