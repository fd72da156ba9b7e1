"""The runs that several results folders have in common, for ranking."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from ktdmoea.checks import choose
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.study import store


def shared_runs(
    folders: Sequence[Path],
    algorithms: Sequence[str] | None,
    filters: Mapping[str, Sequence[object]],
    unchanged: Sequence[str],
) -> tuple[pd.DataFrame, list[str]]:
    """The scores in the folders, cut to the problems and runs of every folder and the settings of every algorithm.

    Only the algorithms and problems that are then left must agree between the folders.
    """
    held = [store.read_results(folder) for folder in folders]
    runs = [pd.concat(batch.scores[store.KEY].drop_duplicates() for batch in files.values()) for files in held]
    wanted = pd.concat(runs)
    for column, values in {"algorithm": algorithms or [], **filters}.items():
        if values:
            labels = wanted[column].astype(str)
            wanted = wanted[labels.isin([choose(column, str(v), labels.unique(), ALGORITHM_ALIASES) for v in values])]
    total, notes = len(wanted), []
    for own in runs:
        wanted = wanted[wanted.problem.isin(own.problem.unique()) & (wanted.run <= own.run.max())]
    if not len(wanted):
        raise ValueError("the folders share no problem; rank them apart, or use kt.rank(kt.load_results(one, other))")
    wanted = wanted[wanted.groupby(["sequence", "tau"]).algorithm.transform("nunique") == wanted.algorithm.nunique()]
    if not len(wanted):
        raise ValueError("the algorithms share no sequence and tau; run them with the same, or rank fewer --algorithms")
    if len(wanted) < total:
        settings = "; ".join(f"{s} at tau {t}" for s, t in wanted[["sequence", "tau"]].drop_duplicates().to_numpy())
        shared = f"{wanted.problem.nunique()} problem(s), {wanted.run.max()} run(s), {settings}"
        notes.append(f"using what all share: {shared}")
    files = {path: batch for part in held for path, batch in part.items()}
    scores = store.select(files, wanted.algorithm.unique(), wanted.problem.unique(), unchanged)
    return scores.merge(wanted.drop_duplicates()), notes
