"""From a user's table to scores by block and algorithm. It reads what is certain, and stops at the rest."""

import dataclasses
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ktdmoea.checks import choose, fold
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.ranking.directions import indicator, is_higher_better
from ktdmoea.ranking.scores import require_same_settings
from ktdmoea.ranking.statistics import STUDY_COLUMNS
from ktdmoea.tables import filters, layout
from ktdmoea.tables.cells import is_numeric, one_spelling, read_cells
from ktdmoea.tables.labels import Labels, check_others, find_labels
from ktdmoea.tables.logs import last_steps
from ktdmoea.tables.means import block_means
from ktdmoea.tables.names import VALUE, is_counter
from ktdmoea.tables.options import Keywords, Options
from ktdmoea.tables.summaries import check_last_rows, without_summaries
from ktdmoea.tables.text import read_text


class Blocks(NamedTuple):
    table: pd.DataFrame  # a row per block, a column per algorithm
    metric: str | None
    higher_is_better: bool
    notes: list[str]  # how the file was read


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
    try:
        if (content := path.read_bytes()).startswith(b"PK\x03\x04"):
            from ktdmoea.tables.workbook import read_sheet

            text, sheet = read_sheet(content, sheet, metric)
        else:
            text, sheet = read_text(path, encoding), ""
        cells, titles = read_cells(text)
        return _read(cells, metric, moment, Options(**options), *titles, sheet, path.stem)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def read_frame(frame: pd.DataFrame, metric: str | None, moment: str, **options: Any) -> Blocks:
    """The same for a DataFrame. Its index labels the rows, unless it merely numbers them."""
    numbered = frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index)
    frame = frame if numbered else frame.reset_index()
    cells = frame.astype(object).mask(frame.isna(), "").astype(str).rename(columns=str)
    given: dict[str, Any] = {"decimal": "."}
    for key, names in options.items():
        given[key] = [str(name) for name in np.ravel(names) if name is not None] if key.endswith("s") else names
    return _read(cells.set_axis(range(1, len(cells) + 1)), metric, moment, Keywords(**given))


def _read(cells: pd.DataFrame, metric: str | None, moment: str, options: Options, *titles: str) -> Blocks:
    """An indicator's initials in the corner cell, or else its name among the `titles`, say what the table holds."""
    notes: list[str] = []
    filters.require_one_table(cells, options)
    cells = filters.one_header_row(filters.without_margins(cells))
    options, is_study = _spelt_as_in(cells, options), set(cells) >= STUDY_COLUMNS
    as_written = cells.drop(columns=list(options.ignore_columns))
    corner = [c for c in as_written.columns[:1] if re.search("[A-Z]{2}", c) and not is_numeric(cells[c])]
    title = next((name for name in (*corner, *titles) if indicator(name) not in (None, "rank", "f1")), None)
    cells = filters.with_merged_labels(as_written, options)
    cells, options = filters.without_ignored(cells, options, notes)
    cells = filters.averages_only(cells, metric, options, notes)
    cells, held = filters.one_indicator(cells, metric, moment, options, notes)
    algorithm = layout.algorithm_column(cells, options)
    cells = without_summaries(cells, algorithm, options, notes)
    cells = cells.apply(lambda column: one_spelling(column) if layout.is_label(cells, column.name, options) else column)
    if algorithm:
        cells, value = _long(cells, algorithm, None if held else metric, options, notes)
        scores = [value]
        is_named_by_the_user = metric and value == options.value_column
        if indicator(value) or not (held or fold(value) in VALUE or is_named_by_the_user):
            held = value
    else:
        scores = layout.algorithm_columns(cells, held or metric or title or "HV", options)
    if not (held or options.better) and metric and title and indicator(metric) != indicator(title):
        raise options.stop(f"it is called {title}, and not {metric}", better=("to rank it anyway", ["higher", "lower"]))
    metric = held or metric or title

    labels = find_labels(cells.drop(columns=scores), algorithm, options)
    if is_study:
        require_same_settings(cells.mask(cells == ""))
        labels.others = []
    higher = is_higher_better(metric, options.better, options.adding("better", ["higher", "lower"]))
    if not (algorithm or options.algorithms):
        _check_algorithms(cells, scores, labels, higher, options)
    cells = filters.without_unlabelled(cells, scores, labels, as_written, options)
    if options.step_column:
        cells = last_steps(cells, scores, labels, options)
        notes.append(f"using the last {options.step_column} of each run")
    check_others(cells, labels, options)
    table = block_means(cells, scores, labels, options, notes)
    check_last_rows(table, options)

    if unused := [c for c in (*cells, *options.ignore_columns) if c not in (*scores, *labels.key, options.step_column)]:
        notes.append(f"columns left out: {', '.join(unused)}")
    source = f"named in the column {algorithm}, with the scores in {scores[0]}" if algorithm else "a column each"
    return Blocks(table, metric, higher, [f"algorithms: {', '.join(table.columns)} ({source})", *notes])


def _long(
    cells: pd.DataFrame, algorithm: str, metric: str | None, options: Options, notes: list[str]
) -> tuple[pd.DataFrame, str]:
    """The rows of the chosen algorithms, each with one score, and the column that has it."""
    long = layout.with_problems_in_rows(cells, algorithm, metric, options)
    if long is not cells:
        long = without_summaries(long.drop(columns=algorithm), None, options, notes).join(long[algorithm])
    if options.algorithms:
        wanted = [choose("algorithm", name, long[algorithm].unique(), ALGORITHM_ALIASES) for name in options.algorithms]
        long = long[long[algorithm].isin(wanted)]
    return long, layout.value_column(long, algorithm, metric, options)


def _check_algorithms(cells: pd.DataFrame, scores: list[str], labels: Labels, higher: bool, options: Options) -> None:
    key = [cells[name] for name in (*labels.key, options.step_column) if name]
    if odd := layout.odd_columns(cells[scores], key, higher, options):
        steps = list(odd)[:1] if labels.key and cells.duplicated(labels.key).any() else list(filter(is_counter, odd))
        remedies = {"algorithms": ("to rank it", scores), "step_column": ("to rank the last rows of a log", steps)}
        raise labels.stop(f"{next(iter(odd.values()))}, so it may not be an algorithm", list(odd), options, **remedies)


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
