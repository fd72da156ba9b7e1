"""Logs, which have a row for each step of a run. Headings and options tell the runs apart."""

import numpy as np
import pandas as pd

from ktdmoea.tables.cells import numbers
from ktdmoea.tables.labels import Labels, varies
from ktdmoea.tables.names import is_counter
from ktdmoea.tables.options import Options

SHORTFALL = 0.1  # of the longest run in a block; budgets in evaluations seldom end at the same count


def last_steps(cells: pd.DataFrame, scores: list[str], labels: Labels, options: Options) -> pd.DataFrame:
    """Each run's last row, by the column of steps that the user names. What recurs within a run may be a setting."""
    name = str(options.step_column)
    cells = cells.drop_duplicates([*labels.key, *labels.others, name, *scores])  # a last row may be written twice
    beside = cells[scores].drop_duplicates().tail(1000)  # enough scores to show the decimal mark
    step = numbers(cells[[name]].join(beside).fillna(""), options.decimal)[name]
    if step.isna().any():
        raise ValueError(f"line {step.isna().idxmax()}, column {name}: the step is not a number")
    changing = [c for c in labels.others if varies(cells, c, labels.key)]
    if unclear := [c for c in changing if not is_counter(c) and cells.duplicated([*labels.key, c]).mean() >= 0.5]:
        raise labels.stop("has several values in what may be one run", unclear, options)
    labels.others = [c for c in labels.others if c not in changing]

    run = _groups(cells, labels.key)
    again = pd.concat([run, step], axis=1).duplicated()
    if not again.any() and not labels.runs and step.nunique() > run.value_counts().max():
        moves = np.sign(step.groupby(run).diff())  # runs that share no step can be told apart only by their order
        again = moves == -moves.groupby(run).transform("first")
    if again.any():
        raise options.stop(
            f"line {again.idxmax()}: {name} stalls or starts again within a run; add a column for the runs",
            run_columns=("if this column does", [*labels.runs, *changing[:1]] if changing else []),
            step_column=("if this one counts the steps", [c for c in changing if is_counter(c)]),
        )
    if not options.accept_incomplete:
        _require_whole_runs(step, run, _groups(cells, labels.cases), options)
    return cells[step == step.groupby(run).transform("max")]


def _groups(cells: pd.DataFrame, columns: list[str]) -> pd.Series:
    return cells.groupby(columns or np.zeros(len(cells))).ngroup()


def _require_whole_runs(step: pd.Series, run: pd.Series, case: pd.Series, options: Options) -> None:
    """A run is cut short if it both ends earlier and lasts less than another. So the steps need not start at 0."""
    end = step.groupby(run).transform("max")
    length = end - step.groupby(run).transform("min")
    latest, longest = end.groupby(case).transform("max"), length.groupby(case).transform("max")
    is_short = (step == end) & (latest - end > SHORTFALL * longest) & (longest - length >= SHORTFALL * longest)
    if is_short.any():
        line = is_short.idxmax()
        raise ValueError(
            f"the run in line {line} ends at {step.name} {end[line]:.12g}, but another in its block at "
            f"{latest[line]:.12g}; complete it if it was cut short, or pass {options.ACCEPTING}"
        )
