"""Our own tests and rules, applied to the authors' published means, and to the marks of their own tests."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.ranking.statistics import Ranking
from ktdmoea.study.paper import JUMPS

from ..appendix import Appendix
from ..claims.judging import Judge
from ..claims.rules import UNKNOWN, Rules, Ruling
from ..claims.stated import NUMBERED
from ..evidence import changes, leads
from ..evidence import comparisons as c

FIGURES = (c.FIG5, c.FIG6, c.FIG9, c.FIG10, c.FIG11, c.FIG12, c.FIG13A, c.FIG13B, c.FIG14)
RUNS = 31
# The other rules need populations, which the tables do not give.
RULES_FOR_MARKS = ("most_problems", "slow_change", "concession")
RULES_FOR_MEANS = ("ranked", "fast_change", "every_tau", "every_theta", "same_theta")
FOR_MEANS = {n: claim for n, claim in NUMBERED.items() if claim.rule in RULES_FOR_MEANS and not claim.is_journals}
FOR_MARKS = {n: claim for n, claim in NUMBERED.items() if claim.rule in RULES_FOR_MARKS}


class MarkRules(Rules):
    def _against(self, rival: str, per_run: pd.DataFrame, metric: str) -> pd.Series:
        """The table holds the outcomes of the authors' tests, in place of scores to test."""
        return per_run[rival].groupby(["problem", "tau"]).first()


class MarkJudge(Judge):
    @property
    def rules(self) -> Rules:
        return MarkRules(self.paper.alpha, self.tolerance)


def cells(tables: pd.DataFrame, one: c.Comparison, values: str = "mean") -> pd.DataFrame:
    """The published means, or marks, in the form of `Comparison.cells`.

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


def by_marks(paper: Appendix, tables: pd.DataFrame) -> dict[int, Ruling]:
    """The claims about single problems, judged by the authors' own tests in their tables of means over the changes."""
    own = MarkJudge(paper, source=lambda one: cells(tables, replace(one, main=False), "mark"))
    return {number: own(claim) for number, claim in FOR_MARKS.items()}


def rankings(paper: Appendix, tables: pd.DataFrame) -> dict[tuple[str, str], Ranking]:
    """For each of the preprint's rank figures, and each metric."""
    own = judge(paper, tables)
    return {(one.name, metric): own.ranking(one, metric) for one in FIGURES for metric in one.metrics}


def verdicts(paper: Appendix, tables: pd.DataFrame) -> dict[int, str]:
    """By the claim's number. A verdict stands only if it is the same however the means were rounded."""
    own = judge(paper, tables)
    rivals = dict.fromkeys(name for one in FIGURES for name in one.algorithms[:-1])
    others = [
        replace(own, tolerance=0, source=partial(settled, tables, against=against, side=side))
        for against in (*([name] for name in rivals), list(rivals))
        for side in (1, -1)
    ]
    found = {number: {one(claim).verdict for one in (own, *others)} for number, claim in FOR_MEANS.items()}
    found |= {number: {ruling.verdict} for number, ruling in by_marks(paper, tables).items()}
    return {number: found[number].pop() if len(found[number]) == 1 else UNKNOWN for number in sorted(found)}


def further_facts(paper: Appendix, tables: pd.DataFrame, counts: pd.DataFrame) -> dict[str, Any]:
    """For `extract.write`: close verdicts, what rounding leaves open, some gains, and the authors' own tests."""
    own = judge(paper, tables)
    ranges = {f"{one.name} {metric}": rank_ranges(tables, one, metric) for one in FIGURES for metric in one.metrics}
    removals = leads.subsets(_gaps(tables, c.FIG5, leads.CONTEST), "2-7-2")["m falls"]
    marks = {one.sequence: cells(tables, one, "mark").xs("DTAEA", axis=1, level=1) for one in (c.FIG5, c.FIG6)}
    added = leads.halves(first_gaps(tables))["additions"]
    against_dtaea = counts[counts.algorithm == "DTAEA"].itertuples()
    return {
        "close": [n for n, claim in FOR_MEANS.items() if own.is_close(claim)],
        "rank ranges": ranges,
        "problem counts": {number: one.counts for number, one in by_marks(paper, tables).items() if one.counts},
        "median after a removal": round(removals.groupby("problem").mean().median(), 5),
        "leads by change": leads_by_change(tables),
        "trade-offs": changes.trade_offs(changes.by_sequence(marks)).to_dict("index"),
        "convergence after additions": added.groupby("problem").GD.mean().round(5).to_dict(),
        "counts": {f"{r.sequence} {r.moment} {r.metric}": [r.better, r.worse, r.level] for r in against_dtaea},
    }


