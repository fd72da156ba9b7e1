"""The cells and numbers of a CSV file, as people and spreadsheets save it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable

import pandas as pd

from ktdmoea.checks import fold

_NUMBER = re.compile(r"[-+]?(?=[.,]?\d)[\d.,' ]*(e[-+]?\d+)?%?", re.IGNORECASE)
# What tables put after a mean: a spread in brackets or after ±, and a mark of significance.
_TRAILER = re.compile(
    r"(?<=[\d%])\s*(?:(?:±|\+/?-)\s*[\d.,]+(?:e[-+]?\d+)?%?|[(\[][-+±\d.,;e% ]+[)\]]){0,2}\s*[-+=≈~*†‡↑↓]*$", re.I
)
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:[{mark}' ]\d{{3}})+"


def read_cells(text: str) -> pd.DataFrame:
    """The table as trimmed text, indexed by line number. Titles, comments and blank rows are left out."""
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
    return cells


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_plain(cell)))


def is_score(cell: str) -> bool:
    """Whether a cell is a number, perhaps followed by a spread and a mark."""
    return is_number(_score(cell))


def one_spelling(column: pd.Series) -> pd.Series:
    """Labels that differ only in letter case get the spelling that comes first."""
    return column.groupby(column.str.casefold()).transform("first")


def numbers(cells: pd.DataFrame, decimal: str | None = None) -> pd.DataFrame:
    """Cells as numbers. The decimal mark is the one that the unambiguous cells use."""
    texts = [_score(cell) for cell in cells.to_numpy().flat]
    marks = {decimal} if decimal else _decimal_marks(texts)

    def parse(line: int, column: str, cell: str) -> float:
        text = _score(cell)
        readings = {mark: value for mark in ".," if (value := _read(text, mark)) is not None}
        values = set(readings.values())
        if len(values) == 2 and len(marks) == 1:
            return readings[next(iter(marks))]
        if len(values) == 1:
            return values.pop()
        fault = "is ambiguous; pass --decimal . or --decimal ," if values else "is not a finite number"
        remedy = "" if values else "; mend it, or leave it out with --ignore-rows or --ignore-columns"
        raise ValueError(
            f"line {line}, column {column}: " + (f"{cell!r} {fault}" if cell else "the value is missing") + remedy
        )

    return pd.DataFrame(
        {name: [parse(line, name, cell) for line, cell in cells[name].items()] for name in cells}, cells.index
    )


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
    return float(digits + (match[3] or "")) / (100 if match[4] else 1)


def _decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some cell can only be read with. With no such cell, 1.234 is a decimal and 1,234 is unclear."""
    texts = list(texts)
    readable = ([mark for mark in ".," if _read(text, mark) is not None] for text in texts)
    marks = {options[0] for options in readable if len(options) == 1}
    return marks or (set() if any("," in text for text in texts) else {"."})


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
