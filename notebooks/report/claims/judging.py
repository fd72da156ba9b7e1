"""Gives each claim's rule its data, and collects the verdicts."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ktdmoea.ranking.statistics import Ranking

from ..appendix import TOLERANCE, Appendix
from ..evidence import comparisons as c
from ..evidence import experiments
from ..evidence.paired import against_each
from ..evidence.settings import SETTINGS, part_for
from ..sentences import RELATIONS, amount, listing
from ..studies.exact import EXACT
from ..supplement import extract
from ..table import Table, readable
from .rules import UNTESTED, VERDICTS, Finding, Rules, TooFew
from .stated import CLAIMS, COVERED, HARD, QUESTIONS, Claim, Ranked

THETAS = ("KTDMOEA-1", "KTDMOEA", "KTDMOEA-4")
STRONGER = {"fitted": "stronger MOEA/D", "printed": "printed, stronger MOEA/D"}
OTHER_TOLERANCES = (0.0, 10 * TOLERANCE)
NOT_RUN = Finding(UNTESTED, "the parameters leave out the problems or τ that it is about")
# The subfolder of the results that a rule reads, if it is not that of the setting
PARTS = dict.fromkeys(("hard_problems", "archive", "bare_areas", "expansion", "boundary", "contraction"), "coverage")
PARTS |= {"no_direction": "switches", "time": "seconds", "trajectories": "generations"}


@dataclass(frozen=True)
class Judge:
    """A method per kind of claim. `source` replaces our runs by other scores, in the form of `Comparison.cells`."""

    paper: Appendix
    reading: str = "fitted"
    tolerance: float = TOLERANCE
    without: tuple[str, ...] = ()  # algorithms to leave out
    source: Callable[[c.Comparison], pd.DataFrame] | None = None

    def __call__(self, claim: Claim) -> Finding:
        """A verdict rests on the stored runs, and never on the few live ones that may stand in for them."""
        parts = self._parts_for(claim)
        try:
            finding = None if any(map(self.paper.lacks, parts)) else getattr(self, claim.rule)(*claim.arguments)
        except TooFew as reason:
            finding = Finding(UNTESTED, str(reason))
        if lacking := list(filter(self.paper.lacks, parts)):  # that may show only when the runs are read
            return Finding(UNTESTED, f"the results lack runs in {listing(lacking)}")
        return finding  # type: ignore[return-value]

    def _parts_for(self, claim: Claim) -> list[str]:
        if claim.rule in PARTS or claim.is_journals:
            return [PARTS.get(claim.rule, "journal")]
        parts = {part_for(algorithm, problem, self.reading) for algorithm in c.SIX for problem in self.paper.problems}
        return [] if self.source else sorted(filter(None, parts))

    @property
    def rules(self) -> Rules:
        return Rules(self.paper.alpha, self.tolerance)

    def means(self, one: c.Comparison, by: Sequence[str]) -> pd.DataFrame:
        """A row per block, and a column per metric and algorithm."""
        if (key := ("means", one, self.source or self.reading, *by)) not in self.paper.cache:
            cells = self.source(one) if self.source else one.cells(self.paper, self.reading)
            self.paper.cache[key] = cells.groupby(list(by)).mean()
        table = self.paper.cache[key]
        return table.loc[:, ~table.columns.get_level_values(1).isin(self.without)]

    def ranking(self, one: c.Comparison, metric: str = "HV") -> Ranking:
        return self.rules.ranking(self.means(one, one.blocks)[metric], metric)

    def drawn(self, algorithm: str, sequence: str, problem: str, members: str, column: str = "coverage") -> pd.Series:
        """One value per run, of a set that the paper draws."""
        if self.reading == "printed":  # recall does not act on these sequences
            algorithm = c.in_reading(algorithm, self.reading)
        rows = experiments.last_change(self.paper, algorithm, sequence, [c.in_reading(problem, self.reading)])
        return rows[rows.moment == members].set_index("run")[column]

    def ranked(self, claim: Ranked) -> Finding:
        expected = {name: relation for name, relation in claim.expected.items() if name not in self.without}
        return self.rules.ranked(
            self.ranking(claim.comparison, claim.metric), claim.comparison.algorithms[-1], expected
        )

    def hard_problems(self) -> Finding:
        shares = {p: self.drawn("DTAEA", "2-3", p, "CA and DA") for p in HARD if p in self.paper.problems}
        return self.rules.below_control(shares, self.drawn("DTAEA", "2-3", "F2", "CA and DA")) if shares else NOT_RUN

    def fast_change(self) -> Finding:
        means = {one.sequence: self.means(one, ["problem", "tau"])["HV"] for one in (c.FIG9, c.FIG10)}
        gains = {sequence: (hv["KTDMOEA"] - hv["DTAEA"]).unstack("tau") for sequence, hv in means.items()}
        return self.rules.fast_change(gains) if len(self.paper.taus) > 1 else NOT_RUN

    def archive(self, members: str, sequences: list[str], problems: list[str], covers: bool) -> Finding:
        cases = {
            problem + f" ({sequence.replace('-', '→')})" * (len(sequences) > 1): self.drawn(
                "DTAEA", sequence, problem, members
            )
            for sequence in sequences
            for problem in problems
        }
        what = f"coverage {'of at least' if covers else 'under'} {COVERED:.0%}"
        return self.rules.most_runs({case: (shares >= COVERED) == covers for case, shares in cases.items()}, what)

    def bare_areas(self) -> Finding:
        wfg4, f2 = (self.drawn("DTAEA", "3-2", problem, "DA", "coverage at high f2") for problem in ("WFG4", "F2"))
        return self.rules.below_control({"WFG4": wfg4}, f2)

    def expansion(self, problem: str, least: float) -> Finding:
        shares = self.drawn("KTDMOEA", "2-3", problem, "first")
        return self.rules.most_runs({problem: shares >= least}, f"coverage of at least {least:.0%}")

    def boundary(self) -> Finding:
        cases = {p: self.drawn("KTDMOEA", "2-3", p, "first", "boundary") > 0 for p in experiments.EXPANSION[1]}
        return self.rules.most_runs(cases, "a solution on the boundary")

    def contraction(self, metric: str) -> Finding:
        gains = {}
        for problem in experiments.CONTRACTION[1]:
            old, new = (self.drawn("KTDMOEA", "7-6-5-4-3-2", problem, members, metric) for members in ("old", "first"))
            gains[problem] = new - old if c.HIGHER_IS_BETTER[metric] else old - new
        return self.rules.improves(gains, ["WFG1", "WFG6"], metric)

    def most_problems(self, one: c.Comparison, better: str, no_worse: str) -> Finding:
        return self.rules.most_problems(self.means(one, ["problem", "tau", "run"]), better, no_worse)

    def every_tau(self) -> Finding:
        rankings = {
            f"{one.sequence}, τ = {tau}": self.rules.ranking(blocks)
            for one in (c.FIG9, c.FIG10)
            for tau, blocks in self.means(one, one.blocks)["HV"].groupby("tau")
        }
        return self.rules.leads_in_each(rankings)

    def slow_change(self, problems: list[str]) -> Finding:
        both = (self.means(one, ["problem", "tau", "run"])["HV"] for one in (c.FIG9, c.FIG10))
        up, down = (per_run[per_run.index.get_level_values("problem").isin(problems)] for per_run in both)
        return self.rules.slow_change(up, down) if len(up) and max(self.paper.taus) >= 50 else NOT_RUN

    def concession(self, problem: str, rivals: list[str]) -> Finding:
        if problem not in self.paper.problems:
            return NOT_RUN
        means = {one.sequence: self.means(one, ["problem", "run"])["HV"] for one in (c.FIG9, c.FIG10)}
        return self.rules.loses({sequence: hv.loc[[problem], [*rivals, "KTDMOEA"]] for sequence, hv in means.items()})

    def no_direction(self, problem: str) -> Finding:
        algorithm = "KTDMOEA-printed" if self.reading == "printed" else "KTDMOEA"
        rows = self.paper.scores([algorithm], "2-7-2", [25], part="switches")
        rises = rows[(rows.problem == problem) & (rows.change <= 5)]
        mostly_none = rises.directions.eq(0).groupby(rises.run).mean() > 0.5
        return self.rules.most_runs({problem: mostly_none}, "no direction at most rises") if len(rises) else NOT_RUN

    def every_theta(self) -> Finding:
        try:
            return self.rules.all_lead(self.ranking(c.FIG14), THETAS)
        except TooFew as reason:  # released notebooks call this rule directly
            return Finding(UNTESTED, str(reason))

    def same_theta(self) -> Finding:
        return self.rules.no_difference(self.ranking(c.FIG14), THETAS)

    def time(self, others: list[str], side: int) -> Finding:
        return self.rules.quicker(self.ranking(c.FIG15, "seconds"), others, side)

    def trajectories(self) -> Finding:
        names = {c.in_reading(name, self.reading): name for name in c.SIX if name not in self.without}
        areas = experiments.mean_over_generations(self.paper, list(names)).rename(columns=names)
        return self.rules.highest_in_each({str(case): runs for case, runs in areas.groupby(["problem", "tau"])})


def verdicts(paper: Appendix, *sections: str) -> pd.DataFrame:
    """A row per claim, or per claim of the sections that start so. For each reading it has these columns:

    `ours` and `verdict`; `changes with`, for what would give another verdict; and for a ranked claim the
    deciding rival's `effect` with its interval, and the paired test over the problems, `by problem`.
    The preprint's claims also have a verdict in the matched setting, and some have one on the authors' tables.
    """
    rows = {}
    for number, claim in enumerate(CLAIMS, 1):
        if not sections or claim.section.startswith(sections):
            topic = claim.answers or claim.section
            question = next(question for question, own in QUESTIONS.items() if topic.startswith(own))
            row = {"question": question, "section": claim.section, "claim": claim.text, "paper": claim.source}
            for reading in c.READINGS:
                row |= {f"{name} ({reading})": value for name, value in _judged(claim, Judge(paper, reading)).items()}
            matched = Finding("", "") if claim.is_journals else _noted(paper, number, Judge(paper, "matched")(claim))
            row |= {"ours (matched)": matched.ours, "verdict (matched)": matched.verdict}
            rows[number] = row | {"verdict (published)": extract.verdict(number) or ""}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("no.")


def judged(paper: Appendix, *numbers: int, settings: Sequence[str] = SETTINGS) -> pd.DataFrame:
    """Only the verdicts, of the claims with these numbers: a column per setting, and one for the authors' tables."""
    rows = {}
    for number in numbers:
        rows[number] = {"published": extract.verdict(number) or UNTESTED}
        for setting in settings:
            rows[number][setting] = _noted(paper, number, Judge(paper, setting)(CLAIMS[number - 1])).verdict
    return pd.DataFrame(rows).T


