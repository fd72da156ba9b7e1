"""Our own tests and rules, applied to the authors' published means."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.ranking.statistics import Ranking

from ..appendix import Appendix
from ..claims.judging import Judge
from ..claims.rules import UNKNOWN
from ..claims.stated import CLAIMS
from ..evidence import comparisons as c
from ..evidence import leads
from ..former import released
from ..studies.named import JUMPS

__getattr__ = released("authors")

FIGURES = (c.FIG5, c.FIG6, c.FIG9, c.FIG10, c.FIG11, c.FIG12, c.FIG13A, c.FIG13B, c.FIG14)
RUNS = 31
# The other rules need single runs or populations, which the tables do not give.
RULES_FOR_MEANS = ("ranked", "fast_change", "every_tau", "every_theta", "same_theta")
FOR_MEANS = {n: claim for n, claim in enumerate(CLAIMS, 1) if claim.rule in RULES_FOR_MEANS and not claim.is_journals}


def cells(tables: pd.DataFrame, one: c.Comparison) -> pd.DataFrame:
    """The published means in the form of `Comparison.cells`.

    Where the paper's blocks are runs, each run gets its problem's mean. That hides the runs' scatter.
    """
    rows = tables.replace({"algorithm": {"KTDMOEA-2": "KTDMOEA"}})
    rows = rows[(rows.sequence == one.sequence) & (rows.moment == one.moment) & rows.algorithm.isin(one.algorithms)]
    if one.main:
        rows = rows[rows.change != "all"].astype({"change": int}).assign(run=1)
    else:
        rows = rows[rows.table.isin(one.supplement)].assign(change=0)
        rows = rows.merge(pd.DataFrame({"run": range(1, RUNS + 1)}), how="cross")
    return rows.pivot(index=c.OBSERVATION, columns=["metric", "algorithm"], values="mean")


def judge(paper: Appendix, tables: pd.DataFrame) -> Judge:
    return Judge(paper, source=cache(partial(cells, tables)))


def rankings(paper: Appendix, tables: pd.DataFrame) -> dict[tuple[str, str], Ranking]:
    """For each of the preprint's rank figures, and each metric."""
    own = judge(paper, tables)
    return {(one.name, metric): own.ranking(one, metric) for one in FIGURES for metric in one.metrics}


def verdicts(paper: Appendix, tables: pd.DataFrame) -> dict[int, str]:
    """By the claim's number. A verdict stands only if it is the same however the means were rounded."""
    own = judge(paper, tables)
    rivals = dict.fromkeys(name for one in FIGURES for name in one.algorithms[:-1])
    others = [
        replace(own, tolerance=0, source=partial(_tilted, own.source, against, side))
        for against in (*([name] for name in rivals), list(rivals))
        for side in (1, -1)
    ]
    found = {number: {one(claim).verdict for one in (own, *others)} for number, claim in FOR_MEANS.items()}
    return {number: possible.pop() if len(possible) == 1 else UNKNOWN for number, possible in found.items()}


def further_facts(paper: Appendix, tables: pd.DataFrame, counts: pd.DataFrame) -> dict[str, Any]:
    """For `extract.write`: close verdicts, what rounding leaves open, each addition's gain, and Tables 2 to 5."""
    own = judge(paper, tables)
    ranges = {f"{figure} {metric}": rank_ranges(one) for (figure, metric), one in rankings(paper, tables).items()}
    against_dtaea = counts[counts.algorithm == "DTAEA"].itertuples()
    return {
        "close": [n for n, claim in FOR_MEANS.items() if own.is_close(claim)],
        "rank ranges": ranges,
        "additions": leads.by_addition(_gaps(tables, c.FIG6, leads.CONTEST)).round(5).tolist(),
        "counts": {f"{r.sequence} {r.moment} {r.metric}": [r.better, r.worse, r.level] for r in against_dtaea},
    }


def rank_ranges(ranking: Ranking) -> dict[str, list[float]]:
    """Each algorithm's mean rank if it had won every tie of the printed digits, and if it had lost every one."""
    ascending = not ranking.higher_is_better
    ends = [ranking.table.rank(axis=1, ascending=ascending, method=method).mean() for method in ("min", "max")]
    return {name: [round(end[name], 4) for end in ends] for name in ranking.table}


def _tilted(source: Any, against: list[str], side: int, one: c.Comparison) -> pd.DataFrame:
    """Means that print as the published ones: the subject's moved up as far as can be, and some rivals' down."""
    means = source(one)
    digit = 10 ** (np.floor(np.log10(means.clip(lower=1e-300) * (1 - 1e-9))) - 2)  # the third significant one
    signs = [1 if name == one.algorithms[-1] else -(name in against) for _, name in means.columns]
    return means + 0.49 * side * digit * signs


def published_leads(paper: Appendix, tables: pd.DataFrame) -> pd.DataFrame:
    """The leads in HV that the notebooks quote, by `leads.lead_name`.

    Like the ranks, they come from the tables per change, where there are such. The summary tables differ from those.
    """
    cases = [(one, leads.CONTEST) for one in FIGURES if one.main or one.sequence in JUMPS]
    found = {}
    for one, pair in [*cases, *zip((c.FIG11, c.FIG12), leads.ABLATIONS, strict=True)]:
        parts = leads.subsets(_gaps(tables, one, pair), one.sequence)
        if one.main:
            parts["all, by change"] = parts["all"]  # the name that a released notebook asks for
            parts["summary"] = _gaps(tables, replace(one, main=False), pair)
        else:
            parts = {"all": parts["all"]}
        for subset, part in parts.items():
            found[leads.lead_name(one.sequence, one.moment, subset, pair)] = leads.over_problems(part, paper.alpha)
    return pd.DataFrame([lead._asdict() for lead in found.values()], list(found))


def _gaps(tables: pd.DataFrame, one: c.Comparison, pair: leads.Pair) -> pd.Series:
    hv = cells(tables, one)["HV"]
    return (hv[pair[0]] - hv[pair[1]]).groupby(["problem", "tau", "change"]).mean()
