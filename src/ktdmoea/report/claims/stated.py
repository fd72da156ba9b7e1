"""The paper's empirical claims (sections II-C and V), and the rules that judge them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import pandas as pd

from ktdmoea.report import comparisons as c
from ktdmoea.report import experiments
from ktdmoea.report.appendix import Appendix
from ktdmoea.ranking.statistics import PER_PROBLEM, Ranking, blocks, format_p
from ktdmoea.study.named import BASELINES

HOLDS, PARTLY, FAILS = "holds", "partly", "does not hold"
COVERED, LARGE_PART = 0.8, 0.5  # the coverage that we take "covers the front" and "a large area" to mean


@dataclass(frozen=True)
class RankClaim:
    """The comparison's last algorithm beats every other, except those that it `ties` or `trails`."""

    section: str
    comparison: c.Comparison
    metric: str
    p: float  # the paper's Friedman p-value
    ties: tuple[str, ...] = ()
    trails: tuple[str, ...] = ()

    @property
    def expected(self) -> dict[str, int]:
        rivals = self.comparison.algorithms[:-1]
        return {name: 0 if name in self.ties else -1 if name in self.trails else 1 for name in rivals}

    def words(self) -> str:
        one = self.comparison
        place = [f"level with {' and '.join(self.ties)}"] * bool(self.ties) + [f"behind {n}" for n in self.trails]
        lead = f"beats {one.algorithms[0]}" if len(one.algorithms) == 2 else "leads"
        stand = f"is {', '.join(place)}, and ahead of the rest" if place else lead
        return f"{one.moment.capitalize()} generation, {one.sequence}, {self.metric}: {one.algorithms[-1]} {stand}"

    def leaders(self) -> str:
        return ", ".join(self.trails or (self.comparison.algorithms[-1], *self.ties))


RANK_CLAIMS = (
    RankClaim("V-A1", c.FIG5, "HV", 3.57e-251),
    RankClaim("V-A1", c.FIG5, "GD", 9.14e-256),
    RankClaim("V-A1", c.FIG5, "MS", 1.44e-117),
    RankClaim("V-A2", c.FIG6, "HV", 1.97e-240),
    RankClaim("V-A2", c.FIG6, "GD", 4.72e-221, ties=("DTAEA",)),
    RankClaim("V-A2", c.FIG6, "MS", 6.87e-113),
    RankClaim("V-B1", c.FIG9, "HV", 6.83e-215),
    RankClaim("V-B1", c.FIG9, "GD", 6.22e-160),
    RankClaim("V-B1", c.FIG9, "MS", 4.27e-164, ties=("DTAEA", "NSGA-II")),
    RankClaim("V-B2", c.FIG10, "HV", 3.56e-223),
    RankClaim("V-B2", c.FIG10, "GD", 1.58e-129),
    RankClaim("V-B2", c.FIG10, "MS", 4.98e-183, ties=("DNSGA-II",), trails=("NSGA-II",)),
    RankClaim("V-C", c.FIG11, "HV", 9.97e-34),
    RankClaim("V-C", c.FIG11, "GD", 5.40e-14),
    RankClaim("V-C", c.FIG11, "MS", 0.0017),
    RankClaim("V-C", c.FIG12, "HV", 1.50e-57),
    RankClaim("V-C", c.FIG12, "GD", 4.88e-07),
    RankClaim("V-C", c.FIG12, "MS", 8.63e-35),
    RankClaim("V-D", c.FIG13A, "HV", 9.6123e-232),
    RankClaim("V-D", c.FIG13B, "HV", 9.6955e-181, ties=("DTAEA",)),
)
THETA_P = 1.7925e-281


def judge_relations(expected: Sequence[int], found: Sequence[int]) -> str:
    """Holds if every relation is at least as good as claimed; fails if a loss appears where none was claimed."""
    short = [f for e, f in zip(expected, found, strict=True) if f < e]
    return FAILS if -1 in short else PARTLY if short else HOLDS


def judge_cases(cases: Any) -> str:
    """Holds if true in every case, partly if in some."""
    cases = list(cases)
    return HOLDS if all(cases) else PARTLY if any(cases) else FAILS


