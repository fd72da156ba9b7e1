"""From the cells of each run to a mean per block and algorithm."""

import pandas as pd

from ktdmoea.ranking.directions import indicator
from ktdmoea.ranking.runs import first_gap, lost_run
from ktdmoea.tables.cells import is_number, is_score, is_void, numbers
from ktdmoea.tables.labels import Labels
from ktdmoea.tables.names import BLOCK, named
from ktdmoea.tables.options import Options


def block_means(
    cells: pd.DataFrame, scores: list[str], labels: Labels, options: Options, notes: list[str]
) -> pd.DataFrame:
    """A row per block and a column per algorithm."""
    index, cases, runs = cells[labels.key], labels.cases, labels.runs
    repeat = index.groupby(labels.key).cumcount() if labels.key else pd.Series(range(len(cells)), cells.index)
    if runs and repeat.any():
        trouble = f"line {repeat.gt(0).idxmax()} repeats a run; remove it, or add a column that tells such rows apart"
        unnamed = [] if set(runs) & set(options.labels) else runs
        raise options.stop(trouble, ignore_columns=("if each row is a run of its own", unnamed))
    if repeat.any() or not (cases or runs):
        runs = ["repeated row" if cases else "row number"]
        index = index.assign(**{runs[-1]: repeat + 1})

    table = _numbers(cells, scores, labels, bool(runs), options, notes).join(index).set_index(list(index))
    has_blanks = labels.algorithm and table.isna().any(axis=None)  # in a wide table, blanks pad the shorter columns
    if labels.algorithm:
        order = table.index.droplevel(labels.algorithm).unique()
        table = table.iloc[:, 0].unstack(labels.algorithm).loc[order, index[labels.algorithm].unique()]
        table = table.rename_axis(columns=None)
    if cases:
        per_case = table.groupby(cases, sort=False).mean()
        _require_every_case(per_case, options)
    if runs and not options.accept_incomplete:
        lost = first_gap(table.isna()) if has_blanks else lost_run(table, runs)
        if lost:
            raise ValueError(f"{lost}; supply the lost runs, or pass {options.ACCEPTING}")

    blocks = list(options.block_columns) or (cases if cases and len(per_case) > 1 else [*cases, *runs])
    averaged = [name for name in table.index.names if name not in blocks]
    notes.append(f"a block is one {', '.join(blocks)}; averaged over: {', '.join(averaged) or 'nothing'}")
    if not set(blocks) & set(runs):
        return per_case.groupby(blocks, sort=False).mean()
    shared = table.dropna()
    if shared.empty:
        unnamed = [name for name in labels.runs if name not in options.labels]
        raise options.stop("the algorithms share no run", ignore_columns=("to pair the runs in their order", unnamed))
    if len(shared) < len(table):
        notes.append(f"using the {len(shared)} of {len(table)} runs that all algorithms have")
    return shared.groupby(blocks, sort=False).mean()


def _numbers(
    cells: pd.DataFrame, scores: list[str], labels: Labels, has_runs: bool, options: Options, notes: list[str]
) -> pd.DataFrame:
    """A run may lack its score, but any other cell must hold one."""
    texts = cells[scores]
    values = numbers(texts, options.decimal)
    void = texts.map(is_void)
    unread = values.isna() & ~void if has_runs else values.isna()
    if unread.any(axis=None):
        line, column = unread.stack().idxmax()
        cell = texts.loc[line, column]
        faulty = texts.columns[unread.any()] if (~unread.any()).sum() > 1 and not options.algorithms else []
        fault = f"{cell!r} is not a finite number" if cell else "the value is missing"
        others = [c for c in cells if labels.algorithm and indicator(c) and cells[c].map(is_score).all()]
        raise options.stop(
            f"line {line}, column {column}: {fault}",
            ignore_rows=("to leave out such rows", _to_ignore(cells[labels.cases or labels.runs], unread.any(axis=1))),
            ignore_columns=("to leave out such columns", faulty),
            value_column=("to rank other scores", others),
        )
    if not (texts.map(is_number) | void).all(axis=None):
        notes.append("of cells such as 0.5 (0.1) +, the first number is the score")
    return values


def _require_every_case(per_case: pd.DataFrame, options: Options) -> None:
    gaps = per_case.isna()
    if trouble := first_gap(gaps):
        labels, complete = per_case.index.to_frame().astype(str), per_case.columns[~gaps.any()]
        settings = [c for c in labels if labels[c].nunique() > 1 and not named(c, BLOCK) and c not in options.labels]
        raise options.stop(
            trouble,
            ignore_rows=("to leave out such blocks", _to_ignore(labels, gaps.any(axis=1))),
            algorithms=("to rank the others", complete if len(complete) > 1 and not options.algorithms else []),
            ignore_columns=("if each algorithm may have its own", settings if gaps.any(axis=1).all() else []),
        )


def _to_ignore(labels: pd.DataFrame, faulty: pd.Series) -> list[str]:
    """What --ignore-rows needs to leave out the faulty rows but not all. A number needs the name of its column."""
    for name, column in labels.items():
        if len(held := column[faulty].unique()) < column.nunique():
            return [f"{name}={label}" if is_number(label) else label for label in held]
    return []
