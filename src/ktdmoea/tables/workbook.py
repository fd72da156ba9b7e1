"""A sheet of an Excel workbook as tab-separated text."""

import csv
import io
import re
import shlex

import openpyxl

from ktdmoea.checks import choose, fold
from ktdmoea.tables.cells import is_score


def read_sheet(content: bytes, sheet: str | None, metric: str | None) -> tuple[str, str]:
    """The text and the title of the sheet that is named; else of the visible one named after the metric, or in use."""
    try:
        book, as_typed = (openpyxl.load_workbook(io.BytesIO(content), data_only=values) for values in (True, False))
    except Exception:  # a damaged archive fails in many ways
        raise ValueError("not a text file, and not a readable .xlsx workbook; save it as one of those") from None
    used = [page.title for page in book.worksheets if any(cell is not None for row in page.values for cell in row)]
    shown = [title for title in used if book[title].sheet_state == "visible"]
    titles = [choose("sheet", sheet, used)] if sheet else [t for t in shown if fold(t) == fold(metric or "?")] or shown
    if len(titles) != 1:
        options = " or ".join(f"--sheet {shlex.quote(title)}" for title in titles)
        raise ValueError(f"the workbook has several sheets; pass {options}" if titles else "no visible sheet is in use")
    page = book[titles[0]]
    formulas = [cell.coordinate for row in as_typed[page.title].rows for cell in row if cell.data_type == "f"]
    if formulas and not any(page[place].value for place in formulas):  # libraries store nothing for them, or 0
        raise ValueError(
            f"the formula in {formulas[0]} has no value; open the file in a spreadsheet, and save it as CSV"
        )
    rows = [list(row) for row in page.values]
    for merged in page.merged_cells.ranges:
        top = rows[merged.min_row - 1]
        # The header is read as it is. So is the first column, where a blank shows that a row has no label of its own.
        if merged.min_col > page.min_column and any(is_score(str(cell)) for cell in top):
            for row in rows[merged.min_row : merged.max_row]:
                row[merged.min_col - 1] = top[merged.min_col - 1]
    csv.writer(text := io.StringIO(), delimiter="\t").writerows(map(_text, row) for row in rows)
    return text.getvalue(), page.title


def _text(cell: object) -> object:
    """The number 1.234 as 1234e-3, so that a decimal comma in a text cell cannot turn its point into a separator."""
    return re.sub(r"^(-?[1-9]\d{0,2})\.(\d{3})$", r"\1\2e-3", str(cell)) if isinstance(cell, float) else cell