def first_gaps(tables: pd.DataFrame) -> pd.DataFrame:
    """KTDMOEA's lead over DTAEA in each metric, straight after each change. Positive is in its favour."""
    gaps = {}
    for one in (c.FIG5, c.FIG6):
        gaps[one.sequence] = pd.DataFrame({metric: _gaps(tables, one, leads.CONTEST, metric) for metric in one.metrics})
    rows = changes.by_sequence(gaps)
    return rows.assign(GD=-rows.GD)


def leads_by_change(tables: pd.DataFrame) -> dict[str, dict[str, list[float]]]:
    """The lead at each change, as the mean or the median over the problems."""
    rows, place = first_gaps(tables), ["sequence", "change", "problem"]
    every_tau = rows.groupby(place).mean().groupby(["sequence", "change"])
    sound_taus = rows[rows.tau != 25].groupby(place).mean().groupby(["sequence", "change"])  # see the oddities
    found = {
        "mean HV": every_tau.HV.mean(),
        "median HV": every_tau.HV.median(),
        "mean MS": every_tau.MS.mean(),
        "mean MS without τ = 25": sound_taus.MS.mean(),
        "median GD": every_tau.GD.median(),
    }
    return {name: own.round(5).groupby("sequence").agg(list).to_dict() for name, own in found.items()}


def rank_ranges(tables: pd.DataFrame, one: c.Comparison, metric: str) -> dict[str, list[float]]:
    """Each algorithm's mean rank if it had won every tie that no mark settles, and if it had lost every one."""
    means, marks = (cells(tables, one, values)[metric].groupby(one.blocks).mean() for values in ("mean", "mark"))
    subject, ascending = one.algorithms[-1], not c.HIGHER_IS_BETTER[metric]
    best, worst = (means.rank(axis=1, ascending=ascending, method=method).mean() for method in ("min", "max"))
    tied = means.eq(means[subject], axis=0)
    lost, won = (tied & (marks > 0)).mean(), (tied & (marks < 0)).mean()  # a rival's ties with the subject
    lost[subject], won[subject] = won.sum(), lost.sum()
    return {name: [round(best[name] + lost[name], 4), round(worst[name] - won[name], 4)] for name in means}


def published_leads(paper: Appendix, tables: pd.DataFrame) -> pd.DataFrame:
    """The leads in HV that the notebooks quote, by `leads.lead_name`.

    Like the ranks, they come from the tables per change, where there are such. The summary tables differ from those.
    """
    cases = [(one, leads.CONTEST) for one in FIGURES if one.main or one.sequence in JUMPS]
    found = {}
    for one, pair in [*cases, *zip((c.FIG11, c.FIG12), leads.ABLATIONS, strict=True)]:
        parts = leads.subsets(_gaps(tables, one, pair), one.sequence)
        if one.main:
            parts["summary"] = _gaps(tables, replace(one, main=False), pair)
        else:
            parts = {"all": parts["all"]}
        for subset, part in parts.items():
            found[leads.lead_name(one.sequence, one.moment, subset, pair)] = leads.over_problems(part, paper.alpha)
    return pd.DataFrame([lead._asdict() for lead in found.values()], list(found))


def _gaps(tables: pd.DataFrame, one: c.Comparison, pair: leads.Pair, metric: str = "HV") -> pd.Series:
    means = cells(tables, one)[metric]
    return (means[pair[0]] - means[pair[1]]).groupby(["problem", "tau", "change"]).mean()
