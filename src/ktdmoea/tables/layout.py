"""What each column of a user's table is for: by the user's options, else by its name, else by its shape."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ktdmoea.checks import choose, fold, words
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.ranking.directions import direction, indicator
from ktdmoea.tables import doubts
from ktdmoea.tables.cells import is_numeric, numbers, one_spelling
from ktdmoea.tables.notes import Doubt, Note
from ktdmoea.tables.options import Options

ALGORITHM = {"algorithm", "algo", "alg", "method", "optimizer", "optimiser", "solver", "approach", "classifier"}
METRIC = {"metric", "indicator", "measure", "qualityindicator"}
VALUE = {"value", "score", "result", "mean", "indicatorvalue", "metricvalue"}
RUN = {"run", "seed", "trial", "rep", "repeat", "repetition", "replicate", "replication", "execution", "fold"}
RUN |= {"randomseed", "randomstate", "independentrun", "iteration", "iter"}
BLOCK = {"problem", "prob", "instance", "dataset", "benchmark", "function", "func", "task", "case", "block", "name"}
BLOCK |= {"sequence", "tau", "τ", "change"}
DIMENSION = {"m", "d", "nobj", "nvar", "dim", "dimension", "objectives", "variables"}
DIMENSION |= {"nobjs", "nobjectives", "numobj", "numobjs", "numobjectives", "numberofobjectives"}
SIZE = DIMENSION | {"n", "size", "fe", "maxfe"}
ROW_NUMBER = {"", "id", "no", "index", "row", "unnamed0"}
_PROBLEM_NAME = re.compile(r"(zdt|dtlz|wfg|maf|mw|uf|cf|lsmop|imop|re|df|fda|cec|f|p|problem|instance)\d+$")
_ALGORITHM_NAME = re.compile(r"nsga|moea|spea|ibea|emoa|rvea|pso|taea|hype|gde3|mocell|pesa|cmaes")


@dataclass
class Layout:
    """The columns of scores, and the columns that say which block and run a row belongs to."""

    scores: list[str]
    labels: list[str]
    algorithm: str | None = None  # the column that names the algorithms; otherwise the header does
    remarks: list[str] = field(default_factory=list)  # columns that the labels make needless

    @property
    def names(self) -> list[str]:
        return [*self.labels, *([self.algorithm] if self.algorithm else [])]


def named(name: str, known: set[str]) -> bool:
    """Whether a header is one of these words, perhaps with `name`, `id` or `number` after it."""
    return any(fold(name).removesuffix(end) in known for end in ("", "name", "id", "no", "number", "index"))


def find(columns: Iterable[str], known: set[str]) -> str | None:
    return next((name for name in columns if named(name, known)), None)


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
    if name in options.labels:
        return True
    if name == options.value_column or fold(name) in VALUE or (indicator(name) and is_numeric(cells[name])):
        return False
    if fold(name) in SIZE and len(fold(name)) <= 2:  # a letter may as well name an algorithm
        fractions = (numbers(cells[[name]], options.decimal or ".")[name] % 1 > 0).any()
        return not fractions and not (fold(name) == "d" and "c" in map(fold, cells.columns))
    return named(name, RUN | BLOCK) or fold(name) in ROW_NUMBER | SIZE or not is_numeric(cells[name])


def is_row_number(column: pd.Series) -> bool:
    """pandas' row numbers tell nothing apart."""
    return column.name == "row" and column.is_unique and is_numeric(column)


def wide(cells: pd.DataFrame, metric: str | None, options: Options, notes: list[Note]) -> Layout:
    """A column per algorithm: those that the user names, or else all that are not labels."""
    chosen = list(dict.fromkeys(choose("algorithm", a, cells.columns, ALGORITHM_ALIASES) for a in options.algorithms))
    labels = [c for c in cells if c not in chosen and is_label(cells, c, options)]
    columns = [c for c in cells if c not in labels]
    for name in labels[1:]:  # further text is a remark, unless it tells rows apart
        declared = name in options.labels or named(name, RUN | BLOCK | SIZE) or name == "row"
        if not declared and (cells[labels[0]].is_unique or not all(cells[name])):
            labels.remove(name)
    if chosen:
        if labels and cells.duplicated(labels).any():  # other whole numbers may tell rows apart
            sizes = [c for c in columns if c not in chosen and cells[c].str.fullmatch(r"\d+").all()]
            labels += [c for c in sizes if cells[c].nunique() <= len(cells) / 2]
        return Layout(chosen, labels)

    texts = [c for c in labels if not named(c, BLOCK | RUN) and not is_numeric(cells[c]) and cells[c].nunique() > 1]
    values = [c for c in columns if fold(c) in VALUE - {"mean"} | {"hv", "gd", "igd"}]
    if texts and find(labels, BLOCK):  # as in a long table; but EP or MS may well be an algorithm
        values += [c for c in columns if indicator(c) and len(c) > 2]
    if len(columns) < 2 or values or len(list(filter(indicator, columns))) > 1:
        raise options.stop(
            f"found no algorithms among the columns {', '.join(cells.columns)}",
            algorithm_column=("if a column lists them", [c for c in texts if columns and c not in options.labels]),
            algorithms=("if each has a column", columns if len(columns) > 1 else []),
        )
    _check_algorithm_columns(cells, Layout(columns, labels), metric, options, notes)
    return Layout(columns, labels)


