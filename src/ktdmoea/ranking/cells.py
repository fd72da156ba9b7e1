"""The cells and numbers of a CSV file, as people and spreadsheets save it."""

import csv
import io
import math
import re
from collections import Counter

import pandas as pd

from ktdmoea.checks import fold

_NUMBER = re.compile(r"[-+]?(?=[.,]?\d)[\d.,' ]*(e[-+]?\d+)?%?", re.IGNORECASE)
# What tables put after a mean: a spread in brackets or after ±, and a mark of significance.
_TRAILER = re.compile(
    r"(?<=[\d%])\s*(?:(?:±|\+/?-)\s*[\d.,]+(?:e[-+]?\d+)?%?|[(\[][-+±\d.,;e% ]+[)\]]){0,2}\s*[-+=≈~*†‡↑↓]*$", re.I
)
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:[{mark}' ]\d{{3}})+"
_OTHER_FORMATS = {
    "LaTeX": r"\\documentclass|\\begin\{(tabular|longtable)",
    "HTML": r"<table",
    "JSON": r'\A[\s\[]*\{\s*"',
}


def read_cells(text: str) -> pd.DataFrame:
    """The table as trimmed text, indexed by line number. Titles, comments and blank rows are left out."""
    if other := next((name for name, sign in _OTHER_FORMATS.items() if re.search(sign, text)), None):
        raise ValueError(f"this is {other}; save the table as CSV or .xlsx")
    rows = max((_rows(text, delimiter) for delimiter in _delimiters(text)), key=_regularity)
    table = {line: row for line, row in rows.items() if sum(map(bool, row)) > 1}
    if len(table) < 2:
        raise ValueError("found no table; it needs a header and rows of at least two columns")
    width = Counter(map(len, table.values())).most_common(1)[0][0]
    start = next(
        (line for line, row in table.items() if len(row) >= width - 1 and all(row[1:]) and _heads(row, width)),
        min(table),
    )
    header = rows[start]
    if all(map(is_score, header[1:])) and any("." in name for name in header):
        raise ValueError(f"line {start} holds numbers; add a header above it, with a name for every column")
    if len(header) == width - 1 and not any(is_number(row[0]) for row in table.values()):  # as R writes row names
        header = ["", *header]
    last, body = max(table), {}
    for line, row in rows.items():
        note = line > last and len(row) == 1 and " " in row[0]
        if line > start and not note and list(map(fold, row)) != list(map(fold, header)):
            if len(row) > len(header):
                raise ValueError(
                    f"line {line} has {len(row)} cells, but the header on line {start} has {len(header)}; "
                    "put quotes around cells that hold the separator"
                )
            body[line] = row + [""] * (len(header) - len(row))
    cells = pd.DataFrame.from_dict(body, orient="index", columns=header).rename_axis("line")
    cells = cells.loc[:, [bool(name) or any(cells.iloc[:, i]) for i, name in enumerate(header)]]
    for name, times in Counter(name.casefold() for name in cells.columns).items():
        if times > 1:
            raise ValueError(f"the header on line {start} has the column {name!r} twice; rename one")
    return cells if "row" in cells else cells.rename(columns={"": "row"})


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_plain(cell)))


def is_score(cell: str) -> bool:
    """Whether a cell is a number, perhaps followed by a spread and a mark."""
    return is_number(_score(cell))


def is_void(cell: str) -> bool:
    return fold(cell) in ("", "nan", "nannan", "na", "null", "none")


def is_numeric(column: pd.Series) -> bool:
    """Whether a column is meant to hold scores: some cell starts like a number, or none holds anything."""
    distinct = column.drop_duplicates()
    starts = distinct.str.match(r"[-+]?\d*[.,]\d+(?![.,]\d)").any()
    return starts or any(map(is_score, distinct)) or all(is_void(c) or fold(c) in ("inf", "div0") for c in distinct)


def one_spelling(column: pd.Series) -> pd.Series:
    """Labels that differ only in letter case get the spelling that comes first."""
    return column.groupby(column.str.casefold()).transform("first")


def numbers(cells: pd.DataFrame, decimal: str | None = None) -> pd.DataFrame:
    """Cells as numbers, or NaN. The decimal mark is the one that the unambiguous cells use."""
    readings = {cell: {mark: _read(_score(cell), mark) for mark in ".,"} for cell in set(cells.to_numpy().flat)}
    marks = {mark for read in readings.values() for mark in ".," if _only(read, mark)}
    if decimal or not (marks or any("," in _score(cell) for cell in readings)):
        marks = {decimal or "."}  # with no other evidence, 1.234 is a decimal and 1,234 is unclear
    values = {}
    for cell, read in sorted(readings.items()):
        possible = set(read.values()) - {None}
        if len(possible) == 2 and len(marks) != 1:
            raise ValueError(
                f"line {cells.eq(cell).any(axis=1).idxmax()}: {cell!r} is ambiguous; pass --decimal . or --decimal ,"
            )
        values[cell] = read[min(marks)] if len(possible) == 2 else next(iter(possible), None)
    return cells.map(values.get).astype(float)


def _only(readings: dict[str, float | None], mark: str) -> bool:
    return [one for one, value in readings.items() if value is not None] == [mark]


def _score(cell: str) -> str:
    return _TRAILER.sub("", _plain(cell))


def _plain(cell: str) -> str:
    return cell.replace("−", "-").replace("’", "'").removeprefix("'").replace(" %", "%")


def _read(text: str, mark: str) -> float | None:
    grouped = _GROUPED.format(mark="," if mark == "." else ".")
    match = re.fullmatch(rf"({grouped}|[-+]?\d*)(?:[{mark}](\d*))?(e[-+]?\d+)?(%?)", text, re.IGNORECASE)
    if not match or not is_number(text):
        return None
    digits = re.sub(r"[^-+\d]", "", match[1]) + "." + (match[2] or "0")
    value = float(digits + (match[3] or "")) / (100 if match[4] else 1)
    return value if math.isfinite(value) else None


def _delimiters(text: str) -> str:
    declared = re.match(r'\s*"?sep=(.)', text, re.IGNORECASE)
    return declared[1] if declared else "\t;,|"


def _rows(text: str, delimiter: str) -> dict[int, list[str]]:
    reader, rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), {}
    try:
        for row in reader:
            row = [" ".join(re.sub(r'^="(.*)"$', r"\1", cell.strip()).split()) for cell in row]
            while row and not row[-1]:
                row.pop()
            if row and not row[0].startswith("# "):
                rows[reader.line_num] = row
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}; is a quote left open?") from None
    return rows


def _regularity(rows: dict[int, list[str]]) -> int:
    """How many rows have the usual width, of at least two cells."""
    return max((times for width, times in Counter(map(len, rows.values())).items() if width > 1), default=0)


def _heads(row: list[str], width: int) -> bool:
    """Whether a row can be the header, and not a title that happens to hold the separator."""
    return len(row) >= width or not any(" " in cell or is_number(cell) for cell in row)
