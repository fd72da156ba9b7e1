"""The settings in which the paper's experiments are run, and the stored runs that stand for each."""

from collections.abc import Sequence

import pandas as pd

from ..appendix import Appendix
from ..studies.named import MATCHED_PROBLEMS

_RECALL = {
    "KTDMOEA": "KTDMOEA-recall",
    "DTAEAv1": "DTAEAv1-recall",
    "KTDMOEA-1": "KTDMOEA-recall-1",
    "KTDMOEA-4": "KTDMOEA-recall-4",
}
_PRINTED = {name: other.replace("recall", "printed") for name, other in _RECALL.items()}
_MOEAD = {"MOEA/D": "MOEA/D-matched"}
_ALTERED = MATCHED_PROBLEMS | _MOEAD | {"NSGA-II": "NSGA-II-matched", "DNSGA-II": "DNSGA-II-matched"}
# What stands in for an algorithm or a problem of the paper
STAND_INS = {
    "fitted": {},
    "printed": _PRINTED,
    "matched": _ALTERED | _RECALL,
    # These tell the causes apart.
    "recall": _RECALL,
    "stronger MOEA/D": _MOEAD,
    "printed, stronger MOEA/D": _PRINTED | _MOEAD,
    "recall and stronger MOEA/D": _RECALL | _MOEAD,
    "altered problems": _ALTERED,
    "matched, true HV": _ALTERED | _RECALL,
    "matched, printed": _ALTERED | {"KTDMOEA": "KTDMOEA-printed-recall"},
}
SWEPT = ("matched", "matched, printed")  # at m = 2, these take `HV swept` for HV
SETTINGS = ("printed", "fitted", "matched")  # those that the notebooks show beside the published tables


def in_reading(name: str, setting: str) -> str:
    return STAND_INS[setting].get(name, name)


def part_for(algorithm: str, problem: str, setting: str) -> str | None:
    """The subfolder of the results that holds these runs; None for the main one."""
    names = in_reading(algorithm, setting) + in_reading(problem, setting)
    if setting in SWEPT or "matched" in names:
        return "matched"
    return "probes" if "recall" in names else None


def runs_in(
    paper: Appendix, setting: str, algorithms: Sequence[str], sequence: str, taus: Sequence[int] | None = None
) -> pd.DataFrame:
    """Scores on the paper's problems in one setting, under the names that the paper uses."""
    return pd.concat([scores_in(paper, name, sequence, taus, setting) for name in algorithms], ignore_index=True)


def scores_in(paper: Appendix, algorithm: str, sequence: str, taus: Sequence[int] | None, reading: str) -> pd.DataFrame:
    """`runs_in` for one algorithm."""
    if (key := ("runs", algorithm, sequence, tuple(taus or paper.taus), reading)) not in paper.cache:
        names = pd.DataFrame({"paper's name": paper.problems})
        names["problem"] = [in_reading(problem, reading) for problem in paper.problems]
        names["part"] = [part_for(algorithm, problem, reading) or "" for problem in paper.problems]
        found = [
            paper.scores([in_reading(algorithm, reading)], sequence, taus, list(group.problem.unique()), part or None)
            for part, group in names.groupby("part")
        ]
        scores = names.drop(columns="part").merge(pd.concat(found))  # WFG7's stand-in serves for WFG8 too
        scores = scores.assign(algorithm=algorithm, problem=scores.pop("paper's name"))
        if reading in SWEPT:
            scores["HV"] = scores["HV swept"].fillna(scores.HV)
        paper.cache[key] = scores.drop(columns=["HV swept", "paper's name"], errors="ignore")
    return paper.cache[key]
