"""Logs, which have a row for each step of a run.

A column of a log is a setting, each of whose values has runs of its own, or a reading, which changes as a run goes on.
Its name or its behaviour tells which. If neither does, the user is asked.
"""

import pandas as pd

from ktdmoea.checks import fold
from ktdmoea.tables.cells import is_numeric, numbers
from ktdmoea.tables.doubts import counting, is_step
from ktdmoea.tables.layout import BLOCK, DIMENSION, ROW_NUMBER, RUN, SIZE, Layout, is_row_number, named, runs_among
from ktdmoea.tables.log_runs import Runs, groups
from ktdmoea.tables.notes import Doubt, Note, UndeclaredLog
from ktdmoea.tables.options import Options

FULL_LENGTH = 0.9  # of the longest run in a block; budgets in evaluations seldom end at the same count
FEW = 5  # a column with so few values in a run may name stages, which the user may want ranked apart


def last_steps(cells: pd.DataFrame, found: Layout, options: Options, notes: list[Note]) -> pd.DataFrame:
    """Each run's last row, by the column of steps that the user names. Only settings remain among `found.labels`."""
    name = str(options.step_column)
    step = numbers(cells[[name, *found.scores]], options.decimal)[name]  # the scores may show the decimal mark
    if step.isna().any():
        raise ValueError(f"line {step.isna().idxmax()}, column {name}: the step is not a number")
    runs = _find_runs(cells, step, found, options)
    unclear = _unclear_labels(runs, found, options)
    found.labels = [c for c in cells if c in runs.settings and c != found.algorithm]
    run_columns = runs_among(cells[found.labels], options)
    blocks = [c for c in found.labels if c not in run_columns]

    restarts = runs.moves < 0
    if _hides_a_shorter_run(runs):
        unclear += [c for c in cells if c not in options.labels and runs.changes(c).equals(restarts)]
        notes.append(Doubt(f"{name} starts again within a run in line {restarts.idxmax()}; only the longest counts"))
    if unclear:
        raise options.stop(
            f"the column {unclear[0]} has several values in what may be one run",
            ignore_columns=("if it changes as a run goes on", unclear[:1]),
            block_columns=("if it is a setting", [*blocks, unclear[0]]),
            run_columns=("if it numbers runs", [] if options.block_columns else [*run_columns, unclear[0]]),
        )
    for remark in found.remarks:
        if _may_be_setting(runs, remark):
            notes.append(Doubt(f"left out {remark}; if it is a setting, add it to {options.named('block_columns')}"))

    last = _last_rows(runs, user_left_out_a_column=bool(run_columns and options.ignore_columns))
    notes.append(Note(f"using the last {name} of each run"))
    notes += _cut_short(step[last], groups(cells[last], blocks))
    return cells[last]


def like_a_log(cells: pd.DataFrame, found: Layout, options: Options) -> list[Note]:
    """A warning if a column that is named like a step varies within a run. Of several, the finest is offered."""
    steps = [c for c in cells if is_step(c) and is_numeric(cells[c]) and c not in (*found.scores, *options.labels)]
    steps = [c for c in steps if not _may_number_runs(c, found, options)]
    for name in sorted(steps, key=lambda c: (c not in found.labels, -cells[c].nunique())):
        step = numbers(cells[[name]], options.decimal or ".")[name]
        runs = _find_runs(cells, step, found, options)
        possible_settings = _unclear_labels(runs, found, options)
        is_cost = name not in found.labels  # such as the time, which may just rise with the size of the problem
        if is_cost:
            possible_settings += [c for c in found.labels if not counting(cells[c], [])]
        runs = runs.split_by(*(c for c in possible_settings if c not in steps))
        if runs.most_values(step) > 1 and (not is_cost or step.groupby(runs.run).is_monotonic_increasing.all()):
            remedy = f"to rank only the last row of each run, pass {options.adding('step_column', [name])}"
            return [UndeclaredLog(f"this looks like a log, with a row per {name}, and every row counts; {remedy}")]
    return []


def _find_runs(cells: pd.DataFrame, step: pd.Series, found: Layout, options: Options) -> Runs:
    """Divide the log by the columns that are settings by their names, and then by each that behaves like one."""
    others = [c for c in cells if c not in found.scores and fold(c) not in ROW_NUMBER]
    readings = cells[others].apply(pd.to_numeric, errors="coerce").dropna(axis="columns")
    labels = _labels(cells, step, found)
    runs = Runs(cells, step, readings, [c for c in labels if _is_named_as_setting(c, found, options)])
    runs = runs.split_by(*(c for c in labels if c not in runs.settings and runs.holds_while_the_step_moves_on(c)))

    # A dimension such as `n_obj` makes another problem. One that changes within a run would cut up the patterns
    # that show other settings, so it divides the log only when those are found.
    dimensions = [c for c in labels if named(c, DIMENSION)]
    rest = [c for c in labels if c not in dimensions]
    runs = runs.split_by(*filter(runs.starts_together, dimensions))
    runs = _split_by_behaviour(runs, rest, found, options)
    return _split_by_behaviour(runs.split_by(*dimensions), rest, found, options) if dimensions else runs


def _split_by_behaviour(runs: Runs, labels: list[str], found: Layout, options: Options) -> Runs:
    """One setting may hide another, so they are taken one at a time, that with the fewest values first."""
    while True:
        settings = [c for c in labels if c not in runs.settings and _behaves_as_setting(runs, c, found, options)]
        settings += [c for c in found.remarks if _mixes_regular_runs(runs, c)]
        if not settings:
            return runs
        runs = runs.split_by(min(settings, key=lambda c: runs.cells[c].nunique()))


