"""The rows of a log, divided into runs, and how a column behaves within those runs."""

from functools import cached_property

import numpy as np
import pandas as pd

from ktdmoea.tables.cells import one_spelling

LEAST_ROWS = 3  # two rows show no pattern


def groups(cells: pd.DataFrame, columns: list[str]) -> pd.Series:
    """A number for each row, which those share that agree in these columns."""
    return cells.groupby([one_spelling(cells[c]) for c in columns] or np.zeros(len(cells))).ngroup()


class Runs:
    """The rows that agree in the `settings` are taken for one run. `readings` has the numbers that may count steps."""

    def __init__(self, cells: pd.DataFrame, step: pd.Series, readings: pd.DataFrame, settings: list[str]) -> None:
        self.cells, self.step, self.readings, self.settings = cells, step, readings, settings
        self.run = groups(cells, settings)

    def split_by(self, *columns: str) -> "Runs":
        return Runs(self.cells, self.step, self.readings, [*self.settings, *columns])

    # What the columns show, in whichever order the rows are.

    @cached_property
    def repeats(self) -> pd.Series:
        """Whether each row has the same step as another of its run."""
        return self.step.groupby([self.run, self.step]).transform("size") > 1

    @property
    def all_repeat_steps(self) -> bool:
        return self.repeats.groupby(self.run).any().all()

    @property
    def all_have_the_same_steps(self) -> bool:
        """Whether each step occurs once in every run."""
        return not self.repeats.any() and (self.run.value_counts() == self.step.nunique()).all()

    @cached_property
    def counter(self) -> pd.Series | None:
        """The step or a reading, if it rises evenly from row to row. Two runs that were taken for one have none."""
        if self.run.value_counts().median() < LEAST_ROWS:
            return None
        for values in [self.step, *(column for _, column in self.readings.items())]:
            rises = self._moves_along_the_step(values).dropna()
            if (rises > 0).all() and np.allclose(rises, rises.groupby(self.run).transform("first"), atol=0):
                return values
        return None

    def most_values(self, values: pd.Series) -> int:
        """The most different values that one run has."""
        return values.groupby(self.run).nunique().max()

    def goes_one_way(self, values: pd.Series) -> bool:
        """Whether numbers only rise as a run goes on, or only fall."""
        moves = self._moves_along_the_step(values)
        return not ((moves < 0).any() and (moves > 0).any())

    def alternates(self, column: str) -> bool:
        """Whether, as some run goes on, a column changes more often than to go through its values and back."""
        values = groups(self.cells, [column])
        changes = self._moves_along_the_step(values).abs().gt(0).groupby(self.run).sum()
        return (changes > 2 * (values.groupby(self.run).nunique() - 1)).any()

    def starts_together(self, column: str) -> bool:
        """Whether each value of a column is there from the first step of the run."""
        return self.most_values(self.step.groupby(self.split_by(column).run).transform("min")) == 1

    def lasts(self, column: str) -> bool:
        """Whether nearly every value of a column has enough rows to be a run."""
        return (self.split_by(column).run.value_counts() >= LEAST_ROWS).mean() > 0.9

    def is_balanced(self, column: str) -> bool:
        """Whether each value of a column has as many rows in one run as in any other."""
        rows = self.step.groupby(self.split_by(column).run).transform("size")
        return rows.groupby(self.cells[column]).nunique().max() == 1

    def same_course(self, column: str) -> bool:
        """Whether the values of a column come in the same order in every run."""
        position = self.step.groupby(self.run).rank(method="first")
        return self.cells[column].groupby(position).nunique().max() == 1

    def _moves_along_the_step(self, values: pd.Series) -> pd.Series:
        """Each value less the one before it, if the rows of a run are sorted by step and then by value."""
        return values.iloc[np.lexsort([values, self.step])].groupby(self.run).diff()

    # What the order of the rows adds.

    @cached_property
    def moves(self) -> pd.Series:
        """How far the step has come since the run's previous row. A log may have its newest rows first."""
        moves = self.step.groupby(self.run).diff()
        return -moves if (moves < 0).sum() > 2 * (moves > 0).sum() else moves

    @property
    def in_order(self) -> bool:
        return not (self.moves <= 0).any()

    @property
    def take_turns(self) -> bool:
        """Whether rows of one run lie between those of another."""
        return self.run.ne(self.run.shift()).sum() > self.run.nunique()

    def changes(self, column: str) -> pd.Series:
        """Whether each cell differs from that in the run's previous row."""
        values = self.cells[column]
        return self.run.duplicated() & (values != values.groupby(self.run).shift())

    def holds_while_the_step_moves_on(self, column: str) -> bool:
        onward = self.moves > 0
        return onward.any() and not (self.changes(column) & onward).any()