def verdicts(paper: Appendix) -> pd.DataFrame:
    """A row per claim. For each reading: our figure, the verdict, and the verdict with problems as blocks."""
    sides = []
    for reading in c.READINGS:
        rows = [*_diagnostics(paper), *_transfer(paper, reading), *_ranks(paper, reading)]
        rows += [*_frequencies(paper, reading), *_theta(paper, reading)]
        table = pd.DataFrame(rows).set_index(["section", "claim", "paper"])
        sides.append(table[["ours", "effect", "verdict", "by problem"]].add_suffix(f" ({reading})"))
    table = pd.concat(sides, axis=1).fillna("").reset_index().sort_values("section", kind="stable")
    return table.set_axis(range(1, len(table) + 1))


def tally(table: pd.DataFrame) -> pd.DataFrame:
    """How many claims get each verdict; and the same for the ranked claims alone, on both kinds of block."""
    ranked = table[table["by problem (fitted)"] != ""]
    rows = {}
    for reading in c.READINGS:
        rows[reading, "all claims"] = table[f"verdict ({reading})"]
        rows[reading, "ranked claims, the paper's blocks"] = ranked[f"verdict ({reading})"]
        rows[reading, "ranked claims, problems as blocks"] = ranked[f"by problem ({reading})"]
    return pd.DataFrame(
        {key: {v: (column == v).sum() for v in (HOLDS, PARTLY, FAILS)} for key, column in rows.items()}
    ).T


def _row(section: str, claim: str, paper: str, ours: str, verdict: str, **more: str) -> dict[str, str]:
    return {"section": section, "claim": claim, "paper": paper, "ours": ours, "verdict": verdict} | more


def _leaders(ranking: Ranking) -> str:
    names = ranking.mean_ranks.index
    return f"p {format_p(ranking.p_value, '= ')}; " + ", ".join(n for n in names if not ranking.relation(names[0], n))


def _ranks(paper: Appendix, reading: str) -> Iterator[dict[str, str]]:
    tested = {claim.comparison for claim in RANK_CLAIMS}
    rankings = {one: [one.rankings(paper, reading, by) for by in (None, PER_PROBLEM)] for one in tested}
    for claim in RANK_CLAIMS:
        subject, expected = c.in_reading(claim.comparison.algorithms[-1], reading), claim.expected
        fine, coarse = (ranking[claim.metric] for ranking in rankings[claim.comparison])
        verdict, by_problem = (
            judge_relations(list(expected.values()), [ranking.relation(subject, name) for name in expected])
            for ranking in (fine, coarse)
        )
        rival = fine.mean_ranks.drop(subject).index[0]
        share, gap = fine.effect(subject, rival)
        effect = f"beats {rival} in {share:.0%} of blocks; median gap {gap:+.2g}"
        said = f"p = {claim.p:.2g}; {claim.leaders()}"
        yield _row(
            claim.section,
            claim.words(),
            said,
            _leaders(fine),
            verdict,
            effect=effect,
            **{"by problem": by_problem},
        )


def _theta(paper: Appendix, reading: str) -> Iterator[dict[str, str]]:
    three = [c.in_reading(name, reading) for name in ("KTDMOEA-1", "KTDMOEA", "KTDMOEA-4")]
    both = fine, _ = [c.FIG14.rankings(paper, reading, by)["HV"] for by in (None, PER_PROBLEM)]
    found = ([r.relation(name, rival) for name in three for rival in BASELINES] for r in both)
    verdict, coarse = (judge_relations([1] * len(relations), relations) for relations in found)
    claim, said = "KTDMOEA leads on HV with each of θ = 1, 2 and 4", f"p = {THETA_P:.2g}; all three"
    rival = fine.mean_ranks.drop(three).index[0]
    effect = f"beat {rival} in {', '.join(f'{fine.effect(name, rival)[0]:.0%}' for name in three)} of blocks"
    yield _row("V-E", claim, said, _leaders(fine), verdict, effect=effect, **{"by problem": coarse})

    verdict, coarse = (judge_cases(not r.relation(a, b) for a, b in combinations(three, 2)) for r in both)
    ours = f"mean ranks {', '.join(f'{fine.mean_ranks[n]:.2f}' for n in three)}; CD {fine.critical_difference:.2f}"
    effect = f"largest median gap {max(abs(fine.effect(a, b)[1]) for a, b in combinations(three, 2)):.2g}"
    claim = "θ = 1, 2 and 4 do not differ significantly"
    yield _row("V-E", claim, "no pair differs", ours, verdict, effect=effect, **{"by problem": coarse})


