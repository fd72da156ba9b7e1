"""Which cells of a user's table are to be ranked. Each function is one step of `reader._read`."""

import dataclasses
import re
from collections import Counter
from collections.abc import Collection, Iterable

import numpy as np
import pandas as pd

from ktdmoea.checks import choose, fold, words
from ktdmoea.ranking.directions import indicator, sign
from ktdmoea.tables import layout
from ktdmoea.tables.cells import is_numeric, is_score, one_spelling
from ktdmoea.tables.labels import Labels
from ktdmoea.tables.names import ALGORITHM, BLOCK, METRIC, RUN, SIZE, find, named
from ktdmoea.tables.options import Options
from ktdmoea.tables.summaries import AVERAGES, SPREADS, STATISTIC

FOOTER_SHARE = 1 / 3  # more rows of averages and spreads than this are the table itself, and no footer
UNLABELLED = "unlabelled"  # for --ignore-rows and --keep-rows: rows that have no label of their own


def require_one_table(cells: pd.DataFrame, options: Options) -> None:
    """Each column has its own name. A header or a heading below the scores starts another table."""
    names = Counter(str(name).casefold() for name in cells)
    ignored = set(map(fold, options.ignore_columns))
    if twice := [name for name, times in names.items() if times > 1 and fold(name) not in ignored]:
        trouble = f"the header has the column {twice[0]!r} twice; give each its own name"
        raise options.stop(trouble, ignore_columns=("to leave them out", list(filter(str.isalnum, twice))))
    first, header = cells.iloc[:, 0], cells.columns.get_level_values(-1)
    is_header = cells.iloc[:, 1:].eq(list(header[1:])).all(axis=1)
    is_above_a_repeat = (first.duplicated() & first.ne("")).shift(-1, fill_value=False)
    has_scores = cells[is_above_a_repeat & ~first.duplicated(keep=False)].map(is_score).any(axis=1)
    if lines := [*cells.index[is_header], *has_scores.index[~has_scores]]:
        raise ValueError(f"line {min(lines)} starts another table; save each apart, or join them under one header")


def without_margins(cells: pd.DataFrame) -> pd.DataFrame:
    """pandas calls both the last row and the last column of a pivot table `All`."""
    has_margins = len(cells) > 1 and cells.columns[-1] == "All" == cells.iloc[-1, 0]
    return cells.iloc[:-1, :-1] if has_margins else cells


def one_header_row(cells: pd.DataFrame) -> pd.DataFrame:
    """Undo a pivot: a level of the header becomes a column of labels, if it has a name or lists indicators."""
    if cells.columns.nlevels == 1:
        return cells
    plain = np.array([sum(map(bool, name)) <= 1 for name in cells])
    labels = cells.loc[:, plain].set_axis(["".join(name) or "row" for name in cells.columns[plain]], axis=1)
    scores, names = cells.loc[:, ~plain], list(cells.columns.names)
    levels = {i: scores.columns.unique(i) for i, name in enumerate(names) if not name}
    unknown = [i for i, level in levels.items() if not any(map(STATISTIC.fullmatch, level))]
    crossed = [i for i in unknown[:-1] if len(levels[i]) * len(levels[unknown[-1]]) <= scores.shape[1]]
    if metric := [i for i in unknown if all(map(indicator, levels[i]))] or crossed:  # pandas puts measures on top
        names[metric[0]] = "metric"
    if stacked := list(filter(None, names)):
        scores = scores.rename_axis(columns=names).stack(stacked, future_stack=True).fillna("")
        scores = scores.to_frame("value") if len(stacked) == len(names) else scores
    flat = scores.set_axis([" ".join(np.ravel(name)).strip() for name in scores], axis=1).reset_index(stacked)
    places = [f"{place[0]} ({', '.join(place[1:])})" if stacked else place for place in scores.index]  # for errors
    return pd.concat([labels.loc[flat.index], flat], axis=1).set_axis(places)


def with_merged_labels(cells: pd.DataFrame, options: Options) -> pd.DataFrame:
    """A blank name or size repeats the one above it, as under a merged cell."""
    known = BLOCK | ALGORITHM | METRIC | SIZE
    merged = [c for c in cells if c in options.labels or c == cells.columns[0] or named(c, known)]
    merged = [c for c in merged if layout.is_label(cells, c, options) and not named(c, RUN)]
    return cells.assign(**{c: cells[c].mask(cells[c] == "").ffill().fillna("") for c in merged})


def without_ignored(cells: pd.DataFrame, options: Options, notes: list[str]) -> tuple[pd.DataFrame, Options]:
    """Leave out the rows that the user names. A number is looked for in the first column of labels that has it."""
    labels = cells[[c for c in cells if c == cells.columns[0] or layout.is_label(cells, c, options)]]
    texts = {*labels.to_numpy().flat, *cells.columns, UNLABELLED}
    options = dataclasses.replace(options, keep_rows=[choose("row", name, texts) for name in options.keep_rows])
    for name in options.ignore_rows:
        column, _, label = name.partition("=")
        if label and column in cells:
            cells = cells[cells[column] != choose("row", label, cells[column].unique())]
        elif (name := choose("row", name, texts)) in cells and not labels.eq(name).any(axis=None):
            cells = cells.drop(columns=name)
        else:
            holding = [c for c in labels if name in labels[c].array]
            holding.sort(key=lambda c: named(c, RUN) or c == "row")
            cells = cells[~cells[holding[:1] if name.isdigit() else holding].eq(name).any(axis=1)]
        notes.append(f"left out {name}")
    if cells.empty:
        raise ValueError("every row was left out; ignore fewer")
    return cells, options