def _check_algorithm_columns(
    cells: pd.DataFrame, found: Layout, metric: str | None, options: Options, notes: list[Note]
) -> None:
    """Stop at a column that is unlikely to be an algorithm's, and warn of one that merely stands out."""
    scores = numbers(cells[found.scores], options.decimal)
    scores = scores[np.isfinite(scores).all(axis=1)]
    if len(scores) < min(len(cells), 3):  # too few whole rows to judge by; the next step names what is missing
        return
    first, problem = found.scores[0], [cells[c] for c in found.labels[:1]]
    if sign := doubts.counting(cells[first], problem):
        raise _no_algorithm(first, sign, found, options)
    higher = direction(metric, options.better).higher
    for name in found.scores:
        if sign := doubts.odd_column(scores, name, higher):
            raise _no_algorithm(name, sign, found, options)
        if sign := doubts.unusual_column(scores, name):
            remedy = options.adding("ignore_columns", [name])
            notes.append(Doubt(f"{name} {sign}; if it is no algorithm, pass {remedy}"))


def _no_algorithm(name: str, sign: str, found: Layout, options: Options) -> ValueError:
    """The error for such a column, with each role that it may have."""
    runs = [c for c in found.labels if c in options.run_columns or (named(c, RUN) and c not in options.labels)]
    blocks = [c for c in found.labels if c not in runs]
    remedies = {}
    if len(found.scores) > 2:  # two must be left to rank
        remedies = {
            "step_column": ("to rank the last rows of a log", [name] if doubts.is_step(name) else []),
            "block_columns": ("if it describes the problem", [*blocks, name]),
            "run_columns": ("if it numbers runs", [*runs, name]),
            "ignore_columns": ("to leave it out", [name]),
        }
    remedies["algorithms"] = ("to rank it", found.scores)
    return options.stop(f"the column {name} {sign}, so it may not be an algorithm", **remedies)


def long(cells: pd.DataFrame, algorithm: str, metric: str | None, options: Options, notes: list[Note]) -> Layout:
    """A column that names the algorithm, and either one column of scores or one per problem."""
    names = one_spelling(cells[algorithm])
    measures = [c for c in cells if c != algorithm and not is_label(cells, c, options)]
    if not measures:
        raise ValueError(f"found no column of scores among {', '.join(cells.columns)}")
    indicators = [c for c in measures if indicator(c) not in (None, "f1")]
    one_column = options.value_column or len(indicators) > 1 or fold(metric or "?") in map(fold, measures)
    if len(measures) > 1 and names.is_unique and not one_column:
        summaries = {doubts.MARGIN, *filter(doubts.is_summary, measures)} - set(options.keep_rows)
        notes += [doubts.left_out("column", c, options) for c in measures if c in summaries]
        return Layout([c for c in measures if c not in summaries], [], algorithm)

    settings = [c for c in measures if cells[c].str.fullmatch(r"\d+").all() and _is_factor(cells, c, names)]
    value = options.value_column or _value_column(measures, settings, metric, options)
    others = [c for c in cells if c not in (algorithm, value) and fold(c) not in ROW_NUMBER]
    factors = [c for c in others if c in options.labels or named(c, RUN | BLOCK) or _is_factor(cells, c, names)]
    known = [c for c in factors if c in options.labels or named(c, RUN | BLOCK | SIZE)]
    if find(known, RUN) and find(known, BLOCK) and not cells.duplicated([algorithm, *known]).any():
        # Any other column only comments on a run, and must not split a problem's runs.
        return Layout([value], known, algorithm, remarks=[c for c in factors if c not in known])
    return Layout([value], factors, algorithm)


def _is_factor(cells: pd.DataFrame, name: str, algorithms: pd.Series) -> bool:
    """Whether all algorithms share the values of a column, though one may lack a few."""
    if indicator(name) or not all(cells[name]):
        return False
    held = sorted(one_spelling(cells[name]).groupby(algorithms).agg(frozenset), key=len)
    fewest, most = held[0], held[-1]
    return all(values <= most for values in held) and 2 * len(fewest) > len(most)


def _value_column(measures: list[str], settings: list[str], metric: str | None, options: Options) -> str:
    """The column that the metric names, or else the first of these kinds that there is."""
    if fold(metric or "HV") in map(fold, measures):
        return choose("metric", metric or "HV", measures)
    wanted = indicator(metric or "HV") or "?"
    same = [c for c in measures if {indicator(c), wanted} in ({wanted}, {"hv", "hypervolume"})]
    generic = [c for c in measures if fold(c) in VALUE]
    rest = [c for c in measures if c not in settings and not (metric and indicator(c))]
    likely = same or generic or rest or [choose("metric", metric or measures[0], measures)]
    if len(likely) > 1:
        trouble = f"several columns hold numbers ({', '.join(likely)})"
        raise options.stop(trouble, value_column=("to choose the scores", likely))
    return likely[0]


def runs_among(labels: pd.DataFrame, options: Options) -> list[str]:
    """The label columns that number runs. The others form the blocks."""
    if options.block_columns:
        return [c for c in labels if c not in options.block_columns]
    runs = list(options.run_columns) or [c for c in labels if named(c, RUN)]
    problems = [c for c in labels if named(c, BLOCK) or not is_numeric(labels[c])]
    if runs or not any(labels[c].nunique() > 1 for c in problems):
        return runs
    for name in [c for c in labels if c not in problems and not named(c, SIZE) and fold(c) not in ROW_NUMBER]:
        sign = doubts.counting(labels[name], [labels[c] for c in problems])
        if sign or set(words(name)) & RUN:
            raise options.stop(
                f"the column {name} {sign or 'has several values'} within each {', '.join(problems)}, as runs do",
                run_columns=("to average over it", [name]),
                block_columns=("if each value is a problem of its own", labels.columns),
            )
    return runs
