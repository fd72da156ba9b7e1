"""What each column of a user's table is for: by the user's options, else by its name, else by its shape."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ktdmoea.checks import choose, fold, words
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.ranking import doubts
from ktdmoea.ranking.cells import is_score, numbers, one_spelling
from ktdmoea.ranking.directions import direction, indicator

ALGORITHM = {"algorithm", "algo", "alg", "method", "optimizer", "optimiser", "solver", "approach", "classifier"}
METRIC = {"metric", "indicator", "measure", "qualityindicator"}
VALUE = {"value", "score", "result", "mean", "indicatorvalue", "metricvalue"}
RUN = {"run", "seed", "trial", "rep", "repeat", "repetition", "replicate", "replication", "execution", "fold"}
RUN |= {"randomseed", "randomstate", "independentrun", "iteration", "iter"}
BLOCK = {"problem", "prob", "instance", "dataset", "benchmark", "function", "task", "case", "block", "name"}
BLOCK |= {"sequence", "tau", "τ", "change"}
SIZE = {"m", "n", "d", "nobj", "nvar", "dim", "dimension", "size", "objectives", "variables", "fe", "maxfe"}
ROW_NUMBER = {"", "id", "no", "index", "row", "unnamed0"}
NO_VALUE = {"", "nan", "na", "inf", "null", "none", "div0"}


@dataclass(frozen=True)
class Options:
    """The options of `ktdmoea rank` that settle how a file is read."""

    algorithms: Sequence[str] = ()
    algorithm_column: str | None = None
    metric_column: str | None = None
    value_column: str | None = None
    block_columns: Sequence[str] = ()
    run_columns: Sequence[str] = ()
    ignore_columns: Sequence[str] = ()
    ignore_rows: Sequence[str] = ()
    keep_rows: Sequence[str] = ()
    better: str | None = None
    decimal: str | None = None

    @property
    def labels(self) -> list[str]:
        return [*self.block_columns, *self.run_columns]


@dataclass
class Layout:
    """The columns of scores, and the columns that say which block and run a row belongs to."""

    scores: list[str]
    labels: list[str]
    algorithm: str | None = None  # the column that names the algorithms; otherwise the header does
    notes: list[str] = field(default_factory=list)


def named(name: str, known: set[str]) -> bool:
    """Whether a header is one of these words, perhaps with `name`, `id` or `number` after it."""
    return any(fold(name).removesuffix(end) in known for end in ("", "name", "id", "no", "number", "index"))


def find(cells: pd.DataFrame, known: set[str]) -> str | None:
    return next((name for name in cells if named(name, known)), None)


def is_numeric(column: pd.Series) -> bool:
    """Whether a column is meant to hold scores: some cell starts like a number, or all are void."""
    distinct = column.drop_duplicates()
    starts = distinct.str.match(r"[-+]?\d*[.,]\d+(?![.,]\d)")
    return bool(any(map(is_score, distinct)) or starts.any() or all(fold(cell) in NO_VALUE for cell in distinct))


def is_label(cells: pd.DataFrame, name: str, options: Options) -> bool:
    if name in options.labels:
        return True
    if name == options.value_column or fold(name) in VALUE or (indicator(name) and is_numeric(cells[name])):
        return False
    if fold(name) in SIZE:  # a letter may as well name an algorithm, whose scores have fractions
        values = pd.to_numeric(cells[name].str.split().str[0].str.replace(",", "."), errors="coerce")
        whole = not (values.where(np.isfinite(values)) % 1 > 0).any()
        return bool(whole and not (fold(name) == "d" and "c" in map(fold, cells.columns))) or len(fold(name)) > 2
    return named(name, RUN | BLOCK) or fold(name) in ROW_NUMBER or not is_numeric(cells[name])


def wide(cells: pd.DataFrame, metric: str | None, options: Options) -> Layout:
    """A column per algorithm."""
    if options.algorithms:
        chosen = list({choose("algorithm", name, cells.columns, ALGORITHM_ALIASES): 0 for name in options.algorithms})
    labels = [c for c in cells if is_label(cells, c, options) and not (options.algorithms and c in chosen)]
    columns = [c for c in cells if c not in labels]
    texts = [c for c in labels[1:] if not (c in options.labels or named(c, RUN | BLOCK | SIZE) or not fold(c))]
    unused = [c for c in texts if not cells[labels[0]].duplicated().any() or not all(cells[c])]
    layout = Layout(columns, [c for c in labels if c not in unused])
    if options.algorithms:  # the user has settled it; other whole numbers may still tell rows apart
        sizes = [c for c in columns if c not in chosen and cells[c].str.fullmatch(r"\d+").all()]
        repeats = layout.labels and cells.duplicated(layout.labels).any()
        layout.labels += [c for c in sizes if repeats and cells[c].nunique() <= len(cells) / 2]
        layout.scores = chosen
        return layout

    indicators = [c for c in columns if indicator(c)]
    if (
        len(columns) < 2
        or len(indicators) > 1
        or any(fold(c) in VALUE - {"mean"} | {"hv", "gd", "igd"} for c in columns)
    ):
        raise ValueError(
            f"found no algorithms among the columns {', '.join(cells.columns)}; name the column that lists them with "
            "--algorithm-column, or their own columns with --algorithms"
        )
    scores, higher = numbers(cells[columns], options.decimal), direction(metric, options.better).higher
    for name in columns:
        counts = doubts.counting(cells[name], [cells[c] for c in layout.labels[:1]]) if name == columns[0] else None
        if sign := counts or doubts.odd_column(scores, name, higher):
            raise ValueError(
                f"the column {name} {sign}, so it may not be an algorithm. If it describes the problem, pass "
                f"--block-columns {listed([*layout.labels, name])}; "
                f"if it numbers runs, --run-columns {listed([name])}; "
                f"to leave it out, --ignore-columns {listed([*options.ignore_columns, name])}; "
                f"to rank it, --algorithms {listed(columns)}"
            )
        if sign := doubts.other_scale(scores, name):
            layout.notes.append(
                f"warning: {name} {sign}; if it is no algorithm, pass --ignore-columns {listed([name])}"
            )
    return layout


def long(cells: pd.DataFrame, algorithm: str, metric: str | None, options: Options) -> Layout:
    """A column that names the algorithm, and either one column of scores or one per problem."""
    names = one_spelling(cells[algorithm])
    labels = [c for c in cells if c != algorithm and is_label(cells, c, options)]
    measures = [c for c in cells if c != algorithm and c not in labels]
    if not measures:
        raise ValueError(f"found no column of scores among {', '.join(cells.columns)}; name it with --value-column")
    by_metric = [c for c in measures if indicator(c) and fold(c) != "f1"]
    one_column = options.value_column or len(by_metric) > 1 or fold(metric or "?") in map(fold, measures)
    if len(measures) > 1 and names.is_unique and not one_column:
        return Layout(measures, [], algorithm)

    def is_factor(name: str) -> bool:  # every algorithm has the same set of values
        return all(cells[name]) and one_spelling(cells[name]).groupby(names).agg(frozenset).nunique() == 1

    settings = [c for c in measures if not indicator(c) and cells[c].str.fullmatch(r"\d+").all() and is_factor(c)]
    value = options.value_column or _value_column(measures, settings, metric)
    others = [c for c in cells if c not in (algorithm, value) and fold(c) not in ROW_NUMBER]
    factors = [c for c in others if c in options.labels or named(c, RUN | BLOCK) or (not indicator(c) and is_factor(c))]
    known = [c for c in factors if c in options.labels or named(c, RUN | BLOCK | SIZE)]
    if find(cells[known], RUN) and find(cells[known], BLOCK) and not cells.duplicated([algorithm, *known]).any():
        factors = known  # any other column only comments on a run, and must not split a problem's runs
    return Layout([value], factors, algorithm)


def runs_among(labels: pd.DataFrame, options: Options) -> list[str]:
    """The label columns that number runs. The others form the blocks."""
    if options.block_columns:
        return [c for c in labels if c not in options.block_columns]
    runs = list(options.run_columns) or [c for c in labels if named(c, RUN)]
    problems = [c for c in labels if named(c, BLOCK) or not is_numeric(labels[c])]
    if runs or not any(labels[c].nunique() > 1 for c in problems):
        return runs
    for name in labels:
        if name not in problems and not named(name, SIZE) and fold(name) not in ROW_NUMBER:
            sign = doubts.counting(labels[name], [labels[c] for c in problems])
            if sign or set(words(name)) & RUN:
                raise ValueError(
                    f"the column {name} {sign or 'has several values'} within each {', '.join(problems)}, as runs do. "
                    f"To average over it, pass --run-columns {listed([name])}; "
                    f"if each value is a problem of its own, --block-columns {listed(labels.columns)}"
                )
    return runs


def listed(names: Sequence[str] | pd.Index) -> str:
    """Names as the value of an option, quoted for the shell if need be."""
    return shlex.quote(",".join(name.replace(",", r"\,") for name in names if name))


def _value_column(measures: list[str], settings: list[str], metric: str | None) -> str:
    generic = [c for c in measures if fold(c) in VALUE]
    candidates = [c for c in measures if c not in settings] or measures
    if metric and fold(metric) not in map(fold, measures):  # it may name the indicator in a column such as `value`
        same = [c for c in measures if indicator(c) and indicator(c) == indicator(metric)]
        unnamed = candidates if len(candidates) == 1 and not indicator(candidates[0]) else []
        if len(likely := same or generic or unnamed) == 1:
            return likely[0]
    if metric and not (generic and fold(metric) not in map(fold, measures)):
        return choose("metric", metric, measures, {"hypervolume": "HV"})
    likely = [c for c in measures if fold(c) in ("hv", "hypervolume")] or generic or candidates
    if len(likely) > 1:
        raise ValueError(f"several columns hold numbers ({', '.join(likely)}); choose one with --value-column")
    return likely[0]
