"""Our own tests and rules, applied to the authors' published means, and to the marks of their own tests."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from ktdmoea.ranking.statistics import Ranking

from ..appendix import Appendix
from ..claims import comparisons as c
from ..claims.judging import Judge
from ..claims.rules import UNKNOWN, Rules, Ruling
from ..claims.stated import CLAIMS

FIGURES = (c.FIG5, c.FIG6, c.FIG9, c.FIG10, c.FIG11, c.FIG12, c.FIG13A, c.FIG13B, c.FIG14)
RUNS = 31
# The other rules need populations, which the tables do not give.
RULES_FOR_MARKS = ("most_problems", "slow_change", "concession")
RULES_FOR_MEANS = ("ranked", "fast_change", "every_tau", "every_theta", "same_theta")
FOR_MEANS = {n: claim for n, claim in CLAIMS.items() if claim.rule in RULES_FOR_MEANS and not claim.is_journals}
FOR_MARKS = {n: claim for n, claim in CLAIMS.items() if claim.rule in RULES_FOR_MARKS}


class MarkRules(Rules):
    def _against(self, rival: str, per_run: pd.DataFrame, metric: str) -> pd.Series:
        """The table holds the outcomes of the authors' tests, in place of scores to test."""
        return per_run[rival].groupby(["problem", "tau"]).first()


class MarkJudge(Judge):
    @property
    def rules(self) -> Rules:
        return MarkRules(self.paper.alpha, self.tolerance)


def cells(tables: pd.DataFrame, one: c.Comparison, values: str = "mean") -> pd.DataFrame:
    """The published means, or marks, in the form of `comparisons.cells`.

    Where the paper's blocks are runs, each run gets its problem's mean. That hides the runs' scatter.
    """
    rows = tables.replace({"algorithm": {"KTDMOEA-2": "KTDMOEA"}})
    rows = rows[(rows.sequence == one.sequence) & (rows.moment == one.moment) & rows.algorithm.isin(one.algorithms)]
    if one.main:
        rows = rows[rows.change != "all"].astype({"change": int}).assign(run=1)
    else:
        rows = rows[rows.table.isin(one.supplement)].assign(change=0)
        rows = rows.merge(pd.DataFrame({"run": range(1, RUNS + 1)}), how="cross")
    return rows.pivot(index=c.OBSERVATION, columns=["metric", "algorithm"], values=values)


def settled(tables: pd.DataFrame, one: c.Comparison, against: Sequence[str] = (), side: int = 0) -> pd.DataFrame:
    """Means that print as the published ones. Where a rival's prints as the subject's, its mark orders the two.

    With a `side`, the subject's means move that way as far as rounding allows, and some rivals' move the other way.
    """
    printed, marks, subject = cells(tables, one), cells(tables, one, "mark"), one.algorithms[-1]
    digit = 10 ** (np.floor(np.log10(printed.clip(lower=1e-300) * (1 - 1e-9))) - 2)  # the third significant one
    tilt = 0.49 * side * digit * [1 if name == subject else -(name in against) for _, name in printed.columns]
    means = printed + tilt
    for metric, rival in printed.columns:
        own, other = (metric, subject), (metric, rival)
        lead = 0.3 * digit[other] * marks[other] * (1 if c.HIGHER_IS_BETTER[metric] else -1)
        is_settled = (printed[other] == printed[own]) & (marks[other] != 0)
        means.loc[is_settled, other] = means[own] - lead + tilt[other] / 10  # the tilt still orders two such rivals
    return means


def judge(paper: Appendix, tables: pd.DataFrame) -> Judge:
    return Judge(paper, source=cache(partial(settled, tables)))


def by_marks(paper: Appendix, tables: pd.DataFrame) -> dict[str, Ruling]:
    """The claims about single problems, judged by the authors' own tests in their tables of means over the changes."""
    own = MarkJudge(paper, source=lambda one: cells(tables, replace(one, main=False), "mark"))
    return {name: own(claim) for name, claim in FOR_MARKS.items()}


def rankings(paper: Appendix, tables: pd.DataFrame) -> dict[tuple[str, str], Ranking]:
    """For each of the preprint's rank figures, and each metric."""
    own = judge(paper, tables)
    return {(one.name, metric): own.ranking(one, metric) for one in FIGURES for metric in one.metrics}


def verdicts(paper: Appendix, tables: pd.DataFrame) -> dict[str, str]:
    """By the claim's name. A verdict stands only if it is the same however the means were rounded."""
    own = judge(paper, tables)
    rivals = dict.fromkeys(name for one in FIGURES for name in one.algorithms[:-1])
    others = [
        replace(own, tolerance=0, source=partial(settled, tables, against=against, side=side))
        for against in (*([name] for name in rivals), list(rivals))
        for side in (1, -1)
    ]
    found = {name: {one(claim).verdict for one in (own, *others)} for name, claim in FOR_MEANS.items()}
    found |= {name: {ruling.verdict} for name, ruling in by_marks(paper, tables).items()}
    return {name: found[name].pop() if len(found[name]) == 1 else UNKNOWN for name in CLAIMS if name in found}


def rank_ranges(tables: pd.DataFrame, one: c.Comparison, metric: str) -> dict[str, list[float]]:
    """Each algorithm's mean rank if it had won every tie that no mark settles, and if it had lost every one."""
    means, marks = (cells(tables, one, values)[metric].groupby(one.blocks).mean() for values in ("mean", "mark"))
    subject, ascending = one.algorithms[-1], not c.HIGHER_IS_BETTER[metric]
    best, worst = (means.rank(axis=1, ascending=ascending, method=method).mean() for method in ("min", "max"))
    tied = means.eq(means[subject], axis=0)
    lost, won = (tied & (marks > 0)).mean(), (tied & (marks < 0)).mean()  # a rival's ties with the subject
    lost[subject], won[subject] = won.sum(), lost.sum()
    return {name: [round(best[name] + lost[name], 4), round(worst[name] - won[name], 4)] for name in means}
