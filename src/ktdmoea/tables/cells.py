"""The cells and numbers of a CSV file, as people and spreadsheets save it."""

import csv
import io
import re
from collections import Counter

import pandas as pd

from ktdmoea.checks import fold

_NUMBER = re.compile(r"[-+]?(?=[.,]?\d)[\d.,' ]*(e[-+]?\d+)?%?", re.IGNORECASE)
# What tables put after a mean: a spread in brackets or after ±, and a mark of significance.
_TRAILER = re.compile(
    r"(?<=[\d%])\s*(?:(?:±|\+/?-)\s*[\d.,]+(?:e[-+]?\d+)?%?|[(\[][-+±\d.,;e% ]+[)\]]){0,2}\s*[-+=≈~*†‡↑↓]*$", re.I
)
_INFINITY = re.compile(r"([-+]?)(?:inf|infinity|∞)(?: ?[(±].*)?", re.IGNORECASE)


def read_cells(text: str) -> tuple[pd.DataFrame, list[str]]:
    """The table as trimmed text, indexed by line number, and the titles above it. Comments and blank rows go."""
    rows = _rows(text, max("\t;,|", key=lambda delimiter: _regularity(_rows(text[:100_000], delimiter))))
    table = [row for row in rows.values() if sum(map(bool, row)) > 1]
    if len(table) < 2:
        raise ValueError("found no table; it needs a header and rows, with commas, semicolons or tabs between cells")
    width = Counter(map(len, table)).most_common(1)[0][0]
    lines = _header_lines(rows, width)
    header, start = [rows[line] for line in lines], lines[0]
    body = {line: row for line, row in rows.items() if line > lines[-1]}
    while body and len(footnote := body[max(body)]) == 1 and " " in footnote[0]:
        body.popitem()
    top, labels = header[0], {row[0] for row in body.values()} - {""}
    if _has_fractions(top) and (all(map(is_score, top[1:])) or top[0] in labels):
        raise ValueError(f"line {start} holds numbers; add a header above it, with a name for every column")
    if len(header) == 1 and len(top) == width - 1 and not any(map(is_number, labels)):  # as R writes row names
        header = [["", *top]]
    columns = _levels(header) if len(header) > 1 else pd.Index(header[0])
    for line, row in body.items():
        if len(row) > len(columns):
            raise ValueError(
                f"line {line} has {len(row)} cells, but the header on line {start} has {len(columns)}; "
                "put quotes around cells that hold the separator"
            )
    cells = pd.DataFrame([row + [""] * (len(columns) - len(row)) for row in body.values()], list(body), columns)
    cells = cells.loc[:, [any(name) or any(column) for name, column in cells.items()]]
    titles = [row[0] for line, row in rows.items() if line < start]
    has_one_unnamed = list(cells).count("") == 1 and "row" not in cells
    return cells.rename(columns={"": "row"}) if has_one_unnamed else cells, titles


def _header_lines(rows: dict[int, list[str]], width: int) -> list[int]:
    """The header ends above the first row of scores. It has several rows if no one row names every column."""
    heads = [line for line, row in rows.items() if len(row) > 1 and ("" in row or _heads(row, width))] or list(rows)
    wide = [line for line in heads if len(rows[line]) >= width - 1 and sum(map(bool, rows[line])) > 1] or heads
    full = next((line for line in wide if all(rows[line][1:])), wide[0])
    below = next((row for line, row in rows.items() if line > full), [])
    if not (_repeats(rows[full]) or _has_scores(rows[full])) and _has_scores(below):
        return [full]  # the usual case; any rows above it are titles
    lines = [line for line in rows if line >= heads[0]][:6]
    depth = _depth([rows[line] for line in lines], width)
    return lines[:depth] if depth > 1 or len(rows[lines[0]]) >= width else [full]


def _depth(rows: list[list[str]], width: int) -> int:
    """How many of a table's first rows are its header. Only a row above pandas' short row of names may hold numbers."""
    top, *rest = rows
    spans_columns = _repeats(top) or len(top) < width
    has_gaps = rest and not _has_scores(rest[0]) and not all([*top[1:], rest[0][0]])
    if (spans_columns or has_gaps) and not _has_fractions(top):
        for depth in range(len(rest), 1, -1):
            *above, last, first = rows[: depth + 1]
            numbers_fit = len(last) < len(first) or not any(map(_has_scores, above))
            if _has_scores(first) and not _has_scores(last) and numbers_fit:
                return depth
    return 1


