"""Any tool's CSV file as a table to rank, with an account of how it was read."""

import dataclasses
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ktdmoea.checks import choose, fold
from ktdmoea.files.text import read_text
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.ranking import doubts, layout
from ktdmoea.ranking.cells import is_number, numbers, one_spelling, read_cells
from ktdmoea.ranking.directions import indicator
from ktdmoea.ranking.layout import Layout, Options, listed
from ktdmoea.ranking.statistics import require_complete

FOOTER = 4  # how many last rows may be summaries


class Blocks(NamedTuple):
    table: pd.DataFrame  # a row per block, a column per algorithm
    metric: str | None
    notes: list[str]  # how the file was read; a doubt starts with "warning: "


def read_csv(
    path: Path, metric: str | None = None, moment: str = "last", *, encoding: str | None = None, **options: Any
) -> Blocks:
    """A long table (a column names the algorithm) or a wide one (a column per algorithm). Runs are averaged.

    The options are the fields of `layout.Options`.
    """
    text = read_text(path, encoding)
    try:
        return _read(read_cells(text), metric, moment, Options(**options))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _read(cells: pd.DataFrame, metric: str | None, moment: str, options: Options) -> Blocks:
    if all(map(is_number, cells.columns[1:])) and any("." in name for name in cells.columns):
        raise ValueError("the first row holds numbers; add a header that names the columns")
    notes: list[str] = []
    options, header = _spelt_as_in(cells, options), list(cells.columns)
    cells = cells.drop(columns=list(options.ignore_columns))
    cells, metric = _select_rows(cells, metric, moment, options, notes)
    algorithm = options.algorithm_column or layout.find(cells, layout.ALGORITHM)
    header = [name for name in header if name in cells or name in options.ignore_columns]
    cells = _without_summaries(cells, algorithm, options, notes)
    if algorithm and options.algorithms:
        names = one_spelling(cells[algorithm])
        wanted = [choose("algorithm", name, names.unique(), ALGORITHM_ALIASES) for name in options.algorithms]
        found = layout.long(cells, algorithm, metric, options)
        cells = cells[names.isin(wanted)]
    else:
        found = layout.long(cells, algorithm, metric, options) if algorithm else layout.wide(cells, metric, options)

    if algorithm and len(found.scores) > 1:
        table = _row_per_algorithm(cells, found, options, notes)
    else:
        table = _average_runs(cells, found, options, notes)
        if algorithm and fold(value := found.scores[0]) not in layout.VALUE:
            metric = value if indicator(value) or not metric else metric
    _check_last_rows(table, options)
    if not all(map(is_number, cells[[c for c in found.scores if c in cells]].to_numpy().flat)):
        notes.append("of cells such as 0.5 (0.1) +, the first number is the score")
    if unused := [c for c in header if c and c not in (algorithm, *found.scores, *found.labels)]:
        notes.append(f"columns left out: {', '.join(unused)}")
    source = f"named in the column {algorithm}" if algorithm else "a column each"
    return Blocks(table, metric, [f"algorithms: {', '.join(table.columns)} ({source})", *notes, *found.notes])


def _spelt_as_in(cells: pd.DataFrame, options: Options) -> Options:
    """The options, with each column's name as the header has it."""
    spelt: dict[str, Any] = {}
    for option, given in vars(options).items():
        kind = f"column for --{option.replace('_', '-')}"
        if option.endswith("_column") and given:
            spelt[option] = choose(kind, given, cells.columns)
        elif option.endswith("_columns"):
            spelt[option] = [choose(kind, name, cells.columns) for name in given]
    used = [name for given in spelt.values() for name in ([given] if isinstance(given, str) else given)]
    if twice := [name for name in used if used.count(name) > 1]:
        raise ValueError(f"the options name the column {twice[0]} twice; give it one role")
    return dataclasses.replace(options, **spelt)


def _select_rows(
    cells: pd.DataFrame, metric: str | None, moment: str, options: Options, notes: list[str]
) -> tuple[pd.DataFrame, str | None]:
    """The rows of one moment and one indicator, if the file holds several."""
    free = cells.drop(columns=[c for c in cells if c in (*options.labels, options.algorithm_column)])
    if name := layout.find(free, {"moment"}):
        cells = cells[cells[name] == choose("moment", moment, cells[name].unique())].drop(columns=name)
        notes.append(f"using the {moment} generation")
    texts = [c for c in free if c in cells and not layout.named(c, layout.ALGORITHM | layout.BLOCK)]
    texts = [c for c in texts if not layout.is_numeric(cells[c])]
    by_content = (c for c in texts if any(indicator(cell) and fold(cell) != "f1" for cell in cells[c].unique()))
    if name := options.metric_column or layout.find(free[texts], layout.METRIC) or next(by_content, None):
        column = one_spelling(cells[name])
        held = list(column.unique())
        if not metric and len(held) > 1 and "hv" not in map(fold, held):
            raise ValueError(
                f"the column {name} holds several indicators ({', '.join(held)}); choose one with --metric"
            )
        metric = choose("metric", metric or ("HV" if len(held) > 1 else held[0]), held, {"hypervolume": "HV"})
        cells = cells[column == metric].drop(columns=name)
        notes.append(f"using the rows in which {name} is {metric}")
    return cells, metric


