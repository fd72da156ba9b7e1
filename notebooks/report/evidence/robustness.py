"""The main findings under other choices, each changed alone. The rows, columns and rule were fixed before the run.

The rule is the stricter test, on each sequence by itself. A finding survives a choice if its outcome, which is ahead,
level or behind, stays the same in both sequences. Against several rivals, the least favourable outcome counts.
"""

from collections.abc import Mapping, Sequence
from math import nan
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ktdmoea.jit import Array
from ktdmoea.operators.selection import select_evenly
from ktdmoea.problems.table import get_problem
from ktdmoea.ranking.statistics import friedman
from ktdmoea.study.paper import BASELINES, ONE_BY_ONE

from ..appendix import TOLERANCE, Appendix
from ..runs import FULL_SIZE, SIZES
from ..studies.coverage import coverage
from ..studies.named import HALF_RESTART
from . import leads
from .paired import Lead

OTHERS = tuple(name for name in BASELINES if name != "DTAEA")
KINDS = ("additions", "removals")
DISTANCES = ("GD", "IGD+")  # lower is better
PARTS = ("choices", "choices-24")


class Finding(NamedTuple):
    """KTDMOEA against some rivals, at τ = 25."""

    moment: str
    kinds: tuple[str, ...]
    metric: str
    rivals: tuple[str, ...] = ("DTAEA",)
    subject: str = "KTDMOEA"
    part: str = "choices"
    both_archives: bool = False


FINDINGS = {
    "Straight after an addition": {
        "Diversity, against DTAEA": Finding("first", ("additions",), "MS"),
        "Hypervolume, against DTAEA": Finding("first", ("additions",), "HV"),
        "Diversity as printed, against DTAEA": Finding("first", ("additions",), "MS", subject="KTDMOEA-printed"),
        "Hypervolume as printed, against DTAEA": Finding("first", ("additions",), "HV", subject="KTDMOEA-printed"),
    },
    "Straight after a removal": {
        "Diversity, against DTAEA": Finding("first", ("removals",), "MS"),
        "Hypervolume, against DTAEA": Finding("first", ("removals",), "HV"),
        "Diversity as printed, against DTAEA": Finding("first", ("removals",), "MS", subject="KTDMOEA-printed"),
        "Hypervolume as printed, against DTAEA": Finding("first", ("removals",), "HV", subject="KTDMOEA-printed"),
    },
    "Straight after any change": {
        "Convergence, against DTAEA": Finding("first", KINDS, "GD"),
        "Diversity, against the other four rivals": Finding("first", KINDS, "MS", OTHERS),
        "Hypervolume, against the other four rivals": Finding("first", KINDS, "HV", OTHERS),
    },
    "Just before the next change": {
        "Diversity, against DTAEA": Finding("last", KINDS, "MS"),
        "Hypervolume, against DTAEA": Finding("last", KINDS, "HV"),
        "Hypervolume, against the other four rivals": Finding("last", KINDS, "HV", OTHERS),
        "HV after additions, against no transfer": Finding("last", ("additions",), "HV", ("KTDMOEAv1",)),
    },
}
WITH_HALF = tuple(HALF_RESTART if name == "DNSGA-II" else name for name in OTHERS)
# Each choice: the findings that it concerns, and what it changes in them
CHOICES: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "our usual choices": ({}, {}),
    "coverage for spread": ({"metric": "MS"}, {"metric": "coverage"}),
    "IGD+ for HV": ({"metric": "HV"}, {"metric": "IGD+"}),
    "tighter reference point": ({"metric": "HV"}, {"metric": "tight HV"}),
    "one generation later": ({"moment": "first"}, {"moment": "second"}),
    "both of DTAEA's archives": ({"rivals": ("DTAEA",)}, {"both_archives": True}),
    "24 variables": ({}, {"part": "choices-24"}),
    "DNSGA-II restarts half": ({"rivals": OTHERS}, {"rivals": WITH_HALF}),
}


def under(finding: Finding, choice: str) -> Finding | None:
    """None if the choice does not concern it."""
    concerns, changes = CHOICES[choice]
    return finding._replace(**changes) if concerns.items() <= finding._asdict().items() else None


def versions(finding: Finding) -> list[Finding]:
    """It under each choice that concerns it."""
    return [altered for choice in CHOICES if (altered := under(finding, choice))]


