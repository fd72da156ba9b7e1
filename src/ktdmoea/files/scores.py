"""Scores to rank, from results folders or from any tool's CSV file."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ktdmoea.algorithms.table import ALGORITHMS, ALIASES
from ktdmoea.checks import choose, fold
from ktdmoea.files.cells import is_number, numbers, read_cells
from ktdmoea.files.text import read_text
from ktdmoea.report.statistics import require_complete
from ktdmoea.study.store import load_results

ALGORITHM = {
    "algorithm",
    "algo",
    "alg",
    "method",
    "optimizer",
    "optimiser",
    "solver",
    "approach",
    "classifier",
}
RUN = {"run", "seed", "trial", "rep", "repeat", "repetition", "replicate", "runid"}
BLOCK = {"problem", "prob", "instance", "dataset", "benchmark", "function", "task", "case", "block", "name"}
BLOCK |= {"sequence", "tau", "τ", "change", "nobj", "nvar", "m", "n", "dim", "dimension", "fold"}
ROW_NUMBER = {"", "id", "no", "index", "row", "unnamed0"}
VALUE = {"value", "score", "result", "mean"}
HIGHER = {"hv", "hypervolume", "ms", "accuracy", "acc", "auc", "f1", "reward"}
LOWER = {
    "gd",
    "igd",
    "igdplus",
    "migd",
    "epsilon",
    "spacing",
    "error",
    "loss",
    "rmse",
    "mse",
    "time",
    "runtime",
    "cost",
}
NO_VALUE = {"", "nan", "na", "inf", "null", "none", "div0"}
SUMMARY = {"total", "sum", "mean", "average", "avg", "median"}


class Blocks(NamedTuple):
    table: pd.DataFrame  # a row per block, a column per algorithm
    metric: str | None
    notes: list[str]  # what was assumed or left out


def read_csv(
    path: Path,
    metric: str | None = None,
    moment: str = "last",
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Blocks:
    """A long table (a column names the algorithm) or a wide one (a column per algorithm). Runs are averaged."""
    text = read_text(path, encoding)
    try:
        return _blocks(read_cells(text), metric, moment, decimal)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def shared_runs(
    folders: Sequence[Path], algorithms: Sequence[str] | None, filters: Mapping[str, Sequence[object]]
) -> tuple[pd.DataFrame, list[str]]:
    """The scores in the folders, cut to the problems and runs of every folder and the settings of every algorithm."""
    scores, notes = load_results(*folders), []
    if algorithms:
        known = list(scores.algorithm.unique())
        scores = scores[scores.algorithm.isin([choose("algorithm", name, known, ALIASES) for name in algorithms])]
    for column, values in filters.items():
        labels = scores[column].astype(str)
        scores = scores[labels.isin([choose(column, str(value), labels.unique()) for value in values])]
    total = len(scores)
    if len(folders) > 1:
        for folder in folders:
            held = load_results(folder)
            scores = scores[scores.problem.isin(held.problem.unique()) & (scores.run <= held.run.max())]
    scores = scores[scores.groupby(["sequence", "tau"]).algorithm.transform("nunique") == scores.algorithm.nunique()]
    if not len(scores):
        raise ValueError("the algorithms share no problem, sequence and tau; choose some with --algorithms")
    if len(scores) < total:
        settings = "; ".join(f"{s} at tau {t}" for s, t in scores[["sequence", "tau"]].drop_duplicates().to_numpy())
        notes.append(
            f"using what all share: {scores.problem.nunique()} problem(s), {scores.run.max()} run(s), {settings}"
        )
    return scores, notes


def _blocks(cells: pd.DataFrame, metric: str | None, moment: str, decimal: str | None) -> Blocks:
    notes = []
    if all(map(is_number, cells.columns[1:])) and any("." in name for name in cells.columns):
        raise ValueError("the first row holds numbers; add a header that names the columns")
    summary = cells.iloc[:, 0].map(fold).isin(SUMMARY) & (cells.index >= cells.index[-2:].min())
    if summary.any():
        cells, notes = (
            cells[~summary],
            [f"left out the summary on line {line}" for line in cells.index[summary]],
        )
    if name := _column(cells, {"moment"}):
        cells = cells[cells[name] == choose("moment", moment, cells[name].unique())].drop(columns=name)
        notes.append(f"using the {moment} generation")
    value = None
    if name := _column(cells, {"metric", "indicator", "measure"}):
        held = list(_one_spelling(cells[name]).unique())
        metric = choose("metric", metric or ("HV" if len(held) > 1 else held[0]), held)
        cells = cells[_one_spelling(cells[name]) == metric].drop(columns=name)
        value = _column(cells, VALUE)

    algorithm = _column(cells, ALGORITHM)
    labels = [c for c in cells if c != algorithm and (fold(c) in RUN | BLOCK | ROW_NUMBER or not _numeric(cells[c]))]
    labels = [c for c in labels if fold(c) not in HIGHER | LOWER | VALUE]
    measures = [c for c in cells if c != algorithm and c not in labels]
    if not measures:
        raise ValueError(f"found no column of scores among {', '.join(cells.columns)}")
    if algorithm is None:
        if len(measures) < 2 or _column(cells, {"hv", "gd", "igd", "value", "score"}):
            raise ValueError("found no algorithms; name their column 'algorithm', or give each a column of its own")
        if unranked := [c for c in labels if fold(c) not in RUN | BLOCK | ROW_NUMBER and c != cells.columns[0]]:
            notes.append(f"not ranked, since they hold text: {', '.join(unranked)}")
        factors = [c for c in labels if c not in unranked]
        long = numbers(cells[measures], decimal).stack().rename_axis(["line", "algorithm"]).reset_index(name="value")
    elif len(measures) > 1 and not _one_spelling(cells[algorithm]).duplicated().any():  # a row per algorithm
        return Blocks(numbers(cells[measures], decimal).set_axis(_names(cells[algorithm])).T, metric, notes)
    else:
        value = value or _value_column(measures, metric)
        metric = metric if fold(value) in VALUE else value
        names = _names(cells[algorithm])
        others = [c for c in [*labels, *measures] if c != value and fold(c) not in ROW_NUMBER | HIGHER | LOWER]
        factors = [c for c in others if fold(c) in RUN | BLOCK or _is_factor(_one_spelling(cells[c]), names)]
        if unused := [c for c in cells if c and c not in (*factors, algorithm, value)]:
            notes.append(f"columns not used: {', '.join(unused)}")
        long = pd.DataFrame({"algorithm": names, "value": numbers(cells[[value]], decimal)[value]}).reset_index()
    return Blocks(_average_runs(long, cells[factors], notes), metric, notes)


def _average_runs(long: pd.DataFrame, factors: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    for name in factors:
        if len(blank := factors.index[factors[name] == ""]):
            raise ValueError(f"line {blank[0]}, column {name}: the label is missing; fill it in on every row")
    keys = {name or "row": _one_spelling(factors[name]).loc[long.line].to_numpy() for name in factors}
    index = pd.DataFrame(keys | {" algorithm": _names(long.algorithm.set_axis(long.line)).to_numpy()})
    repeat = index.groupby(list(index), sort=False).cumcount()
    if repeat.any():
        sizes = index.value_counts()
        if any(fold(name) in RUN for name in keys) or (keys and sizes.nunique() > 1):
            line = long.line[repeat == repeat.max()].iloc[0]
            raise ValueError(
                f"line {line} repeats an algorithm and block; remove it, or number the runs in a 'run' column"
            )
    if repeat.any() or not keys:
        keys["run"] = repeat.to_numpy() + 1
    table = index.assign(**keys, **{" value": long.value}).pivot(
        index=list(keys), columns=" algorithm", values=" value"
    )
    table = table[list(index[" algorithm"].unique())].rename_axis(columns=None)
    require_complete(table)
    place = [name for name in keys if fold(name) not in RUN]
    if place and len(place) < len(keys) and table.groupby(place).ngroups > 1:
        notes.append(f"a block is the mean over the runs for one {', '.join(map(str.casefold, place))}")
        return table.groupby(place).mean()
    return table


def _column(cells: pd.DataFrame, names: set[str]) -> str | None:
    return next((c for c in cells if fold(c) in names or fold(c).removesuffix("name") in names), None)


def _numeric(column: pd.Series) -> bool:
    """Whether a column is meant to hold scores: some cell starts like a number, or all are void."""
    return bool(
        column.map(is_number).any()
        or column.str.match(r"[-+]?\d*[.,]\d+(?![.,]\d)").any()
        or all(column.map(fold).isin(NO_VALUE))
    )


def _value_column(measures: list[str], metric: str | None) -> str:
    generic = [c for c in measures if fold(c) in VALUE]
    if metric and not (generic and fold(metric) not in map(fold, measures)):
        return choose("metric", metric, measures, {"hypervolume": "HV"})
    likely = [c for c in measures if fold(c) in ("hv", "hypervolume")] or generic or measures
    if len(likely) > 1:
        raise ValueError(f"several columns hold numbers ({', '.join(likely)}); choose one with --metric")
    return likely[0]


def _is_factor(column: pd.Series, algorithms: pd.Series) -> bool:
    """Whether every algorithm has the same set of values in this column."""
    return all(column) and column.groupby(algorithms).agg(frozenset).nunique() == 1


def _one_spelling(column: pd.Series) -> pd.Series:
    """Labels that differ only in letter case get the spelling that comes first."""
    return column.groupby(column.str.casefold()).transform("first")


def _names(column: pd.Series) -> pd.Series:
    if len(blank := column.index[column == ""]):
        raise ValueError(f"line {blank[0]}: the algorithm's name is missing; fill it in on every row")
    known = {name.casefold(): name for name in ALGORITHMS}
    return _one_spelling(column).map(lambda name: known.get(name.casefold(), name))