def _frequencies(paper: Appendix, reading: str) -> Iterator[dict[str, str]]:
    names = [c.in_reading(name, reading) for name in c.SIX]
    ranks, led = [], []
    for section, one in (("V-A1", c.FIG5), ("V-A2", c.FIG6), ("V-B1", c.FIG9), ("V-B2", c.FIG10)):
        scores = one.scores(paper, names)
        best = (blocks(scores, "HV", one.moment, ["tau", "problem"]).idxmax(axis=1) == names[-1]).groupby("tau").sum()
        claim = f"{one.moment.capitalize()} generation, {one.sequence}: best on most problems at every τ"
        ours = f"best mean HV on {', '.join(map(str, best))} of {len(paper.problems)}, by rising τ"
        yield _row(section, claim, "in the text", ours, judge_cases(best > len(paper.problems) / 2))
        if one.moment == "last":
            table = blocks(scores, "HV", "last", ["tau", "problem", "change"]).rank(axis=1, ascending=False)
            ranks += list(table.groupby("tau").mean().idxmin(axis=1) == names[-1])
            led.append(best.iloc[-1])
    ours = f"best mean HV rank in {sum(ranks)} of {len(ranks)} pairs of sequence and τ"
    yield _row("V-B3", "The lead is robust to the frequency of change", "in the text", ours, judge_cases(ranks))
    ours = f"best on {led[0]} (2-7-2) and {led[1]} (7-2-7) of {len(paper.problems)}"
    claim = "At the largest τ, KTDMOEA is not the best on some problems"
    yield _row("V-B3", claim, "in the text", ours, judge_cases(n < len(paper.problems) for n in led))


def _diagnostics(paper: Appendix) -> Iterator[dict[str, str]]:
    coverage = experiments.dtaea_coverage(paper)
    for claim, figure, rows, column, covers in (
        (
            "2→3: DTAEA's new CA lacks diversity on F2 and WFG4",
            "Fig. 1",
            coverage.loc["2→3"],
            "new CA",
            False,
        ),
        ("2→3: its DA covers the front of F2", "Fig. 1", coverage.loc[[("2→3", "F2")]], "DA", True),
        ("2→3: its DA covers only part of WFG4's", "Fig. 1", coverage.loc[[("2→3", "WFG4")]], "DA", False),
        ("3→2: its DA covers the front of F2", "Fig. 2", coverage.loc[[("3→2", "F2")]], "DA", True),
        ("CA and DA together lack diversity in all four cases", "Figs. 1, 2", coverage, "CA and DA", False),
    ):
        ours = "coverage " + ", ".join(f"{share:.0%}" for share in rows[column])
        yield _row("II-C", claim, figure, ours, judge_cases((rows[column] >= COVERED) == covers))
    share = coverage["DA at high f2"]["3→2", "WFG4"]
    claim = "3→2: on WFG4, some areas at high f2 have no member of DA"
    yield _row("II-C", claim, "Fig. 2", f"coverage there {share:.0%}", judge_cases([share < 1]))


def _transfer(paper: Appendix, reading: str) -> Iterator[dict[str, str]]:
    algorithm = c.in_reading("KTDMOEA", reading)
    rise = experiments.transfer_effect(paper, algorithm, *experiments.EXPANSION).coverage
    for problem, extent, least in (("F2", "almost all", COVERED), ("WFG1", "a large part", LARGE_PART)):
        share = rise[problem, "transferred"]
        ours = f"coverage {rise[problem, 'old']:.0%} before, {share:.0%} after"
        yield _row(
            "V-A3",
            f"2→3: expansion covers {extent} of {problem}'s front",
            "Fig. 7",
            ours,
            judge_cases([share >= least]),
        )

    sequence, problems = experiments.EXPANSION
    shots = (experiments.snapshot(paper, algorithm, p, sequence, seed) for p in problems for seed in paper.seeds(5))
    reached = [experiments.reaches_edge(shot) for shot in shots]
    claim, ours = (
        "2→3: some transferred solutions reach the front's boundary",
        f"in {sum(reached)} of {len(reached)} trials",
    )
    yield _row("V-A3", claim, "Fig. 7", ours, judge_cases(reached))

    fall = experiments.transfer_effect(paper, algorithm, *experiments.CONTRACTION)
    old, new = (fall.xs(name, level="population") for name in ("old", "transferred"))
    for quality, metric, better in (
        ("convergence", "GD", new.GD < old.GD),
        ("diversity", "coverage", new.coverage > old.coverage),
    ):
        ours = f"{metric} " + ", ".join(f"{old[metric][p]:.2f}→{new[metric][p]:.2f}" for p in old.index)
        claim = f"3→2: contraction improves {quality} on {', '.join(old.index)}"
        yield _row("V-A3", claim, "Fig. 8", ours, judge_cases(better))