def _levels(header: list[list[str]]) -> pd.MultiIndex:
    """Several header rows as pandas holds them. It writes a level's name to its left, and the labels' names below."""
    width = max(map(len, header))
    if len(header) > 2 and len(header[-1]) < len(header[-2]):
        *header, labels = header
    else:  # if the top row names the labels, the first column is an index without a name
        labels = [] if header[0][0] or all(header[-1][1:]) else [""]
    names = ["".join(row[: len(labels)]) or None for row in header]
    levels = pd.DataFrame([row + [""] * (width - len(row)) for row in header])
    levels.iloc[:, : len(labels)] = ""
    levels.iloc[0, : len(labels)] = labels
    spanned = levels.eq("") & levels.iloc[-1].ne("")  # a merged cell has its text in the first of its columns
    return pd.MultiIndex.from_frame(levels.mask(spanned).ffill(axis=1).fillna("").T, names=names)


def _has_scores(row: list[str]) -> bool:
    return any(map(is_score, row)) or (len(row) > 1 and all(map(is_void, row[1:])))


def _has_fractions(row: list[str]) -> bool:
    return any(is_score(cell) and ("." in cell or "," in cell) for cell in row)


def _repeats(row: list[str]) -> bool:
    return any(times > 1 for name, times in Counter(row).items() if name)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_plain(cell)) or _INFINITY.fullmatch(_plain(cell)))


def is_score(cell: str) -> bool:
    """Whether a cell is a number, perhaps followed by a spread and a mark."""
    return is_number(_score(cell))


def is_void(cell: str) -> bool:
    return fold(cell) in ("", "nan", "nannan", "na", "null", "none")


def is_numeric(column: pd.Series) -> bool:
    """Whether a column is meant to hold scores: some cell starts like a number, or none holds anything."""
    distinct = column.drop_duplicates()
    starts = any(is_score(cell) or re.match(r"[-+]?\d*[.,]\d+(?![.,]\d)", cell) for cell in distinct)
    return starts or all(is_void(cell) or fold(cell) == "div0" for cell in distinct)


def has_fractions(column: pd.Series) -> bool:
    """Whether a column holds numbers, of which some are not whole."""
    return any(value % 1 > 0 for cell in column.unique() for value in _readings(_score(cell)).values())


def one_spelling(column: pd.Series) -> pd.Series:
    """Labels that differ only in letter case get the spelling that comes first."""
    return column.groupby(column.str.casefold()).transform("first")


def numbers(cells: pd.DataFrame, decimal: str | None = None) -> pd.DataFrame:
    """Cells as numbers, or NaN. The decimal mark is the one that the unambiguous cells use."""
    scores = {cell: _score(cell) for cell in set(cells.to_numpy().flat)}
    readings = {cell: _readings(score) for cell, score in scores.items()}
    marks = {decimal} if decimal else {mark for read in readings.values() if len(read) == 1 for mark in read}
    if not marks and not any("," in score for score in scores.values()):
        marks = {"."}  # with no other evidence, 1.234 is a decimal and 1,234 is unclear
    if len(marks) != 1 and (unclear := [cell for cell, read in readings.items() if len(set(read.values())) == 2]):
        line = cells.eq(cell := min(unclear)).any(axis=1).idxmax()
        raise ValueError(f"line {line}: {cell!r} is ambiguous; pass --decimal . or --decimal ,")
    mark = min(marks, default=".")
    values = {cell: read.get(mark, next(iter(read.values()))) for cell, read in readings.items() if read}
    return cells.map(values.get).astype(float)


def _score(cell: str) -> str:
    return _TRAILER.sub("", _plain(cell))


def _plain(cell: str) -> str:
    return cell.replace("−", "-").replace("’", "'").removeprefix("'").replace(" %", "%")


def _readings(text: str) -> dict[str, float]:
    """The number that a text stands for, under each decimal mark that fits it."""
    if infinity := _INFINITY.fullmatch(text):
        return dict.fromkeys(".,", float(infinity[1] + "inf"))
    readings = {}
    for mark, other in (".,", ",."):
        grouped = rf"[-+]?[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+(?!.*e)"  # never with an exponent
        match = re.fullmatch(rf"({grouped}|[-+]?\d*)(?:[{mark}](\d*))?(e[-+]?\d+)?(%?)", text, re.IGNORECASE)
        if match and is_number(text):
            digits = re.sub(r"[^-+\d]", "", match[1]) + "." + (match[2] or "0")
            readings[mark] = float(digits + (match[3] or "")) / (100 if match[4] else 1)
    return readings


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
