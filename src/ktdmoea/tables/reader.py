"""Any tool's table of scores as a table to rank, with an account of how it was read.

`_read` lists the steps. Each makes one decision, and notes it. A step that would drop much of the table stops instead.
"""

import dataclasses
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ktdmoea.checks import choose, fold
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.ranking.directions import indicator
from ktdmoea.tables import doubts, filters, layout, logs
from ktdmoea.tables.cells import is_number, is_score, is_void, numbers, one_spelling, read_cells
from ktdmoea.tables.layout import Layout
from ktdmoea.tables.notes import Doubt, Note, UndeclaredLog
from ktdmoea.tables.options import Keywords, Options
from ktdmoea.tables.text import read_text


class Blocks(NamedTuple):
    table: pd.DataFrame  # a row per block, a column per algorithm
    metric: str | None
    notes: list[Note]  # how the file was read


def read_csv(
    path: Path,
    metric: str | None = None,
    moment: str = "last",
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    **options: Any,
) -> Blocks:
    """A CSV file or a workbook. The options are the fields of `Options`."""
    is_workbook = path.read_bytes().startswith(b"PK\x03\x04")
    title = ""
    if not is_workbook:
        text = read_text(path, encoding)  # its errors name the file already
    try:
        if is_workbook:
            from ktdmoea.tables.workbook import read_sheet

            text, title = read_sheet(path, sheet, metric)
        table, metric, notes = _read(read_cells(text), metric, moment, Options(**options))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    named = [name for name in (title, path.stem) if indicator(name) not in (None, "rank", "f1")]
    return Blocks(table, metric or next(iter(named), None), notes)


def read_frame(frame: pd.DataFrame, metric: str | None, moment: str, **options: Any) -> Blocks:
    """The same for a DataFrame. Its index labels the rows, unless it merely numbers them."""
    numbered = frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index)
    frame = frame if numbered else frame.reset_index()
    cells = frame.map(lambda value: "" if pd.isna(value) else str(value)).rename(columns=str)
    given: dict[str, Any] = {"decimal": "."}
    for key, names in options.items():
        given[key] = [str(name) for name in np.ravel(names) if name is not None] if key.endswith("s") else names
    return _read(cells.set_axis(range(1, len(cells) + 1)), metric, moment, Keywords(**given))


def _read(cells: pd.DataFrame, metric: str | None, moment: str, options: Options) -> Blocks:
    notes: list[Note] = []
    cells = as_written = filters.one_header_row(cells)
    options = _spelt_as_in(cells, options)
    cells = filters.with_merged_labels(cells.drop(columns=list(options.ignore_columns)), options)
    cells, options = filters.without_ignored(cells, options, notes)
    taken_for_rows = [c for c in as_written if c not in (*cells, *options.ignore_columns)]
    cells = filters.averages_only(cells, metric, options, notes)
    cells, metric = filters.one_indicator(cells, metric, moment, options, notes)
    algorithm = layout.algorithm_column(cells, options)
    cells = filters.without_summaries(cells, algorithm, options, notes)
    if taken_for_rows and not (algorithm and cells[algorithm].is_unique):  # else a column is a block, as a row is
        remedy = options.adding("ignore_columns", taken_for_rows)
        notes.append(Doubt(f"left out {', '.join(taken_for_rows)}: that is a column, not a row; pass {remedy}"))
    if algorithm:
        found = layout.long(cells, algorithm, metric, options, notes)
    else:
        found = layout.wide(cells, metric, options, notes)
    if algorithm and options.algorithms:
        names = one_spelling(cells[algorithm])
        wanted = [choose("algorithm", name, names.unique(), ALGORITHM_ALIASES) for name in options.algorithms]
        cells = cells[names.isin(wanted)]
    cells = _without_unlabelled(cells, found, as_written, options)
    if options.step_column:
        cells = logs.last_steps(cells, found, options, notes)
    else:
        notes += logs.like_a_log(cells, found, options)
    try:
        table = _blocks(cells, found, options, notes)
    except ValueError as error:  # runs of unequal length end here
        causes = [str(note) for note in notes if isinstance(note, UndeclaredLog)]
        raise ValueError("; ".join([str(error), *causes])) from None
    doubts.check_last_rows(table, options)

    if algorithm and len(found.scores) == 1:
        (value,) = found.scores
        notes.append(Note(f"scores: the column {value}"))
        if fold(value) not in layout.VALUE and (indicator(value) or not metric):
            metric = value
    if unused := [c for c in (*cells, *options.ignore_columns) if c not in (*found.scores, *found.names)]:
        notes.append(Note(f"columns left out: {', '.join(unused)}"))
    source = f"named in the column {algorithm}" if algorithm else "a column each"
    return Blocks(table, metric, [Note(f"algorithms: {', '.join(table.columns)} ({source})"), *notes])


