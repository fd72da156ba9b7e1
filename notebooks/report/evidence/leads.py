"""How far one algorithm is ahead of another in HV, with each problem as one observation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import pandas as pd

from ktdmoea.sequences import count, parse_sequence
from ktdmoea.study.paper import BASELINES, JUMPS, ONE_BY_ONE

from ..appendix import TOLERANCE, Appendix
from ..sentences import rounded
from ..supplement import extract
from ..table import Table, readable
from .comparisons import FIG9, FIG10, FIG13A, FIG13B, HIGHER_IS_BETTER, MOMENTS, READINGS, Comparison
from .paired import Lead, against_each, leads
from .settings import SETTINGS, in_reading

CONTEST = ("KTDMOEA", "DTAEA")
ABLATIONS = (("DTAEAv1", "DTAEA"), ("KTDMOEA", "KTDMOEAv1"))  # with transfer, and without
Pair = tuple[str, str]


@dataclass(frozen=True)
class Record:
    wins: int
    losses: int
    ties: int

    @property
    def cases(self) -> int:
        return self.wins + self.losses + self.ties

    def __add__(self, other: "Record") -> "Record":
        return Record(self.wins + other.wins, self.losses + other.losses, self.ties + other.ties)

    def __str__(self) -> str:
        return f"{self.wins} / {self.losses} / {self.ties}"


def gaps(
    paper: Appendix, sequence: str, moment: str, reading: str = "fitted", pair: Pair = CONTEST, metric: str = "HV"
) -> pd.Series:
    """The first algorithm's mean score minus the second's, for each problem, τ and change."""
    one = Comparison("lead", pair, sequence, moment, (metric,), main=_has_all_taus(sequence, pair))
    cells = one.cells(paper, reading)[metric]
    return (cells[pair[0]] - cells[pair[1]]).groupby(["problem", "tau", "change"]).mean()


def _has_all_taus(sequence: str, pair: Pair) -> bool:
    """Whether it is one of the paper's main experiments, which the supplement also lists change by change."""
    return sequence in ONE_BY_ONE and pair not in ABLATIONS


def by_problem(paper: Appendix, sequence: str, subset: str, reading: str = "fitted", metric: str = "HV") -> pd.Series:
    """KTDMOEA's gap to DTAEA on each problem, straight after the changes of one of the `subsets`."""
    return subsets(gaps(paper, sequence, "first", reading, metric=metric), sequence)[subset].groupby("problem").mean()


def over_problems(differences: pd.Series, alpha: float) -> Lead:
    """The lead in differences that have `problem` in their index."""
    return leads(differences.groupby("problem").mean().to_frame("lead"), alpha, TOLERANCE)["lead"]


def lead(
    paper: Appendix, sequence: str, moment: str, reading: str = "fitted", subset: str = "all", pair: Pair = CONTEST
) -> Lead:
    """The lead over a whole sequence, or over one of its `subsets`. The reading may be "published"."""
    if reading == "published":
        return extract.lead(lead_name(sequence, moment, subset, pair))
    return over_problems(subsets(gaps(paper, sequence, moment, reading, pair), sequence)[subset], paper.alpha)


def side_by_side(paper: Appendix, cases: Mapping[Any, Mapping[str, Any]]) -> pd.DataFrame:
    """A row of `Lead`s for each case, which holds arguments of `lead`: the published one, and ours in each setting.

    The published one is None where the authors' tables do not tell the changes apart.
    """

    def published(sequence: str, moment: str, subset: str = "all", pair: Pair = CONTEST) -> Lead | None:
        is_listed = subset == "all" or _has_all_taus(sequence, pair)
        return lead(paper, sequence, moment, "published", subset, pair) if is_listed else None

    rows = [[published(**case), *(lead(paper, reading=name, **case) for name in SETTINGS)] for case in cases.values()]
    return pd.DataFrame(rows, pd.Index(cases), ["published", *SETTINGS])


