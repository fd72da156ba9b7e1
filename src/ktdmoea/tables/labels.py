"""The columns that tell which block and run a row belongs to. No other column may tell rows apart."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ktdmoea.checks import fold, words
from ktdmoea.ranking.directions import indicator
from ktdmoea.tables.cells import has_fractions, is_numeric
from ktdmoea.tables.names import BLOCK, ROW_NUMBER, RUN, SIZE, is_counter, named
from ktdmoea.tables.options import Options


@dataclass
class Labels:
    algorithm: str | None  # None if the header names the algorithms
    cases: list[str]  # the problem and its settings
    runs: list[str]
    others: list[str]  # to be left out, if that loses nothing

    @property
    def key(self) -> list[str]:
        """The columns that tell one run of one algorithm from all others."""
        return [*self.cases, *self.runs, *filter(None, [self.algorithm])]

    def stop(self, trouble: str, columns: list[str], options: Options, **remedies: tuple[str, list[str]]) -> ValueError:
        """The error for columns with no clear role, with each role that the first may have."""
        name, cases = columns[0], [] if options.block_columns else self.cases
        return options.stop(
            f"the column {name} {trouble}",
            **remedies,
            block_columns=("if it is a setting", [*cases, name]),
            run_columns=("if it numbers runs", [*(c for c in self.runs if c not in options.block_columns), name]),
            ignore_columns=("if it does not matter", columns),
        )


def find_labels(cells: pd.DataFrame, algorithm: str | None, options: Options) -> Labels:
    """By the options and the headings. Outside a log, further text that tells rows apart forms blocks too."""
    columns = [c for c in cells if c not in (algorithm, options.step_column)]
    runs = list(options.run_columns) or [c for c in columns if named(c, RUN)]
    cases = [c for c in columns if c not in runs and (c in options.block_columns or named(c, BLOCK | SIZE | RUN))]
    labels = Labels(algorithm, cases, runs, [])
    for name in [c for c in columns if c not in labels.key]:
        is_text = not is_numeric(cells[name])
        may_be_a_case = is_text and not (options.step_column or is_counter(name) or RUN & set(words(name)))
        is_row_number = fold(name) in ROW_NUMBER and not is_text and cells[name].is_unique
        if may_be_a_case and varies(cells, name, labels.key):
            labels.cases.append(name)
        elif not is_row_number and (is_counter(name) or is_text or not indicator(name)):
            labels.others.append(name)
    return labels


def check_others(cells: pd.DataFrame, labels: Labels, options: Options) -> None:
    """Stop if leaving out the other columns would average a log, or would mix the values of a setting."""
    if apart := [c for c in labels.others if varies(cells, c, labels.key)]:
        apart.sort(key=lambda name: not is_counter(name))
        steps = [name for name in apart[:1] if is_numeric(cells[name])]
        log = ("to rank the last rows of a log", steps)
        raise labels.stop("has several values in what may be one run", apart, options, step_column=log)
    if mixed := [c for c in labels.others if _may_be_a_setting(cells[c]) and varies(cells, c, labels.cases)]:
        first, second, *_ = cells[mixed[0]].unique()
        trouble = f"has several values in one block, such as {first} and {second}"
        if labels.algorithm and not varies(cells, mixed[0], [*labels.cases, labels.algorithm]):
            raise options.stop(f"the column {mixed[0]} {trouble}", ignore_columns=("if algorithms may differ", mixed))
        raise labels.stop(trouble, mixed, options)


def _may_be_a_setting(column: pd.Series) -> bool:
    """Whether it holds text or whole numbers that recur, and has no blanks, as remarks do."""
    if is_counter(column.name) or fold(column.name) in ROW_NUMBER or column.eq("").any():
        return False
    return 2 * column.nunique() <= len(column) and not has_fractions(column)


def varies(cells: pd.DataFrame, name: str, within: list[str]) -> bool:
    """Whether a column has several values among rows that agree in the columns `within`."""
    return bool(cells.groupby(within or np.zeros(len(cells)))[name].nunique().max() > 1)
