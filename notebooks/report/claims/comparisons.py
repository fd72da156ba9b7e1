"""The paper's comparisons, which its claims are about: Figs. 5, 6 and 9 to 14, and the journal's 15 and 17."""

from dataclasses import dataclass
from functools import cache

import pandas as pd

from ktdmoea.ranking import statistics
from ktdmoea.study.paper import BASELINES

from ..appendix import Appendix
from ..evidence.versions import SIX, in_version, runs_in
from ..studies.named import JOURNAL_SEQUENCES, METRICS

HIGHER_IS_BETTER = statistics.HIGHER_IS_BETTER | {"seconds": False}
OBSERVATION = ["problem", "tau", "run", "change"]


@dataclass(frozen=True)
class Comparison:
    """One of the paper's tests. Its last algorithm is the one that the others are held against."""

    name: str
    algorithms: tuple[str, ...]
    sequence: str
    moment: str = "last"
    metrics: tuple[str, ...] = METRICS
    main: bool = False  # all τ, a block per change; otherwise one τ, a block per run
    part: str | None = None  # the subfolder of the results, for the journal version's experiments
    supplement: tuple[int, ...] = ()  # the numbers of its tables of means there

    @property
    def blocks(self) -> list[str]:
        return ["problem", "tau", "change" if self.main else "run"]

    @property
    def taus(self) -> list[int]:
        return [] if self.main else [50 if self.part == "seconds" else 25]

    def scores_in(self, paper: Appendix, algorithm: str, version: str) -> pd.DataFrame:
        if self.part == "journal":
            stored = [in_version(algorithm, version)]
            return pd.concat(paper.scores(stored, s, self.taus, [p], self.part) for p, s in JOURNAL_SEQUENCES.items())
        if self.part:
            return paper.scores([in_version(algorithm, version)], self.sequence, self.taus, part=self.part)
        return runs_in(paper, version, [algorithm], [self.sequence], self.taus)


@cache
def cells(paper: Appendix, one: Comparison, version: str) -> pd.DataFrame:
    """A row per problem, τ, run and change, and a column per metric and algorithm, under the paper's names."""
    columns = {}
    for name in one.algorithms:
        scores = one.scores_in(paper, name, version)
        columns[name] = scores[scores.moment == one.moment].set_index(OBSERVATION)[list(one.metrics)]
    table = pd.concat(columns, axis=1, join="inner")
    return table.swaplevel(axis=1).sort_index(axis=1, level=0, sort_remaining=False)


FIG5 = Comparison("fig05", SIX, "2-7-2", "first", main=True, supplement=(6, 7, 8))
FIG6 = Comparison("fig06", SIX, "7-2-7", "first", main=True, supplement=(9, 10, 11))
FIG9 = Comparison("fig09", SIX, "2-7-2", main=True, supplement=(12, 13, 14))
FIG10 = Comparison("fig10", SIX, "7-2-7", main=True, supplement=(15, 16, 17))
FIG11 = Comparison("fig11", ("DTAEA", "DTAEAv1"), "2-7-2", supplement=(138, 139, 140))
FIG12 = Comparison(
    "fig12",
    ("KTDMOEAv1", "KTDMOEA"),
    "2-7-2",
    supplement=(138, 139, 140),
)
FIG13A = Comparison("fig13a", SIX, "2-3-5-7-5-3-2", metrics=("HV",), supplement=(141,))
FIG13B = Comparison("fig13b", SIX, "7-5-3-2-3-5-7", metrics=("HV",), supplement=(142,))
FIG14 = Comparison(
    "fig14",
    (*BASELINES, "KTDMOEA-1", "KTDMOEA-4", "KTDMOEA"),
    "2-7-2",
    metrics=("HV",),
    supplement=(143,),
)
FIG15 = Comparison("fig15", SIX, "2-7-2", metrics=("seconds",), part="seconds")
FIG17A, FIG17B = (
    Comparison(name, SIX, "m from 2 up and back", moment, ("HV",), part="journal")
    for name, moment in (("fig17a", "first"), ("fig17b", "last"))
)