def averages_only(cells: pd.DataFrame, metric: str | None, options: Options, notes: list[str]) -> pd.DataFrame:
    """Where columns or rows give an average and a spread of the same thing, keep the average."""
    asked = {fold(name or "?") for name in (metric, options.value_column, *options.algorithms)}
    if (twins := _twins(cells.columns)) and not asked & set(map(fold, twins)):
        notes.append(f"of the columns {', '.join(twins)}, using the averages")
        dropped = [name for name, stem in twins.items() if stem is None]
        cells = cells.drop(columns=dropped).rename(columns={name: stem for name, stem in twins.items() if stem})
    for column in [c for c in cells if c != options.metric_column and not is_numeric(cells[c])]:
        twins, labels = _twins(cells[column].unique()), cells[column]
        if "" in twins.values() and column == layout.algorithm_column(cells, options):
            continue  # algorithms that happen to be called Median and VAR
        if labels.isin(twins).mean() > FOOTER_SHARE and not asked & set(map(fold, twins)):
            kept = {name: stem for name, stem in twins.items() if stem is not None}
            others = labels[~labels.isin(kept)].unique()
            notes.append(f"using the rows in which {column} is {', '.join(kept)}, and not {', '.join(others)}")
            cells = cells.assign(**{column: labels.map(kept)})[labels.isin(kept)]
            return cells if any(kept.values()) else cells.drop(columns=column)
    return cells


def _twins(names: Iterable[str]) -> dict[str, str | None]:
    """For names such as `A_mean` and `A_sd`: the average's stem, `A`, and None for the other statistics."""
    families: dict[str, list[str]] = {}
    for name in filter(STATISTIC.search, names):
        families.setdefault(sign(name) + re.sub(r"^[\W_]+|[\s_.()-]+$", "", STATISTIC.sub("", name)), []).append(name)
    twins: dict[str, str | None] = {}
    for stem, family in families.items():
        spreads = [name for name in family if set(words(name)) & set(SPREADS)]
        averages = [name for word in AVERAGES for name in family if word in words(name) and name not in spreads]
        if spreads and averages:
            twins |= {name: stem if fold(name) == fold(averages[0]) else None for name in family}
    return twins


def one_indicator(
    cells: pd.DataFrame, metric: str | None, moment: str, options: Options, notes: list[str]
) -> tuple[pd.DataFrame, str | None]:
    """The rows of one moment and one indicator; and that indicator, if the rows name theirs."""
    free = [c for c in cells if c not in (*options.labels, options.algorithm_column)]
    if name := find(free, {"moment"}):
        cells = cells[cells[name] == choose("moment", moment, cells[name].unique())].drop(columns=name)
        notes.append(f"using the {moment} generation")
    texts = [c for c in free if c in cells and not named(c, ALGORITHM | BLOCK)]
    texts = [c for c in texts if not is_numeric(cells[c])]
    by_content = (c for c in texts if _lists_indicators(cells[c].unique(), metric or "HV"))
    if not (name := options.metric_column or find(texts, METRIC) or next(by_content, None)):
        return cells, None
    column = one_spelling(cells[name])
    held = list(column.unique())
    if not metric and len(held) > 1 and "hv" not in map(fold, held):
        trouble = f"the column {name} holds several indicators ({', '.join(held)})"
        raise options.stop(trouble, metric=("to choose one", held), ignore_columns=("if it holds none", [name]))
    metric = choose("metric", metric or ("HV" if len(held) > 1 else held[0]), held, {"hypervolume": "HV"})
    notes.append(f"using the rows in which {name} is {metric}")
    return cells[column == metric].drop(columns=name), metric


def _lists_indicators(names: Collection[str], wanted: str) -> bool:
    """One name such as EP among others is more likely an algorithm's."""
    known = [name for name in names if indicator(name) not in (None, "f1", "rank")]
    return bool(known) and (2 * len(known) >= len(names) or fold(wanted) in map(fold, names))


def without_unlabelled(
    cells: pd.DataFrame, scores: list[str], labels: Labels, as_written: pd.DataFrame, options: Options
) -> pd.DataFrame:
    """A row that lacks a label of its own may hold spreads, padding or one more run. Only the user can tell."""
    if not (key := labels.key):
        return cells
    blank = as_written.reindex(cells.index, columns=list(dict.fromkeys([*key, cells.columns[0]]))).eq("")
    unfilled = cells[key].eq("").any(axis=1)
    is_repeat = cells.duplicated([*key, *labels.others, *filter(None, [options.step_column])])
    bare = unfilled | (blank.any(axis=1) & is_repeat)
    if UNLABELLED in map(fold, options.ignore_rows):
        return cells[~bare]
    if (faulty := unfilled if UNLABELLED in options.keep_rows else bare).any():
        may_be_runs = not unfilled.any() and cells.loc[bare, scores].map(is_score).all(axis=None)
        raise options.stop(
            f"line {faulty.idxmax()}, column {blank[faulty].iloc[0].idxmax()}: the label is missing; fill it in",
            ignore_rows=("if such rows hold spreads or nothing", [UNLABELLED]),
            keep_rows=("if they are further runs", [UNLABELLED] if may_be_runs else []),
        )
    return cells
