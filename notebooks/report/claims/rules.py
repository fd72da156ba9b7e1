"""The rules that judge a claim. Each is a function of plain tables, and notebook 9 states it in words.

A rule splits its claim into parts, and finds each true (1), undecided (0) or contrary (-1).
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from ktdmoea.ranking.rank_sum import rank_sum, rank_sum_test
from ktdmoea.ranking.statistics import Ranking, friedman

from ..evidence.cases import SIGNS
from ..evidence.paired import against_each, holm, leads, signed_rank
from ..sentences import grouped, listing, signed
from .comparisons import HIGHER_IS_BETTER

HOLDS, PARTLY, OPEN, FAILS = ("holds", "partly", "not confirmed", "does not hold")
UNTESTED = "not tested"
UNKNOWN = "cannot tell"  # only on the authors' tables, where their rounding could turn the verdict
SHADES = {HOLDS: "#92C5DE", PARTLY: "#FEE8A8", OPEN: "#E8E8E8", FAILS: "#F4A582"}


class TooFew(Exception):
    """The rule could not pass, whatever the scores. The message says why."""


class Ruling(NamedTuple):
    verdict: str
    ours: str  # what we measured, in words
    counts: tuple[int, ...] = ()  # for a claim about most problems: on how many it is true, at each τ


def judge_relations(expected: Sequence[int], found: Sequence[int]) -> str:
    """For a ranked claim. A loss that it does not concede refutes it; one that it concedes is no part of it."""
    parts = [1 if f >= e else f for e, f in zip(expected, found, strict=True) if e >= 0]
    return FAILS if -1 in parts else judge_parts(parts)


def judge_parts(parts: Iterable[int]) -> str:
    """Holds if all parts are true, partly if some are. With none true, one contrary part refutes the claim."""
    parts = list(parts)
    if 1 in parts:
        return HOLDS if set(parts) == {1} else PARTLY
    return FAILS if -1 in parts else OPEN


def judge_cases(cases: Any) -> str:
    """`judge_parts`, for parts that are simply true or false."""
    return judge_parts(1 if case else -1 for case in cases)


@dataclass(frozen=True)
class Rules:
    alpha: float
    tolerance: float

    def ranking(self, blocks: pd.DataFrame, metric: str = "HV") -> Ranking:
        return friedman(blocks, HIGHER_IS_BETTER[metric], self.alpha, self.tolerance)

    def need_signs(self, count: int, tests: int) -> None:
        """The least p of a sign or signed-rank test is 2 / 2^count, and Holm's correction multiplies it."""
        if tests * 2 / 2**count >= self.alpha:
            raise TooFew(f"{count} runs are too few for this rule ever to pass")

    def need_samples(self, count: int, tests: int = 1) -> None:
        """The same for a rank-sum test of two samples of this size."""
        if tests * 2 / math.comb(2 * count, count) >= self.alpha:
            raise TooFew(f"{count} runs are too few for this rule ever to pass")

    def need_blocks(self, ranking: Ranking) -> None:
        """The best mean rank can be at most k / 2 ahead of the next."""
        if ranking.critical_difference >= len(ranking.mean_ranks) / 2:
            raise TooFew(f"{len(ranking.table)} blocks are too few for this rule ever to pass")

    def ranked(self, ranking: Ranking, subject: str, expected: Mapping[str, int]) -> Ruling:
        """The paper's own test: Friedman and Nemenyi."""
        self.need_blocks(ranking)
        found = {name: ranking.relation(subject, name) for name in expected}
        return Ruling(judge_relations(list(expected.values()), list(found.values())), grouped(found))

    def most_runs(self, cases: Mapping[str, pd.Series], what: str) -> Ruling:
        """A picture shows one run. Each case is true if it is so in significantly more than half of the runs."""
        self.need_signs(min(map(len, cases.values())), len(cases))
        p = [stats.binomtest(int(runs.sum()), len(runs)).pvalue for runs in cases.values()]
        parts = [np.sign(runs.mean() - 0.5) * (q < self.alpha) for runs, q in zip(cases.values(), holm(p), strict=True)]
        counts = listing(f"{runs.sum()} of {len(runs)} runs on {name}" for name, runs in cases.items())
        return Ruling(judge_parts(parts), f"{what} in {counts}")

    def below_control(self, cases: Mapping[str, pd.Series], control: pd.Series) -> Ruling:
        """Each case's coverage over the runs is significantly below that of F2, which has no hard feature."""
        self.need_samples(len(control), len(cases))
        tests = [rank_sum_test(control.to_numpy(), runs.to_numpy()) for runs in cases.values()]
        corrected = holm([float(p) for _, p in tests])
        parts = [int(side) * (p < self.alpha) for (side, _), p in zip(tests, corrected, strict=True)]
        shares = listing(f"{runs.mean():.0%} on {name}" for name, runs in cases.items())
        return Ruling(judge_parts(parts), f"coverage {shares}, against {control.mean():.0%} on F2")

    def improves(self, gains: Mapping[str, pd.Series], either: Sequence[str], metric: str) -> Ruling:
        """Each problem's gain over the runs is significantly positive. Of the problems in `either`, one is enough."""
        self.need_signs(min(map(len, gains.values())), len(gains))
        tests = [signed_rank(runs.to_numpy(), self.tolerance) for runs in gains.values()]
        corrected = holm([p for _, p in tests])
        parts = {name: side * (p < self.alpha) for name, (side, _), p in zip(gains, tests, corrected, strict=True)}
        verdict = judge_parts([*(parts[name] for name in gains if name not in either), max(parts[n] for n in either)])
        return Ruling(
            verdict, f"gain in {metric} of " + listing(f"{signed(g.mean())} on {n}" for n, g in gains.items())
        )

    def most_problems(self, per_run: pd.DataFrame, better: str, no_worse: str) -> Ruling:
        """At each τ, KTDMOEA beats DTAEA in one metric and does not lose in the other, on most problems.

        It is contrary where most problems show a loss in either. `per_run` has a column per metric and algorithm.
        """
        first, second = (self._against_dtaea(per_run[metric], metric) for metric in (better, no_worse))
        true = ((first > 0) & (second >= 0)).groupby("tau").sum()
        contrary = ((first < 0) | (second < 0)).groupby("tau").sum()
        total = first.index.get_level_values("problem").nunique()
        parts = (true > total / 2).astype(int) - (contrary > total / 2)
        text = f"true on {listing(true)} of {total} problems at τ = {listing(true.index)}"
        return Ruling(judge_parts(parts), text, tuple(true.tolist()))

    def slow_change(self, up: pd.DataFrame, down: pd.DataFrame) -> Ruling:
        """At the largest τ, KTDMOEA loses to DTAEA on each problem in 2-7-2 (`up`), and does not in 7-2-7 (`down`)."""
        up, down = (
            self._against_dtaea(runs, "HV").unstack("tau").sort_index(axis=1).iloc[:, -1] for runs in (up, down)
        )
        true, contrary = (up < 0) & (down >= 0), (up > 0) | (down < 0)
        wins = f"DTAEA wins on {listing(up.index[up < 0])} in 2-7-2, and on {listing(down.index[down < 0])} in 7-2-7"
        return Ruling(judge_parts(true.astype(int) - contrary), wins)

    def loses(self, cases: Mapping[str, pd.DataFrame]) -> Ruling:
        """In each table, with a row per τ and run, KTDMOEA has significantly less HV than each rival at most τ."""
        parts = {}
        for case, per_run in cases.items():
            for rival in per_run.columns.drop("KTDMOEA"):
                outcomes = self._against(rival, per_run, "HV")
                parts[f"{rival} on {case}"] = int((outcomes < 0).mean() > 0.5) - int((outcomes > 0).mean() > 0.5)
        behind = listing(name for name, part in parts.items() if part > 0)
        return Ruling(judge_parts(parts.values()), f"behind {behind}")

    def fast_change(self, gains: Mapping[str, pd.DataFrame]) -> Ruling:
        """In each sequence the mean gain is positive and greatest at the smallest τ. The paper claims no test of it.

        It is contrary if another τ has significantly more. `gains` has a table per sequence, with a row per problem
        and a column per τ in rising order.
        """
        parts, texts = [], []
        for sequence, table in gains.items():
            excess = leads(table.iloc[:, 1:].rsub(table.iloc[:, 0], axis=0), self.alpha, self.tolerance).values()
            is_greatest = min(table.iloc[:, 0].mean(), *(lead.mean for lead in excess)) > self.tolerance
            parts.append(1 if is_greatest else min(0, *(lead.relation for lead in excess)))
            texts.append(f"{listing(map(signed, table.mean()))} on {sequence}")
        return Ruling(judge_parts(parts), f"gain in HV over DTAEA at τ = {listing(table.columns)}: {'; '.join(texts)}")

    def leads_in_each(self, rankings: Mapping[str, Ranking]) -> Ruling:
        """In each ranking, KTDMOEA is significantly ahead of every other algorithm."""
        for ranking in rankings.values():
            self.need_blocks(ranking)
        parts = {
            case: min(r.relation("KTDMOEA", name) for name in r.table.drop(columns="KTDMOEA"))
            for case, r in rankings.items()
        }
        return Ruling(judge_parts(parts.values()), _cases(parts))

    def highest_in_each(self, cases: Mapping[str, pd.DataFrame]) -> Ruling:
        """In each table, with a row per run, KTDMOEA is significantly ahead of every other algorithm."""
        for table in cases.values():
            self.need_signs(len(table), table.shape[1] - 1)
        parts = {
            case: min(
                lead.relation for lead in against_each(table, "KTDMOEA", True, self.alpha, self.tolerance).values()
            )
            for case, table in cases.items()
        }
        return Ruling(judge_parts(parts.values()), _cases(parts))

    def all_lead(self, ranking: Ranking, subjects: Sequence[str]) -> Ruling:
        """Each of several algorithms is significantly ahead of all the rest."""
        self.need_blocks(ranking)
        rivals = [name for name in ranking.table if name not in subjects]
        found = {rival: [ranking.relation(name, rival) for name in subjects] for rival in rivals}
        relations = [relation for three in found.values() for relation in three]
        weakest = grouped({rival: min(three) for rival, three in found.items()})
        return Ruling(judge_relations([1] * len(relations), relations), f"the weakest of them is {weakest}")

    def no_difference(self, ranking: Ranking, subjects: Sequence[str]) -> Ruling:
        self.need_blocks(ranking)
        ranks = listing(f"{ranking.mean_ranks[name]:.2f}" for name in subjects)
        verdict = judge_cases(not ranking.relation(a, b) for a, b in combinations(subjects, 2))
        return Ruling(verdict, f"mean ranks {ranks}, with a critical difference of {ranking.critical_difference:.2f}")

    def quicker(self, ranking: Ranking, others: Sequence[str], side: int) -> Ruling:
        """KTDMOEA is significantly quicker (side 1) or slower (side -1) than each of the others."""
        self.need_blocks(ranking)
        means = ranking.table.mean()
        ratios = listing(f"{means[name] / means['KTDMOEA']:.2f} times as long for {name}" for name in others)
        return Ruling(judge_parts(side * ranking.relation("KTDMOEA", name) for name in others), f"a run takes {ratios}")

    def _against_dtaea(self, per_run: pd.DataFrame, metric: str) -> pd.Series:
        return self._against("DTAEA", per_run, metric)

    def _against(self, rival: str, per_run: pd.DataFrame, metric: str) -> pd.Series:
        """KTDMOEA's relation to a rival in each case, by the supplement's rank-sum test on the runs."""
        self.need_samples(per_run.index.get_level_values("run").nunique())
        tests = rank_sum(per_run[[rival, "KTDMOEA"]], "KTDMOEA", HIGHER_IS_BETTER[metric], self.alpha, self.tolerance)
        case = [name for name in per_run.index.names if name != "run"]
        outcomes = tests[tests.algorithm == rival].set_index(case)["reference is"]
        return outcomes.map(SIGNS)


def _cases(parts: Mapping[str, int]) -> str:
    words = {1: "ahead of all", 0: "level with the best other", -1: "behind another"}
    found = {text: [case for case, part in parts.items() if part == value] for value, text in words.items()}
    return "; ".join(f"{text} in {len(cases)} of {len(parts)} cases" for text, cases in found.items() if cases)
