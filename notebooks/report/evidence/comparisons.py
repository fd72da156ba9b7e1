"""The paper's comparisons (Figs. 5, 6 and 9 to 14, and the journal version's 15 and 17), in each reading."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from ktdmoea.ranking import statistics
from ktdmoea.ranking.rank_sum import marked, outcomes, rank_sum
from ktdmoea.ranking.statistics import Ranking, friedman
from ktdmoea.study.paper import BASELINES

from ..appendix import TOLERANCE, Appendix
from ..studies.named import CONSTRAINED_SEQUENCES, JOURNAL_SEQUENCES, METRICS
from ..table import Table, readable
from .settings import STAND_INS, in_reading, scores_in

READINGS = ("fitted", "printed")
SIX = (*BASELINES, "KTDMOEA")
MOMENTS = ("first", "last")
HIGHER_IS_BETTER = statistics.HIGHER_IS_BETTER | {"seconds": False}
SIGNS = {"better": 1, "worse": -1, "same": 0}  # the outcomes of `rank_sum`
OBSERVATION = ["problem", "tau", "run", "change"]


@dataclass(frozen=True)
class Comparison:
    """One of the paper's tests. Its last algorithm is the one that the others are held against."""

    name: str
    algorithms: tuple[str, ...]
    sequence: str
    moment: str = "last"
    metrics: tuple[str, ...] = METRICS
    main: bool = False  # all τ, a block per change; otherwise one τ, a block per run
    part: str | None = None  # the subfolder of the results, for the journal version's experiments
    constrained: bool = False  # whether the engineering problems keep their constraints
    supplement: tuple[int, ...] = ()  # the numbers of its tables of means there

    @property
    def blocks(self) -> list[str]:
        return ["problem", "tau", "change" if self.main else "run"]

    @property
    def taus(self) -> list[int] | None:
        return None if self.main else [50 if self.part == "seconds" else 25]

    def scores(self, paper: Appendix, algorithms: Sequence[str]) -> pd.DataFrame:
        if self.part == "journal":
            sequences = dict(JOURNAL_SEQUENCES)
            for name in CONSTRAINED_SEQUENCES if self.constrained else ():
                sequences[name] = sequences.pop(name.removesuffix("-constrained"))
            return pd.concat(paper.scores(algorithms, s, self.taus, [p], self.part) for p, s in sequences.items())
        return paper.scores(algorithms, self.sequence, self.taus, part=self.part)

    def cells(self, paper: Appendix, reading: str = "fitted") -> pd.DataFrame:
        """A row per problem, τ, run and change, and a column per metric and algorithm, under the paper's names."""

        def column(algorithm: str) -> pd.DataFrame:
            if self.part:
                scores = self.scores(paper, [in_reading(algorithm, reading)])
            else:
                scores = scores_in(paper, algorithm, self.sequence, self.taus, reading)
            return scores[scores.moment == self.moment].set_index(OBSERVATION)[list(self.metrics)]

        if (key := (self, reading)) not in paper.cache:
            table = pd.concat({name: column(name) for name in self.algorithms}, axis=1, join="inner")
            paper.cache[key] = table.swaplevel(axis=1).sort_index(axis=1, level=0, sort_remaining=False)
        return paper.cache[key]

    def means(self, paper: Appendix, metric: str, reading: str, by: Sequence[str]) -> pd.DataFrame:
        """A row per block, and a column per algorithm under its name in that reading."""
        table = self.cells(paper, reading)[metric].groupby([c for c in by if c != "sequence"], sort=False).mean()
        return table[list(self.algorithms)].rename(columns=STAND_INS[reading])

    def rankings(self, paper: Appendix, reading: str, by: Sequence[str] | None = None) -> dict[str, Ranking]:
        means = {metric: self.means(paper, metric, reading, by or self.blocks) for metric in self.metrics}
        return {m: friedman(table, HIGHER_IS_BETTER[m], paper.alpha, TOLERANCE) for m, table in means.items()}

    def tests(
        self, paper: Appendix, metric: str, reading: str = "fitted", tolerance: float = TOLERANCE
    ) -> pd.DataFrame:
        """Wilcoxon tests per problem and τ, on each run's mean over the changes."""
        per_run = self.means(paper, metric, reading, ["problem", "tau", "run"])
        return rank_sum(per_run, per_run.columns[-1], HIGHER_IS_BETTER[metric], paper.alpha, tolerance)

    def write_tables(self, paper: Appendix) -> Table:
        """Write the supplement's tables for both readings. Returns how often each rival is beaten, level or better."""
        counts: dict[str, dict[str, pd.DataFrame]] = {reading: {} for reading in READINGS}
        for reading in READINGS:
            reference = in_reading(self.algorithms[-1], reading)
            for metric in self.metrics:
                tests = self.tests(paper, metric, reading)
                caption = (
                    f"{metric} at the {self.moment} generation, {self.sequence}: mean (standard deviation) of "
                    f"{paper.runs} runs, with the best in bold. {reference} is better (+), worse (-) or not "
                    f"significantly different (=) by Wilcoxon's rank-sum test at {paper.alpha:g}."
                )
                shown = marked(tests, reference, higher_is_better=HIGHER_IS_BETTER[metric])
                paper.write_table(f"{self.name}-{metric}-{reading}", caption, tests, shown)
                counts[reading][metric] = outcomes(tests, reference).set_axis(self.algorithms[:-1])
        both = pd.concat({f"{reading} reading": pd.concat(own) for reading, own in counts.items()}, axis=1)
        return readable(both.rename_axis(["metric", "against"]))