def scores(paper: Appendix, algorithm: str, sequence: str, part: str = "choices") -> pd.DataFrame:
    """With the `kind` of each change."""
    if (key := ("choices", algorithm, sequence, part)) not in paper.cache:
        halves = leads.halves(paper.scores([algorithm], sequence, [25], part=part))
        paper.cache[key] = pd.concat(rows.assign(kind=kind) for kind, rows in halves.items())
    return paper.cache[key]


def means(
    paper: Appendix, finding: Finding, algorithm: str, sequence: str, by: Sequence[str] = ("problem",)
) -> pd.Series:
    """One algorithm's score on each problem, or in each other block."""
    rows = scores(paper, algorithm, sequence, finding.part)
    moment = finding.moment + ", both archives" * (finding.both_archives and algorithm == "DTAEA")
    return rows[(rows.moment == moment) & rows.kind.isin(finding.kinds)].groupby(list(by))[finding.metric].mean()


def gaps(paper: Appendix, finding: Finding, sequence: str) -> pd.DataFrame:
    """A row per problem, and a column per rival. Positive is in KTDMOEA's favour."""
    own, sign = means(paper, finding, finding.subject, sequence), -1 if finding.metric in DISTANCES else 1
    return pd.DataFrame({name: sign * (own - means(paper, finding, name, sequence)) for name in finding.rivals})


def lead(paper: Appendix, finding: Finding, sequence: str) -> Lead:
    """Over the rival against which it fares worst. Results from before this study give none."""
    if paper.lacks(finding.part):
        return Lead(nan, nan, nan, 0, 0, 1.0, 0)
    each = (leads.over_problems(own, paper.alpha) for _, own in gaps(paper, finding, sequence).items())
    return min(each, key=lambda one: (one.relation, one.wins - one.losses))


def by_ranks(paper: Appendix, finding: Finding, sequence: str) -> int:
    """The least favourable outcome by the paper's rank test: six algorithms, and a block per problem and change."""
    field = [finding.subject, "DTAEA", *(WITH_HALF if finding.rivals == WITH_HALF else OTHERS)]
    blocks = pd.DataFrame({name: means(paper, finding, name, sequence, ["problem", "change"]) for name in field})
    ranking = friedman(blocks, finding.metric not in DISTANCES, paper.alpha, TOLERANCE)
    return min(ranking.relation(finding.subject, rival) for rival in finding.rivals)


def table(paper: Appendix, findings: Mapping[Any, Finding]) -> pd.DataFrame:
    """A row per finding and sequence, and a column per choice that concerns any. A cell has a `Lead`, or None."""
    rows = {}
    for name, finding in findings.items():
        altered = [under(finding, choice) for choice in CHOICES]
        for sequence in ONE_BY_ONE:
            rows[*name, sequence] = [one and lead(paper, one, sequence) for one in altered]
    columns = [baseline_name(paper), *list(CHOICES)[1:]]
    return pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows), columns).dropna(axis=1, how="all")


def baseline_name(paper: Appendix) -> str:
    """The heading of the first choice. A rerun may have changed its sizes."""
    is_usual = all(getattr(paper.extent, size) == getattr(FULL_SIZE, size) for size in SIZES)
    return next(iter(CHOICES)) if is_usual else "this trial's settings"


def coverage_scale() -> pd.DataFrame:
    """For each m, the coverage of 300 even points of F2's true front, and of the best solutions for m - 1."""
    problem, columns = get_problem("F2"), {}
    for n_obj in range(3, 8):
        front: Any = problem.front(n_obj)
        old = problem.evaluate(old_pareto_set(n_obj - 1), n_obj)
        sets = {"the whole front": front[select_evenly(front, 300)], "the old front alone": old}
        columns[n_obj] = {label: coverage(F, front) for label, F in sets.items()}
    return pd.DataFrame(columns)


def old_pareto_set(n_obj: int) -> Array:
    """300 best solutions of F2, even on its front. The first m - 1 variables are free, and the rest are 0.5."""
    problem = get_problem("F2")
    X = np.full((20_000, problem.n_var), 0.5)
    X[:, : n_obj - 1] = np.random.default_rng(1).random((len(X), n_obj - 1))
    return X[select_evenly(problem.evaluate(X, n_obj), 300)]


def main_findings() -> dict[tuple[str, str], Finding]:
    return {(when, what): finding for when, group in FINDINGS.items() for what, finding in group.items()}