def _spelt_as_in(cells: pd.DataFrame, options: Options) -> Options:
    """The options, with each column's name as the header has it."""
    spelt: dict[str, Any] = {}
    for option, given in vars(options).items():
        kind = f"column for {options.named(option)}"
        if option.endswith("_column") and given:
            spelt[option] = choose(kind, given, cells.columns)
        elif option.endswith("_columns"):
            spelt[option] = [choose(kind, name, cells.columns) for name in given]
    used = [name for given in spelt.values() for name in ([given] if isinstance(given, str) else given)]
    if twice := [name for name in used if used.count(name) > 1]:
        raise ValueError(f"the options name the column {twice[0]} twice; give it one role")
    return dataclasses.replace(options, **spelt)


def _without_unlabelled(cells: pd.DataFrame, found: Layout, as_written: pd.DataFrame, options: Options) -> pd.DataFrame:
    """A row that lacks a label of its own may hold spreads, padding or one more run. Only the user can tell."""
    if not found.names:
        return cells
    blank = as_written.reindex(cells.index, columns=found.names).eq("")
    unfilled = cells[found.names].eq("").any(axis=1)
    names = [c for c in found.names if not layout.is_row_number(cells[c])] or ["row"]
    bare = unfilled | (blank.any(axis=1) & cells.duplicated(names))
    if filters.UNLABELLED in map(fold, options.ignore_rows):
        return cells[~bare]
    if (faulty := unfilled if filters.UNLABELLED in options.keep_rows else bare).any():
        may_be_runs = not unfilled.any() and cells.loc[bare, found.scores].map(is_score).all(axis=None)
        raise options.stop(
            f"line {faulty.idxmax()}, column {blank[faulty].iloc[0].idxmax()}: the label is missing; fill it in",
            ignore_rows=("if such rows hold spreads or nothing", [filters.UNLABELLED]),
            keep_rows=("if they are further runs", [filters.UNLABELLED] if may_be_runs else []),
        )
    return cells


def _blocks(cells: pd.DataFrame, found: Layout, options: Options, notes: list[Note]) -> pd.DataFrame:
    """A row per block: the mean over the runs that it has."""
    labels = cells[found.names].apply(one_spelling)
    runs = layout.runs_among(labels[found.labels], options)
    blocks = [name for name in found.labels if name not in runs]

    by_column = found.algorithm and len(found.scores) > 1  # a column per problem
    repeat = labels.groupby(found.names).cumcount() if found.names else pd.Series(range(len(cells)), cells.index)
    if runs and repeat.any() and not options.block_columns:
        trouble = f"line {repeat.gt(0).idxmax()} repeats a run; remove it, or add a column that tells such rows apart"
        apart = [] if blocks or options.run_columns else runs
        raise options.stop(trouble, block_columns=("to average them", blocks), ignore_columns=("to rank each", apart))
    if repeat.any() or not (found.labels or by_column):
        runs.append("repeated row" if found.labels else "row number")
        labels[runs[-1]] = repeat + 1

    values = _scores(cells, found, blocks, bool(runs), options, notes).join(labels).set_index(list(labels))
    if by_column:
        table = values.T.rename_axis(index="column", columns=None)
    elif found.algorithm:
        table = values.iloc[:, 0].unstack(found.algorithm)[labels[found.algorithm].unique()]
        table = table.loc[values.index.droplevel(found.algorithm).unique()].rename_axis(columns=None)
    else:
        table = values
    return _mean_over_runs(table, runs, blocks, options, notes)


