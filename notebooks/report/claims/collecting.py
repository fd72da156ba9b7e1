"""Collects the verdicts, and what would turn them."""

import dataclasses
from functools import cache

import pandas as pd

from ..appendix import TOLERANCE, Appendix
from ..evidence.paired import against_each
from ..evidence.versions import in_version
from ..sentences import amount, listing
from ..studies.exact import EXACT
from ..supplement import extract
from . import comparisons as c
from .judging import PARTS, Judge
from .rules import UNTESTED, Ruling
from .stated import CLAIMS, QUESTIONS, Claim, Ranked

STRONGER = {"fitted": "stronger MOEA/D", "printed": "printed, stronger MOEA/D"}
OTHER_TOLERANCES = (0.0, 10 * TOLERANCE)


def verdicts(paper: Appendix, *sections: str) -> pd.DataFrame:
    """A row per claim, or per claim of the sections that start so. As fitted and as printed, it has these columns:

    `ours`, `verdict` and `close`; `changes with`, for what would give another verdict; and for a ranked claim the
    deciding rival's `effect` with its interval, and the paired test over the problems, `by problem`.
    The preprint's claims also have a verdict in the matched version, and some have one on the authors' tables.
    """
    rows, published = {}, extract.table("verdicts").reindex(list(CLAIMS)).fillna("")
    for name, claim in CLAIMS.items():
        if sections and not claim.section.startswith(sections):
            continue
        topic = claim.answers or claim.section
        question = next(question for question, own in QUESTIONS.items() if topic.startswith(own))
        row = {"question": question, "section": claim.section, "claim": claim.text, "paper": claim.source}
        for version in STRONGER:
            row |= {f"{key} ({version})": text for key, text in _described(Judge(paper, version), claim).items()}
        matched = Ruling("", "") if claim.is_journals else Judge(paper, "matched")(claim)
        is_close = not claim.is_journals and Judge(paper, "matched").is_close(claim)
        row |= {"ours (matched)": matched.ours, "verdict (matched)": matched.verdict}
        row |= {"close (matched)": "yes" * is_close, "verdict (published)": published.verdict[name]}
        rows[name] = row | {"close (published)": published.close[name]}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")


def _alternatives(judge: Judge, claim: Claim) -> dict[str, str]:
    """The other verdicts that a claim would get, by the choice that gives each."""
    variants = {f"a tolerance of {t:g}": dataclasses.replace(judge, tolerance=t) for t in OTHER_TOLERANCES}
    variants["MOEA/D-KF left out"] = dataclasses.replace(judge, without=("MOEA/D-KF",))
    if not claim.is_journals and claim.rule not in PARTS:
        variants["the stronger MOEA/D"] = dataclasses.replace(judge, version=STRONGER[judge.version])
    others = {name: variant(claim).verdict for name, variant in variants.items()}
    if claim.rule == "ranked" and claim.arguments[0].metric == "GD" and not judge.paper.lacks("exact"):
        lattice, exact = (one(claim).verdict for one in _with_both_gds(judge))
        if exact != lattice:  # otherwise any difference comes from the fewer runs and problems
            others["exact GD"] = exact
    own = judge(claim).verdict
    return {name: verdict for name, verdict in others.items() if verdict not in (own, UNTESTED)}


def _described(judge: Judge, claim: Claim) -> dict[str, str]:
    ruling = judge(claim)
    row = {"ours": ruling.ours, "verdict": ruling.verdict}
    row |= dict.fromkeys(("close", "effect", "by problem", "changes with"), "")
    if ruling.verdict == UNTESTED:
        return row
    if claim.rule == "ranked":
        row |= _deciding_pair(claim.arguments[0], judge)
    others = (f"{name} ({verdict})" for name, verdict in _alternatives(judge, claim).items())
    return row | {"close": "yes" * judge.is_close(claim), "changes with": listing(others, "")}


def _deciding_pair(claim: Ranked, judge: Judge) -> dict[str, str]:
    """The rival against which the claim is weakest, and of several the best ranked."""
    ranking, subject = judge.ranking(claim.comparison, claim.metric), claim.comparison.algorithms[-1]
    rivals = [name for name in ranking.mean_ranks.index if claim.expected.get(name, -1) >= 0]
    rival = min(rivals, key=lambda name: min(ranking.relation(subject, name) - claim.expected[name], 0))
    table = judge.means(claim.comparison, ["problem"])[claim.metric]
    lead = against_each(table, subject, ranking.higher_is_better, judge.paper.alpha, judge.tolerance)[rival]
    counts = f"wins {lead.wins} and loses {lead.losses} of {len(table)}, p = {lead.p:.2g}"
    return {"effect": f"{amount(lead)} over {rival}", "by problem": f"{lead.outcome}: {counts}"}


def _with_both_gds(judge: Judge) -> tuple[Judge, Judge]:
    """Two judges of the same few runs, on the problems with an exact distance: by the usual GD and the exact."""
    problems = [name for name in judge.paper.problems if name in EXACT] or ["F2"]

    @cache
    def exact(one: c.Comparison) -> pd.DataFrame:
        names = {in_version(name, judge.version): name for name in one.algorithms}
        scores = judge.paper.scores(list(names), one.sequence, one.taus, problems, "exact")
        table = scores[scores.moment == one.moment].pivot(index=c.OBSERVATION, columns="algorithm", values=["GD"])
        return table.rename(columns=names)

    def lattice(one: c.Comparison) -> pd.DataFrame:
        cells = c.cells(judge.paper, one, judge.version)
        same = cells[cells.index.isin(exact(one).index)]
        return same if len(same) else exact(one)

    return dataclasses.replace(judge, source=lattice), dataclasses.replace(judge, source=exact)
