"""Collects the verdicts, and what would turn them."""

import dataclasses
from collections.abc import Sequence

import pandas as pd

from ..appendix import TOLERANCE, Appendix
from ..evidence import comparisons as c
from ..evidence.paired import against_each
from ..evidence.settings import SETTINGS
from ..sentences import RELATIONS, amount, listing
from ..studies.exact import EXACT
from ..supplement import extract
from .judging import PARTS, Judge
from .rules import UNTESTED, Ruling
from .stated import NUMBERED, QUESTIONS, Ranked

STRONGER = {"fitted": "stronger MOEA/D", "printed": "printed, stronger MOEA/D"}
COLUMNS = ("matched", "fitted", "printed")  # released notebooks read them by position
OTHER_TOLERANCES = (0.0, 10 * TOLERANCE)


def verdicts(paper: Appendix, *sections: str) -> pd.DataFrame:
    """A row per claim, or per claim of the sections that start so. For each reading it has these columns:

    `ours`, `verdict` and `close`; `changes with`, for what would give another verdict; and for a ranked claim the
    deciding rival's `effect` with its interval, and the paired test over the problems, `by problem`.
    The preprint's claims also have a verdict in the matched setting, and some have one on the authors' tables.
    """
    rows = {}
    for number, claim in NUMBERED.items():
        if sections and not claim.section.startswith(sections):
            continue
        topic = claim.answers or claim.section
        question = next(question for question, own in QUESTIONS.items() if topic.startswith(own))
        row = {"question": question, "section": claim.section, "claim": claim.text, "paper": claim.source}
        for reading in c.READINGS:
            row |= {f"{name} ({reading})": text for name, text in _described(paper, number, reading).items()}
        matched = Ruling("", "") if claim.is_journals else _ruling(paper, number, "matched")
        is_close = not claim.is_journals and Judge(paper, "matched").is_close(claim)
        row |= {"ours (matched)": matched.ours, "verdict (matched)": matched.verdict}
        row |= {"close (matched)": "yes" * is_close, "verdict (published)": extract.verdict(number) or ""}
        rows[number] = row | {"close (published)": "yes" * extract.is_close(number)}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("no.")


def judged(paper: Appendix, *numbers: int, settings: Sequence[str] = COLUMNS) -> pd.DataFrame:
    """Only the verdicts, of the claims with these numbers: a column per setting, and one for the authors' tables."""
    rows = [
        [extract.verdict(number) or UNTESTED, *(_ruling(paper, number, setting).verdict for setting in settings)]
        for number in numbers
    ]
    return pd.DataFrame(rows, list(numbers), ["published", *settings])


def close(paper: Appendix, *numbers: int, settings: Sequence[str] = COLUMNS) -> pd.DataFrame:
    """Which of the verdicts of `judged` are close."""
    rows = [
        [extract.is_close(number), *(Judge(paper, setting).is_close(NUMBERED[number]) for setting in settings)]
        for number in numbers
    ]
    return pd.DataFrame(rows, list(numbers), ["published", *settings])


def problem_counts(paper: Appendix, number: int) -> pd.Series:
    """For a claim about most problems: on how many it is true at each τ, as published and in each setting."""
    ours = {name: list(_ruling(paper, number, name).counts) for name in SETTINGS}
    return pd.Series({"published": extract.problem_counts(number, paper.taus)} | ours)


def alternatives(paper: Appendix, number: int, reading: str) -> dict[str, str]:
    """The other verdicts that a claim would get, by the choice that gives each."""
    if (key := ("alternatives", number, reading)) in paper.cache:
        return paper.cache[key]
    claim, judge = NUMBERED[number], Judge(paper, reading)
    variants = {f"a tolerance of {t:g}": dataclasses.replace(judge, tolerance=t) for t in OTHER_TOLERANCES}
    variants["MOEA/D-KF left out"] = dataclasses.replace(judge, without=("MOEA/D-KF",))
    if not claim.is_journals and claim.rule not in PARTS:
        variants["the stronger MOEA/D"] = dataclasses.replace(judge, reading=STRONGER[reading])
    others = {name: variant(claim).verdict for name, variant in variants.items()}
    if claim.rule == "ranked" and claim.arguments[0].metric == "GD" and not paper.lacks("exact"):
        lattice, exact = (one(claim).verdict for one in with_both_gds(judge))
        if exact != lattice:  # otherwise any difference comes from the fewer runs and problems
            others["exact GD"] = exact
    own = judge(claim).verdict
    paper.cache[key] = {name: verdict for name, verdict in others.items() if verdict not in (own, UNTESTED)}
    return paper.cache[key]


def _ruling(paper: Appendix, number: int, setting: str) -> Ruling:
    return Judge(paper, setting)(NUMBERED[number])


def _described(paper: Appendix, number: int, reading: str) -> dict[str, str]:
    claim, judge, ruling = NUMBERED[number], Judge(paper, reading), _ruling(paper, number, reading)
    row = {"ours": ruling.ours, "verdict": ruling.verdict}
    row |= dict.fromkeys(("close", "effect", "by problem", "changes with"), "")
    if ruling.verdict == UNTESTED:
        return row
    if claim.rule == "ranked":
        row |= _deciding_pair(claim.arguments[0], judge)
    others = (f"{name} ({verdict})" for name, verdict in alternatives(paper, number, reading).items())
    return row | {"close": "yes" * judge.is_close(claim), "changes with": listing(others, "")}


def _deciding_pair(claim: Ranked, judge: Judge) -> dict[str, str]:
    """The rival against which the claim is weakest, and of several the best ranked."""
    ranking, subject = judge.ranking(claim.comparison, claim.metric), claim.comparison.algorithms[-1]
    rivals = [name for name in ranking.mean_ranks.index if claim.expected.get(name, -1) >= 0]
    rival = min(rivals, key=lambda name: min(ranking.relation(subject, name) - claim.expected[name], 0))
    table = judge.means(claim.comparison, ["problem"])[claim.metric]
    lead = against_each(table, subject, ranking.higher_is_better, judge.paper.alpha, judge.tolerance)[rival]
    counts = f"wins {lead.wins} and loses {lead.losses} of {len(table)}, p = {lead.p:.2g}"
    return {"effect": f"{amount(lead)} over {rival}", "by problem": f"{RELATIONS[lead.relation].split()[0]}: {counts}"}


def with_both_gds(judge: Judge) -> tuple[Judge, Judge]:
    """Two judges of the same few runs, on the problems with an exact distance: by the usual GD and the exact."""
    problems = [name for name in judge.paper.problems if name in EXACT] or ["F2"]

    def exact(one: c.Comparison) -> pd.DataFrame:
        if (key := (one, judge.reading, "exact")) not in judge.paper.cache:
            names = {c.in_reading(name, judge.reading): name for name in one.algorithms}
            scores = judge.paper.scores(list(names), one.sequence, one.taus, problems, "exact")
            table = scores[scores.moment == one.moment].pivot(index=c.OBSERVATION, columns="algorithm", values=["GD"])
            judge.paper.cache[key] = table.rename(columns=names)
        return judge.paper.cache[key]

    def lattice(one: c.Comparison) -> pd.DataFrame:
        cells = one.cells(judge.paper, judge.reading)
        same = cells[cells.index.isin(exact(one).index)]
        return same if len(same) else exact(one)

    return dataclasses.replace(judge, source=lattice), dataclasses.replace(judge, source=exact)
