"""Our own tests and rules, applied to the authors' published means."""

from dataclasses import replace

import pandas as pd

from ktdmoea.ranking.statistics import Ranking

from ..appendix import Appendix
from ..claims.judging import Judge
from ..claims.stated import CLAIMS
from ..evidence import comparisons as c
from ..evidence import leads
from ..studies.named import JUMPS

FIGURES = (c.FIG5, c.FIG6, c.FIG9, c.FIG10, c.FIG11, c.FIG12, c.FIG13A, c.FIG13B, c.FIG14)
RUNS = 31
# The other rules need single runs or populations, which the tables do not give.
RULES_FOR_MEANS = ("ranked", "fast_change", "every_tau")


def cells(tables: pd.DataFrame, one: c.Comparison) -> pd.DataFrame:
    """The published means in the form of `Comparison.cells`.

    Where the paper's blocks are runs, each run gets its problem's mean. That can only sharpen a lead.
    """
    rows = tables.replace({"algorithm": {"KTDMOEA-2": "KTDMOEA"}})
    rows = rows[(rows.sequence == one.sequence) & (rows.moment == one.moment) & rows.algorithm.isin(one.algorithms)]
    if one.main:
        rows = rows[rows.change != "all"].astype({"change": int}).assign(run=1)
    else:
        rows = rows[rows.table.isin(one.supplement)].assign(change=0)
        rows = rows.merge(pd.DataFrame({"run": range(1, RUNS + 1)}), how="cross")
    return rows.pivot(index=c.CELL, columns=["metric", "algorithm"], values="mean")


def judge(paper: Appendix, tables: pd.DataFrame) -> Judge:
    return Judge(paper, source=lambda one: cells(tables, one))


def rankings(paper: Appendix, tables: pd.DataFrame) -> dict[tuple[str, str], Ranking]:
    """For each of the preprint's rank figures, and each metric."""
    return {(one.name, metric): judge(paper, tables).ranking(one, metric) for one in FIGURES for metric in one.metrics}


def verdicts(paper: Appendix, tables: pd.DataFrame) -> dict[int, str]:
    """By the claim's number."""
    claims = {n: claim for n, claim in enumerate(CLAIMS, 1) if claim.rule in RULES_FOR_MEANS and not claim.is_journals}
    return {number: judge(paper, tables)(claim).verdict for number, claim in claims.items()}


def lead_table(paper: Appendix, tables: pd.DataFrame) -> pd.DataFrame:
    """The leads in HV that the notebooks quote, by `leads.lead_name`.

    They come from the tables of means over the changes. Only the tables per change tell rises from falls.
    """
    cases = [(one, leads.CONTEST) for one in FIGURES if one.main or one.sequence in JUMPS]
    found = {}
    for one, pair in [*cases, *zip((c.FIG11, c.FIG12), leads.ABLATIONS, strict=True)]:
        parts = leads.subsets(_gaps(tables, replace(one, main=False), pair), one.sequence)
        parts = {name: part for name, part in parts.items() if not name.startswith("m ")}
        if one.main:
            by_change = leads.subsets(_gaps(tables, one, pair), one.sequence)
            parts |= {name: by_change[name] for name in ("m rises", "m falls")} | {"all, by change": by_change["all"]}
        for subset, part in parts.items():
            found[leads.lead_name(one.sequence, one.moment, subset, pair)] = leads.over_problems(part, paper.alpha)
    return pd.DataFrame([lead._asdict() for lead in found.values()], list(found))


def _gaps(tables: pd.DataFrame, one: c.Comparison, pair: leads.Pair) -> pd.Series:
    hv = cells(tables, one)["HV"]
    return (hv[pair[0]] - hv[pair[1]]).groupby(["problem", "tau", "change"]).mean()