def _noted(paper: Appendix, number: int, finding: Finding) -> Finding:
    """Have the notebook's opening say why a claim was not tested."""
    if finding.verdict == UNTESTED:
        paper.untested.setdefault(finding.ours, set()).add(number)
    return finding


def _judged(claim: Claim, judge: Judge) -> dict[str, str]:
    finding = _noted(judge.paper, CLAIMS.index(claim) + 1, judge(claim))
    variants = {f"a tolerance of {t:g}": dataclasses.replace(judge, tolerance=t) for t in OTHER_TOLERANCES}
    variants["MOEA/D-KF left out"] = dataclasses.replace(judge, without=("MOEA/D-KF",))
    row = {"ours": finding.ours, "verdict": finding.verdict, "effect": "", "by problem": ""}
    if finding.verdict == UNTESTED:
        return row | {"changes with": ""}
    if not claim.is_journals and claim.rule not in PARTS:
        variants["the stronger MOEA/D"] = dataclasses.replace(judge, reading=STRONGER[judge.reading])
    others = {name: variant(claim).verdict for name, variant in variants.items()}
    changes = [f"{name} ({verdict})" for name, verdict in others.items() if verdict not in (finding.verdict, UNTESTED)]
    if claim.rule == "ranked":
        row |= _deciding_pair(claim.arguments[0], judge)
        if claim.arguments[0].metric == "GD" and not judge.paper.lacks("exact"):
            lattice, exact = (one(claim).verdict for one in with_both_gds(judge))
            if exact != lattice:
                changes.append(f"exact GD ({exact}, against {lattice} on the same runs)")
    return row | {"changes with": listing(changes, "")}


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
            table = scores[scores.moment == one.moment].pivot(index=c.CELL, columns="algorithm", values=["GD"])
            judge.paper.cache[key] = table.rename(columns=names)
        return judge.paper.cache[key]

    def lattice(one: c.Comparison) -> pd.DataFrame:
        cells = one.cells(judge.paper, judge.reading)
        same = cells[cells.index.isin(exact(one).index)]
        return same if len(same) else exact(one)

    return dataclasses.replace(judge, source=lattice), dataclasses.replace(judge, source=exact)