def over_each_rival(paper: Appendix, all_taus: bool = True) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Last-generation HV by sequence and rival: the relation by the paper's test, and the `Lead` by the paired one.

    The sequences with jumps have only τ = 25. Without `all_taus`, the others are cut to that too.
    """
    by_ranks, paired = {}, {}
    for one in (FIG9, FIG10, FIG13A, FIG13B):
        one = one if all_taus else replace(one, main=False)
        ranking, means = one.rankings(paper, "fitted")["HV"], one.means(paper, "HV", "fitted", ["problem"])
        by_ranks[one.sequence] = [ranking.relation("KTDMOEA", rival) for rival in BASELINES]
        paired[one.sequence] = list(against_each(means, "KTDMOEA", True, paper.alpha, TOLERANCE).values())
    return tuple(pd.DataFrame.from_dict(rows, orient="index", columns=BASELINES) for rows in (by_ranks, paired))


def record(paper: Appendix, one: Comparison, metric: str, setting: str = "fitted", rival: str = "DTAEA") -> Record:
    """KTDMOEA against a rival on each problem and τ, by the supplement's test. That has no tolerance for ties."""
    tests = replace(one, algorithms=(rival, "KTDMOEA")).tests(paper, metric, setting, tolerance=0)
    outcomes = tests[tests.algorithm == in_reading(rival, setting)]["reference is"].tolist()
    return Record(*map(outcomes.count, ("better", "worse", "same")))


def late_leads(paper: Appendix, metric: str, reading: str = "fitted") -> pd.DataFrame:
    """KTDMOEA's `Lead` over DTAEA at the end of a stage: by kind of change and sequence, and for each τ."""
    rows, sign = {}, 1 if HIGHER_IS_BETTER[metric] else -1
    for (half, name), sequence in product({"m rises": "addition", "m falls": "removal"}.items(), ONE_BY_ONE):
        part = subsets(sign * gaps(paper, sequence, "last", reading, metric=metric), sequence)[half]
        rows[name, sequence] = {tau: over_problems(own, paper.alpha) for tau, own in part.groupby("tau")}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(index=["after", "sequence"], columns="tau")


def contests(paper: Appendix, *comparisons: Comparison) -> pd.DataFrame:
    """The `record` against DTAEA for each sequence and metric: the published one, and ours in each setting."""
    rows = {}
    for one, metric in product(comparisons, ("HV", "GD", "MS")):
        ours = {setting: record(paper, one, metric, setting) for setting in SETTINGS}
        rows[one.sequence, metric] = {"published": Record(*extract.counts(one.sequence, one.moment, metric))} | ours
    return pd.DataFrame.from_dict(rows, orient="index")


def shown(table: pd.DataFrame, caption: str, counts: bool = False) -> Table:
    """The means of a table of `Lead`s; with `counts`, their wins and losses too."""

    def text(lead: Lead | None) -> str:
        if lead is None:
            return ""
        return rounded(lead.mean) + f" ({lead.wins} / {lead.losses})" * counts + " *" * abs(lead.relation)

    return readable(table.map(text), caption=f"{caption} An asterisk marks significance by the paired test.")


def lead_name(sequence: str, moment: str, subset: str, pair: Pair) -> str:
    return f"{pair[0]} over {pair[1]}, {sequence}, {moment} generation, {subset}"


def additions_in(sequence: str) -> list[int]:
    """The changes, numbered from 1, at which m rises."""
    counts = [count(stage) for stage in parse_sequence(sequence)]
    return [change for change in range(1, len(counts)) if counts[change] > counts[change - 1]]


def halves(scores: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The rows of stored scores that follow an addition, and those that follow a removal."""
    additions = [(sequence, change) for sequence in scores.sequence.unique() for change in additions_in(sequence)]
    rises = pd.MultiIndex.from_frame(scores[["sequence", "change"]]).isin(additions)
    return {"additions": scores[rises], "removals": scores[~rises]}


def subsets(differences: pd.Series, sequence: str) -> dict[str, pd.Series]:
    """All changes; the rises and the falls; and each τ, if there are several."""
    changes, taus = (differences.index.get_level_values(level) for level in ("change", "tau"))
    rises = changes.isin(additions_in(sequence))
    parts = {"all": differences, "m rises": differences[rises], "m falls": differences[~rises]}
    return parts | {f"τ = {tau}": differences[taus == tau] for tau in sorted(set(taus)) if taus.nunique() > 1}


def lead_table(paper: Appendix, readings: Sequence[str] = READINGS) -> pd.DataFrame:
    """A row per moment, sequence, subset and reading."""
    rows = []
    for moment in MOMENTS:
        for sequence in (*ONE_BY_ONE, *JUMPS):
            for reading in readings:
                for name, part in subsets(gaps(paper, sequence, moment, reading), sequence).items():
                    place = {"panel": f"{moment} generation", "group": sequence, "row": name, "series": reading}
                    rows.append(place | over_problems(part, paper.alpha)._asdict())
    return pd.DataFrame(rows)
