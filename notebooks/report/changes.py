"""The kind of each change, which scores have in their column `after`."""

from itertools import pairwise

import pandas as pd

from ktdmoea.sequences import count, parse_sequence


def kinds_of_change(sequence: str) -> dict[int, str]:
    """By the change's number, from 1."""
    kinds = {}
    for change, (old, new) in enumerate(pairwise(map(count, parse_sequence(sequence))), 1):
        kinds[change] = "addition" if new > old else "removal" if new < old else "swap"
    return kinds


def with_kinds(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows that have a `sequence` and a `change`, with the column `after`."""
    kinds = [(s, change, kind) for s in rows.sequence.unique() for change, kind in kinds_of_change(s).items()]
    return rows.merge(pd.DataFrame(kinds, columns=["sequence", "change", "after"]), how="left")