def exact_gd(paper: Appendix) -> Table:
    """The ranked claims on GD, by both distances."""
    rows: dict[str, dict[Any, str]] = {}
    for claim in (claim for claim in CLAIMS if claim.rule == "ranked" and claim.arguments[0].metric == "GD"):
        rows[claim.text] = {
            (f"{reading} reading", name): judge(claim).verdict
            for reading in c.READINGS
            for name, judge in zip(("usual GD", "exact GD"), with_both_gds(Judge(paper, reading)), strict=True)
        }
    return readable(pd.DataFrame(rows).T)


def side_by_side(table: pd.DataFrame, caption: str) -> Table:
    """The verdicts on each kind of evidence. An asterisk marks a fragile one."""
    shown = table[["claim"]].assign(**{"authors' tables": table["verdict (published)"]})
    shown["matched"] = table["verdict (matched)"]
    for reading in c.READINGS:
        marks = [" *" if text else "" for text in table[f"changes with ({reading})"]]
        shown[reading] = table[f"verdict ({reading})"] + marks
    return readable(shown.loc[:, (shown != "").any()], caption=caption)


def tally(table: pd.DataFrame) -> Table:
    """How many claims get each verdict, by research question."""
    counts = {
        (f"{reading} reading", verdict): table[f"verdict ({reading})"].eq(verdict).groupby(table.question).sum()
        for reading in c.READINGS
        for verdict in VERDICTS
    }
    return readable(pd.DataFrame(counts).reindex([q for q in QUESTIONS if q in set(table.question)]))


