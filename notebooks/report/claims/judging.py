"""Gives each claim's rule its data."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import pandas as pd

from ktdmoea.ranking.statistics import Ranking

from ..appendix import TOLERANCE, Appendix
from ..evidence import experiments
from ..evidence.ranks import nearby_levels
from ..evidence.versions import SIX, in_version, part_for
from ..sentences import listing
from . import comparisons as c
from .rules import UNTESTED, Rules, Ruling, TooFew
from .stated import COVERED, HARD, Claim, Ranked

THETAS = ("KTDMOEA-1", "KTDMOEA", "KTDMOEA-4")
NOT_RUN = Ruling(UNTESTED, "the parameters leave out the problems or τ that it is about")
# The subfolder of the results that a rule reads, if it is not that of the version
PARTS = dict.fromkeys(("hard_problems", "archive", "bare_areas", "expansion", "boundary", "contraction"), "coverage")
PARTS |= {"no_direction": "switches", "time": "seconds", "trajectories": "generations"}
Source = Callable[[c.Comparison], pd.DataFrame]


@cache
def _means(paper: Appendix, one: c.Comparison, source: Source | str, by: tuple[str, ...]) -> pd.DataFrame:
    cells = c.cells(paper, one, source) if isinstance(source, str) else source(one)
    return cells.groupby(list(by)).mean()


@dataclass(frozen=True)
class Judge:
    """A method per kind of claim. `source` replaces our runs by other scores, in the form of `comparisons.cells`."""

    paper: Appendix
    version: str = "fitted"
    tolerance: float = TOLERANCE
    without: tuple[str, ...] = ()  # algorithms to leave out
    source: Source | None = None
    alpha: float | None = None  # by default the notebook's

    def __call__(self, claim: Claim) -> Ruling:
        """A verdict rests on the stored runs, and never on the few live ones that may stand in for them."""
        parts = self._parts_for(claim)
        try:
            ruling = None if any(map(self.paper.lacks, parts)) else getattr(self, claim.rule)(*claim.arguments)
        except TooFew as reason:
            ruling = Ruling(UNTESTED, str(reason))
        if lacking := list(filter(self.paper.lacks, parts)):  # that may show only when the runs are read
            return Ruling(UNTESTED, f"the results lack runs in {listing(lacking)}")
        return ruling  # type: ignore[return-value]

    def is_close(self, claim: Claim) -> bool:
        others = (dataclasses.replace(self, alpha=level)(claim).verdict for level in nearby_levels(self.paper.alpha))
        return bool(set(others) - {self(claim).verdict, UNTESTED})

    def _parts_for(self, claim: Claim) -> list[str]:
        if claim.rule in PARTS or claim.is_journals:
            return [PARTS.get(claim.rule, "journal")]
        parts = {part_for(algorithm, problem, self.version) for algorithm in SIX for problem in self.paper.problems}
        return [] if self.source else sorted(filter(None, parts))

    @property
    def rules(self) -> Rules:
        return Rules(self.alpha or self.paper.alpha, self.tolerance)

    def means(self, one: c.Comparison, by: Sequence[str]) -> pd.DataFrame:
        """A row per block, and a column per metric and algorithm."""
        table = _means(self.paper, one, self.source or self.version, tuple(by))
        return table.loc[:, ~table.columns.get_level_values(1).isin(self.without)]

    def ranking(self, one: c.Comparison, metric: str = "HV") -> Ranking:
        return self.rules.ranking(self.means(one, one.blocks)[metric], metric)

    def drawn(self, algorithm: str, sequence: str, problem: str, members: str, column: str = "coverage") -> pd.Series:
        """One value per run, of a set that the paper draws."""
        if self.version == "printed":  # recall does not act on these sequences
            algorithm = in_version(algorithm, self.version)
        rows = experiments.last_change(self.paper, algorithm, sequence, [in_version(problem, self.version)])
        return rows[rows.moment == members].set_index("run")[column]

    def ranked(self, claim: Ranked) -> Ruling:
        expected = {name: relation for name, relation in claim.expected.items() if name not in self.without}
        return self.rules.ranked(
            self.ranking(claim.comparison, claim.metric), claim.comparison.algorithms[-1], expected
        )

    def hard_problems(self) -> Ruling:
        shares = {p: self.drawn("DTAEA", "2-3", p, "CA and DA") for p in HARD if p in self.paper.problems}
        return self.rules.below_control(shares, self.drawn("DTAEA", "2-3", "F2", "CA and DA")) if shares else NOT_RUN

    def fast_change(self) -> Ruling:
        means = {one.sequence: self.means(one, ["problem", "tau"])["HV"] for one in (c.FIG9, c.FIG10)}
        gains = {sequence: (hv["KTDMOEA"] - hv["DTAEA"]).unstack("tau") for sequence, hv in means.items()}
        return self.rules.fast_change(gains) if len(self.paper.taus) > 1 else NOT_RUN

    def archive(self, members: str, sequences: list[str], problems: list[str], covers: bool) -> Ruling:
        cases = {
            problem + f" ({sequence.replace('-', '→')})" * (len(sequences) > 1): self.drawn(
                "DTAEA", sequence, problem, members
            )
            for sequence in sequences
            for problem in problems
        }
        what = f"coverage {'of at least' if covers else 'under'} {COVERED:.0%}"
        return self.rules.most_runs({case: (shares >= COVERED) == covers for case, shares in cases.items()}, what)

    def bare_areas(self) -> Ruling:
        wfg4, f2 = (self.drawn("DTAEA", "3-2", problem, "DA", "coverage at high f2") for problem in ("WFG4", "F2"))
        return self.rules.below_control({"WFG4": wfg4}, f2)

    def expansion(self, problem: str, least: float) -> Ruling:
        shares = self.drawn("KTDMOEA", "2-3", problem, "first")
        return self.rules.most_runs({problem: shares >= least}, f"coverage of at least {least:.0%}")

    def boundary(self) -> Ruling:
        cases = {p: self.drawn("KTDMOEA", "2-3", p, "first", "boundary") > 0 for p in experiments.EXPANSION[1]}
        return self.rules.most_runs(cases, "a solution on the boundary")

    def contraction(self, metric: str) -> Ruling:
        gains = {}
        for problem in experiments.CONTRACTION[1]:
            old, new = (self.drawn("KTDMOEA", "7-6-5-4-3-2", problem, members, metric) for members in ("old", "first"))
            gains[problem] = new - old if c.HIGHER_IS_BETTER[metric] else old - new
        return self.rules.improves(gains, ["WFG1", "WFG6"], metric)

    def most_problems(self, one: c.Comparison, better: str, no_worse: str) -> Ruling:
        return self.rules.most_problems(self.means(one, ["problem", "tau", "run"]), better, no_worse)

    def every_tau(self) -> Ruling:
        rankings = {
            f"{one.sequence}, τ = {tau}": self.rules.ranking(blocks)
            for one in (c.FIG9, c.FIG10)
            for tau, blocks in self.means(one, one.blocks)["HV"].groupby("tau")
        }
        return self.rules.leads_in_each(rankings)

    def slow_change(self, problems: list[str]) -> Ruling:
        both = (self.means(one, ["problem", "tau", "run"])["HV"] for one in (c.FIG9, c.FIG10))
        up, down = (per_run[per_run.index.get_level_values("problem").isin(problems)] for per_run in both)
        return self.rules.slow_change(up, down) if len(up) and max(self.paper.taus) >= 50 else NOT_RUN

    def concession(self, problem: str, rivals: list[str]) -> Ruling:
        if problem not in self.paper.problems:
            return NOT_RUN
        means = {one.sequence: self.means(one, ["problem", "tau", "run"])["HV"] for one in (c.FIG9, c.FIG10)}
        return self.rules.loses({sequence: hv.loc[[problem], [*rivals, "KTDMOEA"]] for sequence, hv in means.items()})

    def no_direction(self, problem: str) -> Ruling:
        algorithm = "KTDMOEA-printed" if self.version == "printed" else "KTDMOEA"
        rows = self.paper.scores([algorithm], "2-7-2", [25], part="switches")
        rises = rows[(rows.problem == problem) & (rows.after == "addition")]
        mostly_none = rises.directions.eq(0).groupby(rises.run).mean() > 0.5
        return self.rules.most_runs({problem: mostly_none}, "no direction at most rises") if len(rises) else NOT_RUN

    def every_theta(self) -> Ruling:
        return self.rules.all_lead(self.ranking(c.FIG14), THETAS)

    def same_theta(self) -> Ruling:
        return self.rules.no_difference(self.ranking(c.FIG14), THETAS)

    def time(self, others: list[str], side: int) -> Ruling:
        return self.rules.quicker(self.ranking(c.FIG15, "seconds"), others, side)

    def trajectories(self) -> Ruling:
        names = {in_version(name, self.version): name for name in SIX if name not in self.without}
        areas = experiments.mean_over_generations(self.paper, tuple(names)).rename(columns=names)
        return self.rules.highest_in_each({str(case): runs for case, runs in areas.groupby(["problem", "tau"])})
