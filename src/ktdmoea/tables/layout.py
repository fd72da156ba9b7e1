"""Where a user's table has its algorithms and its scores."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ktdmoea.checks import choose, fold
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.ranking.directions import indicator
from ktdmoea.tables.cells import has_fractions, is_numeric, numbers
from ktdmoea.tables.names import ALGORITHM, BLOCK, ROW_NUMBER, RUN, SIZE, VALUE, find, is_counter, named
from ktdmoea.tables.options import Options
from ktdmoea.tables.summaries import is_statistic, is_summary

_PROBLEM_NAME = re.compile(r"(zdt|dtlz|wfg|maf|mw|uf|cf|lsmop|imop|re|df|fda|cec|f|p|problem|instance)\d+$")
_ALGORITHM_NAME = re.compile(r"nsga|moea|spea|ibea|emoa|rvea|pso|taea|hype|gde3|mocell|pesa|cmaes")


def algorithm_column(cells: pd.DataFrame, options: Options) -> str | None:
    """The column that names the algorithms; None if the header does. The first may do so without saying it."""
    if column := options.algorithm_column or find(cells, ALGORITHM):
        return column
    first, *header = cells.columns
    settled = first in options.labels or set(map(fold, options.algorithms)) & set(map(fold, header))
    if settled or named(first, BLOCK - {"name"}) or is_numeric(cells[first]) or not cells[first].is_unique:
        return None
    return first if _likeness(cells[first]) - _likeness(header) >= 0.5 else None


def _likeness(names: Iterable[str]) -> float:
    """From -1 if all are named like well-known problems, to 1 if all are named like well-known algorithms."""
    signs = [bool(_ALGORITHM_NAME.search(name)) - bool(_PROBLEM_NAME.search(name)) for name in map(fold, names)]
    return sum(signs) / max(len(signs), 1)


def is_label(cells: pd.DataFrame, name: str, options: Options) -> bool:
    """Whether a column holds no scores."""
    if name in options.labels:
        return True
    if name == options.value_column or fold(name) in VALUE or (indicator(name) and is_numeric(cells[name])):
        return False
    if name == "RUN" and name != cells.columns[0]:  # the Runge-Kutta optimiser, unless it numbers recurring runs
        return 2 * cells[name].nunique() <= len(cells) and not has_fractions(cells[name])
    if fold(name) in ("m", "d", "n"):  # a letter may as well name an algorithm
        return not has_fractions(cells[name]) and not (fold(name) == "d" and "c" in map(fold, cells.columns))
    return named(name, RUN | BLOCK) or fold(name) in ROW_NUMBER | SIZE | {"fe"} or not is_numeric(cells[name])


def algorithm_columns(cells: pd.DataFrame, metric: str, options: Options) -> list[str]:
    """Those of a wide table: the ones that the user names, or else all that are not labels."""
    if options.algorithms:
        return list(dict.fromkeys(choose("algorithm", a, cells.columns, ALGORITHM_ALIASES) for a in options.algorithms))
    labels = [c for c in cells if is_label(cells, c, options)]
    columns = [c for c in cells if c not in labels]
    texts = [c for c in labels if not named(c, BLOCK - {"name"} | RUN) and not is_numeric(cells[c])]
    texts = [c for c in texts if cells[c].nunique() > 1]
    values = [c for c in columns if fold(c) in VALUE - {"mean"} | {"hv", "gd", "igd"}]
    if texts and find(labels, BLOCK):  # as in a long table; but EP or MS may well be an algorithm
        values += [c for c in columns if indicator(c) and len(c) > 2]
    if len(columns) < 2 or values or len(list(filter(indicator, columns))) > 1:
        raise options.stop(
            f"found no algorithms among the columns {', '.join(cells.columns)}",
            algorithm_column=("if a column lists them", [c for c in texts if columns and c not in options.labels]),
            algorithms=("if each has a column", columns if len(columns) > 1 else []),
        )
    if 1 < len(own := [c for c in columns if fold(metric) in map(fold, re.split(r"[\s_()-]", c))]) < len(columns):
        raise options.stop(f"only some columns are named after {metric}", algorithms=("to rank those", own))
    return columns


def odd_columns(cells: pd.DataFrame, key: list[pd.Series], higher_is_better: bool, options: Options) -> dict[str, str]:
    """Among columns that were taken for algorithms, those that may be none, and why. `key` labels the rows."""
    if by_name := [c for c in cells if is_statistic(c, list(cells)) or is_counter(c)]:
        return dict.fromkeys(by_name, "is named like a statistic or a counter")
    scores = numbers(cells, options.decimal)
    scores = scores[np.isfinite(scores).all(axis=1)].abs()
    if len(scores) < 2 or len(cells.columns) < 3:  # two columns can only be the two algorithms
        return {}
    if key and len(moves := scores.iloc[:, 0].groupby(key).diff().dropna()) > 4 and (moves > 0).all():
        return {cells.columns[0]: "rises from row to row, as the step of a log does"}
    whole = (scores % 1 == 0).all() & (scores.max() > 1)
    for name, own in scores.items():
        others, is_first = scores.drop(columns=name), name == cells.columns[0]
        typical = others.median(axis=1)
        is_apart = ((own > 5 * typical) | (typical > 5 * own)).mean() > 0.5
        if whole[name] and is_first and own.min() <= 1 and own.nunique() == own.max() - own.min() + 1:
            return {name: f"counts from {own.min():.0f} to {own.max():.0f}"}
        is_other_kind = (~whole).sum() > 1 if whole[name] else whole.drop(name).all()
        if sum([is_other_kind, is_apart, is_first and whole[name]]) > 1:  # any one of these is ordinary
            return {name: f"holds {'whole numbers' if whole[name] else 'fractions'}, unlike the scores beside it"}
        is_far_ahead = own > 10 * others.max(axis=1) if higher_is_better else 10 * own < others.min(axis=1)
        if is_far_ahead.all() and own.any():
            return {name: "would win by a factor of ten in every row"}
    return {}


def with_problems_in_rows(cells: pd.DataFrame, algorithm: str, metric: str | None, options: Options) -> pd.DataFrame:
    """A table with a row per algorithm and a column per problem becomes a long one. Any other stays as it is."""
    measures = [c for c in cells if c != algorithm and not is_label(cells, c, options)]
    indicators = [c for c in measures if indicator(c) not in (None, "f1")]
    one_column = options.value_column or len(indicators) > 1 or fold(metric or "?") in map(fold, measures)
    if len(measures) < 2 or one_column or not cells[algorithm].is_unique:
        return cells
    odd = [c for c in measures if (is_statistic(c, measures) or is_counter(c)) and not is_summary(c)]
    if odd := [c for c in odd if c not in options.keep_rows]:
        trouble = f"the column {odd[0]} is named like a statistic or a counter, so it may not be a problem"
        raise options.stop(trouble, keep_rows=("to rank it", odd), ignore_columns=("to leave it out", odd))
    heading = "block" if "problem" in cells else "problem"
    long = cells.melt(cells.columns.drop(measures), measures, heading, "value", ignore_index=False)
    return long.set_axis([f"{line} ({problem})" for line, problem in long[heading].items()])


def value_column(cells: pd.DataFrame, algorithm: str, metric: str | None, options: Options) -> str:
    """That of a long table: the one that the metric names, or else the first of these kinds that there is."""
    if options.value_column:
        return options.value_column
    measures = [c for c in cells if c != algorithm and not is_label(cells, c, options)]
    if not measures:
        raise ValueError(f"found no column of scores among {', '.join(cells.columns)}")
    if fold(metric or "HV") in map(fold, measures):
        return choose("metric", metric or "HV", measures)
    same = [c for c in measures if indicator(c) and indicator(c) == indicator(metric or "HV")]
    generic = [c for c in measures if fold(c) in VALUE]
    stems = pd.Series(measures, measures).str.replace(r"\d+", "", regex=True)
    if not (same or generic) and (runs := list(stems.index[stems.duplicated(keep=False)])):
        trouble = f"the columns {', '.join(runs)} are numbered like runs; give each run a row, as pandas' melt does"
        raise options.stop(trouble, metric=("to rank other scores", list(filter(indicator, stems.drop(runs).index))))
    if metric and not (same or generic):
        trouble = f"no column is called {metric}; those with numbers are {', '.join(measures)}"
        raise options.stop(trouble, metric=("if they are not runs, but different scores", measures))
    rest = [c for c in measures if not is_counter(c) and (indicator(c) or has_fractions(cells[c]))]
    likely = same or generic or (rest if any(map(indicator, rest)) else measures)
    if len(likely) > 1:
        trouble = f"several columns hold numbers ({', '.join(likely)})"
        raise options.stop(trouble, value_column=("if they are not runs, but different scores", likely))
    return likely[0]
