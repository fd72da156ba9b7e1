"""The versions in which the paper's experiments are run, and the stored runs that stand for each."""

from collections.abc import Sequence
from functools import cache

import pandas as pd

from ktdmoea.study.paper import BASELINES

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
VERSIONS = ("printed", "fitted", "matched")  # those that the notebooks show beside the published tables
SIX = (*BASELINES, "KTDMOEA")


def in_version(name: str, version: str) -> str:
    """The stored name of an algorithm or a problem. Options, as in "KTDMOEA (theta=8)", stay."""
    plain, bracket, options = name.partition(" (")
    return STAND_INS[version].get(plain, plain) + bracket + options


def part_for(algorithm: str, problem: str, version: str) -> str | None:
    """The subfolder of the results that holds these runs; None for the main one."""
    names = in_version(algorithm, version) + in_version(problem, version)
    if version in SWEPT or "matched" in names:
        return "matched"
    return "probes" if "recall" in names else None


def runs_in(
    paper: Appendix, version: str, algorithms: Sequence[str], sequences: Sequence[str], taus: Sequence[int] = ()
) -> pd.DataFrame:
    """Scores on the paper's problems in one version, under the names that the paper uses."""
    taus = tuple(taus or paper.taus)
    found = (_runs(paper, version, name, sequence, taus) for sequence in sequences for name in algorithms)
    return pd.concat(found, ignore_index=True)


@cache
def _runs(paper: Appendix, version: str, algorithm: str, sequence: str, taus: tuple[int, ...]) -> pd.DataFrame:
    names = pd.DataFrame({"paper's name": paper.problems})
    names["problem"] = [in_version(problem, version) for problem in paper.problems]
    names["part"] = [part_for(algorithm, problem, version) or "" for problem in paper.problems]
    found = [
        paper.scores([in_version(algorithm, version)], sequence, taus, list(group.problem.unique()), part or None)
        for part, group in names.groupby("part")
    ]
    scores = names.drop(columns="part").merge(pd.concat(found))  # WFG7's stand-in serves for WFG8 too
    scores = scores.assign(algorithm=algorithm, problem=scores.pop("paper's name"))
    if version in SWEPT:
        scores["HV"] = scores["HV swept"].fillna(scores.HV)
    return scores.drop(columns=["HV swept", "paper's name"], errors="ignore")
