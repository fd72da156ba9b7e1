"""Logs, which have a row for each step of a run. How a column behaves tells whether it is a setting or a reading."""

import numpy as np
import pandas as pd

from ktdmoea.checks import fold
from ktdmoea.ranking.cells import is_numeric, numbers, one_spelling
from ktdmoea.ranking.doubts import counting, is_step
from ktdmoea.ranking.layout import BLOCK, ROW_NUMBER, RUN, SIZE, Layout, is_row_number, named, runs_among
from ktdmoea.ranking.notes import Doubt, Note, UndeclaredLog
from ktdmoea.ranking.options import Options

FULL_LENGTH = 0.9  # of the longest run in a block; budgets in evaluations seldom end at the same count
FEW = 5  # a column with so few values in a run may be a setting, each of whose values has steps of its own


def last_steps(cells: pd.DataFrame, found: Layout, options: Options, notes: list[Note]) -> pd.DataFrame:
    """Of a log, each run's last row, if the user names the column of steps. If not, a log gets a warning."""
    if not (name := options.step_column):
        notes += _like_a_log(cells, found, options)
        return cells
    step = numbers(cells[[name, *found.scores]], options.decimal)[name]  # the scores may show the decimal mark
    if step.isna().any():
        raise ValueError(f"line {step.isna().idxmax()}, column {name}: the step is not a number")
    settings, unclear = _settings(cells, step, found, options)
    found.labels = [c for c in found.labels if c in settings]
    runs, run = runs_among(cells[found.labels], options), _groups(cells, settings)
    blocks = [c for c in found.labels if c not in runs]

    moves, end = step.groupby(run).diff(), step.groupby(run).transform("max")
    last, restarts = step == end, moves < 0
    if restarts.sum() < (moves > 0).sum() / 2 and restarts.groupby(run).sum().ge(last.groupby(run).sum()).any():
        unclear += [c for c in cells if c not in options.labels and _changes(cells[c], run).equals(restarts)]
        notes.append(Doubt(f"{name} starts again within a run in line {restarts.idxmax()}; only the longest counts"))
    if unclear:
        raise options.stop(
            f"the column {unclear[0]} has several values in what may be one run",
            ignore_columns=("if it changes as a run goes on", unclear[:1]),
            block_columns=("if it is a setting", [*blocks, unclear[0]]),
            run_columns=("if it numbers runs", [] if options.block_columns else [*runs, unclear[0]]),
        )
    others = cells[[c for c in cells if c not in found.scores and fold(c) not in ROW_NUMBER]]
    counters = others.apply(pd.to_numeric, errors="coerce").groupby(run).diff()[moves.notna()].gt(0).all()
    counts_on = counters.any() or (runs and options.ignore_columns)  # the step may stall while another column counts
    if counts_on and moves.gt(0).any() and not restarts.any():
        last &= ~run.duplicated(keep="last")

    notes.append(Note(f"using the last {name} of each run"))
    latest = end.groupby(_groups(cells, blocks)).transform("max")
    for line in cells.index[last & (end < FULL_LENGTH * latest)][:1]:
        notes.append(
            Doubt(
                f"the run in line {line} ends at {name} {end[line]:g}, but another in its block at "
                f"{latest[line]:g}; if some runs were cut short, complete or remove them"
            )
        )
    return cells[last]


def _settings(cells: pd.DataFrame, step: pd.Series, found: Layout, options: Options) -> tuple[list[str], list[str]]:
    """The labels that tell runs apart, and those that may. Any other is a reading, such as a second counter."""
    labels = [c for c in found.names if c != step.name and not is_row_number(cells[c])]
    known = [c for c in labels if c in (found.algorithm, *options.labels) or (named(c, RUN | BLOCK) and not is_step(c))]
    # A setting stays as it is while the step rises. If the rows are out of order, each value starts at the first step.
    if (rises := step.groupby(run := _groups(cells, known)).diff() > 0).any():
        known += [c for c in labels if c not in known and not (_changes(cells[c], run) & rises).any()]
    rest = [c for c in labels if c not in known and not counting(cells[c], [])]  # an inner counter starts there too
    starts = {c: step.groupby(_groups(cells, [*known, c])).transform("min") for c in rest}
    known += [c for c, start in starts.items() if start.groupby(_groups(cells, known)).nunique().max() == 1]

    run, unclear = _groups(cells, known), []
    in_order, unbroken = not step.groupby(run).diff().le(0).any(), run.ne(run.shift()).sum() == run.nunique()
    for name, values in numbers(cells[[c for c in labels if c not in known]], options.decimal or ".").items():
        moves = values.iloc[np.lexsort([values, step])].groupby(run).diff()
        counts = not (moves.lt(0).any() and moves.gt(0).any())
        many = values.groupby(run).nunique().max() > FEW and not named(name, SIZE)
        is_reading = (counts or in_order) if many else is_step(name) and (counts or (in_order and unbroken))
        unclear += [] if is_reading else [name]
    return known, unclear


def _like_a_log(cells: pd.DataFrame, found: Layout, options: Options) -> list[Note]:
    """A warning if a column that is named like a step varies within a run. Of several, the finest is offered."""
    steps = [c for c in cells if is_step(c) and is_numeric(cells[c]) and c not in (*found.scores, *options.labels)]
    if not any(c not in steps and named(c, RUN) for c in found.labels) and not options.run_columns:
        steps = [c for c in steps if not named(c, RUN)]  # `iteration` then numbers the runs
    for name in sorted(steps, key=lambda c: (c not in found.labels, -cells[c].nunique())):
        step = numbers(cells[[name]], options.decimal or ".")[name]
        settings, unclear = _settings(cells, step, found, options)
        if name not in found.labels:  # a cost, such as the time, may just rise with the size of the problem
            unclear += [c for c in found.labels if not counting(cells[c], [])]
        by_run = step.groupby(_groups(cells, [*settings, *(c for c in unclear if c not in steps)]))
        if by_run.nunique().max() > 1 and (name in found.labels or by_run.is_monotonic_increasing.all()):
            remedy = f"to rank only the last row of each run, pass {options.adding('step_column', [name])}"
            return [UndeclaredLog(f"this looks like a log, with a row per {name}, and every row counts; {remedy}")]
    return []


def _groups(cells: pd.DataFrame, columns: list[str]) -> pd.Series:
    """A number for each row, which those share that agree in these columns."""
    return cells.groupby([one_spelling(cells[c]) for c in columns] or np.zeros(len(cells))).ngroup()


def _changes(column: pd.Series, run: pd.Series) -> pd.Series:
    """Whether each cell differs from the one before it in its run."""
    return run.duplicated() & (column != column.groupby(run).shift())