def _labels(cells: pd.DataFrame, step: pd.Series, found: Layout) -> list[str]:
    return [c for c in found.names if c != step.name and not is_row_number(cells[c])]


def _is_named_as_setting(name: str, found: Layout, options: Options) -> bool:
    if name in (found.algorithm, *options.labels):
        return True
    return named(name, RUN | BLOCK) and not is_step(name)


def _may_number_runs(name: str, found: Layout, options: Options) -> bool:
    """`iteration` may count steps or runs. It can be the runs only if no other column numbers them."""
    others = [c for c in found.labels if named(c, RUN) and not is_step(c)]
    return named(name, RUN) and not others and not options.run_columns


def _behaves_as_setting(runs: Runs, name: str, found: Layout, options: Options) -> bool:
    if _may_number_runs(name, found, options):
        return runs.starts_together(name) or (runs.alternates(name) and runs.lasts(name))
    if runs.most_values(runs.cells[name]) == 1:
        return True
    if counting(runs.cells[name], []) and runs.all_repeat_steps and runs.step.nunique() > 1:
        return False  # 1, 2, 3 at each step may as well be a count within that step
    if runs.starts_together(name) or _mixes_regular_runs(runs, name):
        return True
    if runs.counter is not None or not runs.lasts(name):
        return False
    explains_the_repeats = runs.all_repeat_steps and not runs.split_by(name).repeats.any()
    return (explains_the_repeats and not is_step(name)) or _mixes_runs_of_fixed_length(runs, name)


def _mixes_regular_runs(runs: Runs, name: str) -> bool:
    """Whether the steps are even only for each value apart, as are the evaluations of two population sizes."""
    return runs.counter is None and runs.alternates(name) and runs.split_by(name).counter is not None


def _mixes_runs_of_fixed_length(runs: Runs, name: str) -> bool:
    """Whether each value always has the same number of rows, and is not just one of many that come in a cycle."""
    if not runs.is_balanced(name):
        return False
    if named(name, SIZE):
        return True
    return runs.alternates(name) and (runs.most_values(runs.cells[name]) <= FEW or not runs.same_course(name))


def _may_be_setting(runs: Runs, name: str) -> bool:
    """Whether a column that was not found to be a setting could still be one, whose runs share no step."""
    if runs.counter is not None or not runs.alternates(name) or not runs.lasts(name):
        return False
    if runs.all_have_the_same_steps and not runs.same_course(name):  # a setting would own the same steps in each
        return False
    return runs.is_balanced(name) or runs.take_turns or not runs.in_order


def _unclear_labels(runs: Runs, found: Layout, options: Options) -> list[str]:
    """Those that are neither settings nor readings."""
    rest = [c for c in _labels(runs.cells, runs.step, found) if c not in runs.settings]
    values = numbers(runs.cells[rest], options.decimal or ".")
    return [c for c in rest if not _is_reading(runs, c, values[c])]


def _is_reading(runs: Runs, name: str, values: pd.Series) -> bool:
    if is_step(name):
        return runs.goes_one_way(values) or not (_may_be_setting(runs, name) or _splits_steps(runs))
    if runs.most_values(values) <= FEW or named(name, SIZE):
        return False
    if runs.goes_one_way(values) or runs.counter is not None:
        return True
    return runs.in_order and not _may_be_setting(runs, name)


def _splits_steps(runs: Runs) -> bool:
    """Whether a run has several rows at one step, and no counter puts them in order."""
    return runs.repeats.any() and runs.counter is None


def _hides_a_shorter_run(runs: Runs) -> bool:
    """Whether the step of a log that is in order starts again, and the two parts do not end at the same step."""
    restarts, rises = runs.moves < 0, runs.moves > 0
    if restarts.sum() >= rises.sum() / 2:  # the rows are in no order
        return False
    at_the_end = runs.step == runs.step.groupby(runs.run).transform("max")
    return (restarts.groupby(runs.run).sum() >= at_the_end.groupby(runs.run).sum()).any()


def _last_rows(runs: Runs, user_left_out_a_column: bool) -> pd.Series:
    """The rows at each run's last step. Where the step stalls, a second counter tells which of them is the last."""
    progress = runs.step if runs.counter is None else runs.counter
    last = progress == progress.groupby(runs.run).transform("max")
    moves = runs.step.groupby(runs.run).diff()
    rises_row_by_row = runs.readings.groupby(runs.run).diff()[moves.notna()].gt(0).all()
    as_written = (moves > 0).any() and not (moves < 0).any()
    if as_written and runs.counter is None and (rises_row_by_row.any() or user_left_out_a_column):
        return last & ~runs.run.duplicated(keep="last")
    return last


def _cut_short(ends: pd.Series, block: pd.Series) -> list[Note]:
    """A warning if a run ends well before another in its block."""
    latest = ends.groupby(block).transform("max")
    is_short = ends < FULL_LENGTH * latest
    if not is_short.any():
        return []
    line = is_short.idxmax()
    text = f"the run in line {line} ends at {ends.name} {ends[line]:g}, but another in its block at {latest[line]:g}"
    return [Doubt(f"{text}; if some runs were cut short, complete or remove them")]