def _scores(
    cells: pd.DataFrame, found: Layout, blocks: list[str], has_runs: bool, options: Options, notes: list[Note]
) -> pd.DataFrame:
    """The numbers. Some runs may be lost, but any other cell must hold one."""
    texts = cells[found.scores]
    values = numbers(texts, options.decimal)
    unread, lost = values.isna(), texts.map(is_void)
    if has_runs and lost.to_numpy().mean() <= filters.MOST_DROPPED:
        unread &= ~lost
    if unread.any(axis=None):
        line, column = unread.stack().idxmax()
        cell = texts.loc[line, column]
        faulty = texts.columns[unread.any()] if (~unread.any()).sum() > 1 and not options.algorithms else []
        fault = f"{cell!r} is not a finite number" if cell else "the value is missing"
        others = [c for c in cells if found.algorithm and indicator(c) and cells[c].map(is_score).all()]
        raise options.stop(
            f"line {line}, column {column}: {fault}",
            ignore_rows=("to leave out such rows", _to_ignore(cells[blocks or found.labels], unread.any(axis=1))),
            ignore_columns=("to leave out such columns", faulty),
            value_column=("to rank other scores", others if len(found.scores) == 1 else []),
        )
    if np.isposinf(values).any(axis=None):
        notes.append(Note("Inf ranks last, as a target that was never reached"))
    if not (texts.map(is_number) | lost).all(axis=None):
        notes.append(Note("of cells such as 0.5 (0.1) +, the first number is the score"))
    return values


def _mean_over_runs(
    table: pd.DataFrame, runs: list[str], blocks: list[str], options: Options, notes: list[Note]
) -> pd.DataFrame:
    if runs and blocks and (options.block_columns or table.groupby(blocks).ngroups > 1):
        notes.append(Note(f"a block is the mean over the runs ({', '.join(runs)}) for one {', '.join(blocks)}"))
        counts = table.groupby(blocks, sort=False).count()
        if (counts.nunique(axis=1) > 1).any():
            least, most = counts.min(axis=None), counts.max(axis=None)
            notes.append(Doubt(f"the means are over unequal numbers of runs, from {least} to {most}"))
        table = table.groupby(blocks, sort=False).mean()
    else:
        notes.append(Note(f"a block is one {', '.join(table.index.names)}; nothing was averaged"))
        if runs and 0 < (share := table.isna().any(axis=1).mean()) <= filters.MOST_DROPPED:
            notes.append(Doubt(f"left out the {share:.0%} of the runs that some algorithm lacks"))
            table = table.dropna()
    if (gaps := table.isna()).any(axis=None):
        (row, name), complete = np.argwhere(gaps)[0], table.columns[~gaps.any()]
        labels = table.index.to_frame().astype(str)[blocks or table.index.names]
        place = ", ".join(f"{column} {label}" for column, label in labels.iloc[row].items())
        raise options.stop(
            f"the table is incomplete: {table.columns[name]} has no value for {place}",
            ignore_rows=("to leave out such blocks", _to_ignore(labels, gaps.any(axis=1))),
            algorithms=("to rank the others", complete if len(complete) > 1 and not options.algorithms else []),
        )
    return table


def _to_ignore(labels: pd.DataFrame, faulty: pd.Series) -> list[str]:
    """What --ignore-rows needs to leave out the faulty rows but not all. A number needs the name of its column."""
    for name, column in labels.items():
        if len(held := column[faulty].unique()) < column.nunique() and name not in ("row number", "repeated row"):
            return [f"{name}={label}" if is_number(label) and name != "column" else label for label in held]
    return []