def by_claim(table: pd.DataFrame) -> Table:
    """The verdicts for reading. An asterisk marks one that `fragile` lists."""
    shown = table[["section", "claim"]].assign(**{"we find (fitted)": table["ours (fitted)"]})
    for reading in c.READINGS:
        shown[reading] = table[f"verdict ({reading})"] + table[f"changes with ({reading})"].map(
            lambda text: " *" if text else ""
        )
    return readable(shown)


def fragile(table: pd.DataFrame) -> Table:
    """The verdicts that depend on the tolerance, on MOEA/D-KF or on how GD is measured."""
    columns = {"verdict": "verdict", "changes with": "would change with"}
    sides = [
        table.assign(reading=reading).rename(columns={f"{old} ({reading})": new for old, new in columns.items()})
        for reading in c.READINGS
    ]
    both = pd.concat(side[["claim", "reading", *columns.values()]] for side in sides).sort_index(kind="stable")
    return readable(both[both["would change with"] != ""])


def by_cause(table: pd.DataFrame) -> pd.DataFrame:
    """For each thing that would change a verdict: the claims' numbers, with the verdict that they would get."""
    causes = [
        *(f"a tolerance of {t:g}" for t in OTHER_TOLERANCES),
        "MOEA/D-KF left out",
        "the stronger MOEA/D",
        "exact GD",
    ]
    columns = {}
    for reading in c.READINGS:
        texts = table[f"changes with ({reading})"]
        found = {cause: texts.str.extract(rf"{cause} \(([^,)]+)")[0].dropna() for cause in causes}
        columns[reading] = {
            cause: "; ".join(f"{number} {verdict}" for number, verdict in other.items()) or "none"
            for cause, other in found.items()
        }
    return pd.DataFrame(columns)


def effects(table: pd.DataFrame, reading: str = "fitted") -> Table:
    """For the ranked claims: the verdict by the paper's test, beside the lead over the deciding rival."""
    columns = {"verdict": "the paper's test", "effect": "mean lead", "by problem": "paired test over the problems"}
    shown = table.rename(columns={f"{old} ({reading})": new for old, new in columns.items()})
    return readable(shown.loc[shown["mean lead"] != "", ["claim", *columns.values()]])