def _without_summaries(cells: pd.DataFrame, algorithm: str | None, options: Options, notes: list[str]) -> pd.DataFrame:
    labels = cells[[c for c in cells if c == cells.columns[0] or not layout.is_numeric(cells[c])]]
    texts = {*labels.to_numpy().flat, *cells.columns}
    ignored, kept = (
        {choose("row", name, texts) for name in given} for given in (options.ignore_rows, options.keep_rows)
    )
    summaries = {text for text in texts if doubts.is_summary(text)} - kept - set(options.algorithms)
    found = labels.isin(summaries)
    if algorithm in found:  # an algorithm may be called Median, but it then has more than a line at the end
        found[algorithm] &= (cells.index >= cells.index[-2:].min()) & ~cells[algorithm].duplicated(keep=False)
    found |= labels.isin(ignored)
    for label in dict.fromkeys(labels.to_numpy()[found.to_numpy()]):
        reason = "" if label in ignored else f", as a summary; --keep-rows {listed([label])} ranks it"
        notes.append(f"left out the row {label}{reason}")
    if found.any(axis=1).all():
        raise ValueError("every row was left out; name those to rank with --keep-rows, or drop --ignore-rows")
    return cells[~found.any(axis=1)]


def _row_per_algorithm(cells: pd.DataFrame, found: Layout, options: Options, notes: list[str]) -> pd.DataFrame:
    ignored, kept = (set(map(fold, given)) for given in (options.ignore_rows, options.keep_rows))
    found.scores = [c for c in found.scores if fold(c) not in ignored and (fold(c) in kept or not doubts.is_summary(c))]
    notes.append(f"a block is one of the columns {', '.join(found.scores)}; nothing was averaged")
    return numbers(cells[found.scores], options.decimal).set_axis(_names(cells[found.algorithm]).to_list()).T


def _average_runs(cells: pd.DataFrame, found: Layout, options: Options, notes: list[str]) -> pd.DataFrame:
    for name in found.labels:
        if len(blank := cells.index[cells[name] == ""]):
            raise ValueError(
                f"line {blank[0]}, column {name}: the label is missing; fill it in on every row"
                + (f", or pass --ignore-columns {listed([name])}" if name else "")
            )
    labels = pd.DataFrame({name or "row": one_spelling(cells[name]) for name in found.labels}, cells.index)
    runs, values = layout.runs_among(labels, options), numbers(cells[found.scores], options.decimal)
    whose = [_names(cells[found.algorithm])] if found.algorithm else []
    keys = [labels[name] for name in labels]

    groups = values.groupby([*keys, *whose] or [0] * len(values), sort=False)
    repeat = groups.cumcount()
    if repeat.any() and not options.block_columns and (runs or (keys and groups.size().nunique() > 1)):
        raise ValueError(
            f"line {repeat.idxmax()} repeats an algorithm and block; remove it, or name the columns that tell such "
            f"rows apart with --block-columns or --run-columns (--block-columns "
            f"{listed([c for c in labels if c not in runs] or labels.columns)} averages them)"
        )
    blocks = [name for name in labels if name not in runs]
    if repeat.any() or not keys:
        runs = [*runs, "repeated row" if keys else "row"]
        keys.append((repeat + 1).rename(runs[-1]))
    table = values.set_index([*keys, *whose])
    if found.algorithm:
        table = table.iloc[:, 0].unstack(-1)[whose[0].unique()].rename_axis(columns=None)
        table = table.loc[values.set_index(keys).index.unique()]
        notes.append(f"scores: the column {found.scores[0]}")
    require_complete(table)
    if runs and blocks and (options.block_columns or table.groupby(blocks).ngroups > 1):
        notes.append(f"a block is the mean over the runs ({', '.join(runs)}) for one {', '.join(blocks)}")
        return table.groupby(blocks, sort=False).mean()
    notes.append(f"a block is one {', '.join(table.index.names)}; nothing was averaged")
    return table


def _check_last_rows(table: pd.DataFrame, options: Options) -> None:
    labels = [str(label) for label in table.index.get_level_values(0)]
    for row in range(max(len(table) - FOOTER, 0), len(table)):
        if fold(labels[row]) not in map(fold, options.keep_rows) and (sign := doubts.odd_row(table, labels, row)):
            raise ValueError(
                f"the row {labels[row]} {sign}. If it is a summary, pass --ignore-rows "
                f"{listed([*options.ignore_rows, labels[row]])}; "
                f"if it is a problem, --keep-rows {listed([*options.keep_rows, labels[row]])}"
            )


def _names(column: pd.Series) -> pd.Series:
    if len(blank := column.index[column == ""]):
        raise ValueError(f"line {blank[0]}: the algorithm's name is missing; fill it in on every row")
    return one_spelling(column)