FIG5 = Comparison("fig05", SIX, "2-7-2", "first", main=True, supplement=(6, 7, 8))
FIG6 = Comparison("fig06", SIX, "7-2-7", "first", main=True, supplement=(9, 10, 11))
FIG9 = Comparison("fig09", SIX, "2-7-2", main=True, supplement=(12, 13, 14))
FIG10 = Comparison("fig10", SIX, "7-2-7", main=True, supplement=(15, 16, 17))
FIG11 = Comparison("fig11", ("DTAEA", "DTAEAv1"), "2-7-2", supplement=(138, 139, 140))
FIG12 = Comparison(
    "fig12",
    ("KTDMOEAv1", "KTDMOEA"),
    "2-7-2",
    supplement=(138, 139, 140),
)
FIG13A = Comparison("fig13a", SIX, "2-3-5-7-5-3-2", metrics=("HV",), supplement=(141,))
FIG13B = Comparison("fig13b", SIX, "7-5-3-2-3-5-7", metrics=("HV",), supplement=(142,))
FIG14 = Comparison(
    "fig14",
    (*BASELINES, "KTDMOEA-1", "KTDMOEA-4", "KTDMOEA"),
    "2-7-2",
    metrics=("HV",),
    supplement=(143,),
)
FIG15 = Comparison("fig15", SIX, "2-7-2", metrics=("seconds",), part="seconds")
FIG17A, FIG17B = (
    Comparison(name, SIX, "m from 2 up and back", moment, ("HV",), part="journal")
    for name, moment in (("fig17a", "first"), ("fig17b", "last"))
)


def response_costs(scores: pd.DataFrame) -> pd.DataFrame:
    """Mean evaluations per response, for rises and falls of m. The first change has no earlier count."""
    run = scores.groupby(["algorithm", "problem", "sequence", "tau", "run"], sort=False)
    steps = scores.assign(spent=run.evaluations.diff(), m=run.n_obj.diff()).query("moment == 'first' and change > 1")
    direction = steps.m.gt(0).map({True: "m rises", False: "m falls"}).rename("evaluations when")
    return steps.groupby(["algorithm", direction], sort=False).spent.mean().unstack().round().astype(int)
