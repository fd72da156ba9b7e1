"""The paper's comparisons (Figs. 5, 6 and 9 to 14), each for both readings of KTDMOEA."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.metrics.score import METRICS
from ktdmoea.report import tables
from ktdmoea.report.appendix import Appendix
from ktdmoea.report.diagrams import rank_figure
from ktdmoea.ranking.statistics import HIGHER_IS_BETTER, PER_CHANGE, PER_RUN, Ranking, blocks, rank, rank_sum
from ktdmoea.study.named import BASELINES

READINGS = ("fitted", "printed")
PRINTED = {
    "KTDMOEA": "KTDMOEA-printed",
    "DTAEAv1": "DTAEAv1-printed",
    "KTDMOEA-1": "KTDMOEA-printed-1",
    "KTDMOEA-4": "KTDMOEA-printed-4",
}
SIX = (*BASELINES, "KTDMOEA")


def in_reading(name: str, reading: str) -> str:
    return PRINTED.get(name, name) if reading == "printed" else name


@dataclass(frozen=True)
class Comparison:
    """One of the paper's tests. Its last algorithm is the one that the others are held against."""

    name: str
    algorithms: tuple[str, ...]
    sequence: str
    moment: str = "last"
    metrics: tuple[str, ...] = METRICS
    main: bool = False  # all τ, a block per change; otherwise τ = 25, a block per run

    def scores(self, paper: Appendix, algorithms: Sequence[str]) -> pd.DataFrame:
        return paper.scores(algorithms, self.sequence, None if self.main else [25])

    def rankings(self, paper: Appendix, reading: str, by: Sequence[str] | None = None) -> dict[str, Ranking]:
        scores = self.scores(paper, [in_reading(name, reading) for name in self.algorithms])
        by = by or (PER_CHANGE if self.main else PER_RUN)
        return {metric: rank(scores, metric, self.moment, by=by, alpha=paper.alpha) for metric in self.metrics}

    def panels(self, paper: Appendix) -> dict[str, Ranking]:
        both = {reading: self.rankings(paper, reading) for reading in READINGS}
        return {f"{m}, {self.sequence}, {reading} reading": both[reading][m] for m in self.metrics for reading in both}

    def figure(self, paper: Appendix, *others: "Comparison") -> Figure:
        """A diagram per metric: the fitted reading on the left, the printed one on the right."""
        return rank_figure({k: v for one in (self, *others) for k, v in one.panels(paper).items()}, columns=2)

    def tests(self, paper: Appendix, metric: str, reading: str = "fitted") -> pd.DataFrame:
        """Wilcoxon tests per problem and τ, on each run's mean over the changes."""
        names = [in_reading(name, reading) for name in self.algorithms]
        per_run = blocks(self.scores(paper, names), metric, self.moment, ["problem", "tau", "run"])
        return rank_sum(per_run.loc[paper.problems], names[-1], HIGHER_IS_BETTER[metric], paper.alpha)

    def write_tables(self, paper: Appendix) -> pd.DataFrame:
        """Write the supplement's tables for both readings, and return their +/-/= counts."""
        rows = {}
        for reading in READINGS:
            reference = in_reading(self.algorithms[-1], reading)
            for metric in self.metrics:
                tests = self.tests(paper, metric, reading)
                caption = (
                    f"{metric} at the {self.moment} generation, {self.sequence}: mean (standard deviation) of "
                    f"{paper.runs} runs. {reference} is better (+), worse (-) or not significantly different (=) "
                    f"by Wilcoxon's rank-sum test at {paper.alpha:g}."
                )
                paper.write_table(f"{self.name}-{metric}-{reading}", caption, tests, tables.marked(tests, reference))
                rows[reference, metric] = tables.counts(tests, reference).set_axis(self.algorithms[:-1])
        return pd.DataFrame(rows).T.rename_axis(columns="+/-/= against")

    def excerpt(self, paper: Appendix, metric: str = "HV") -> pd.DataFrame:
        """One table of the fitted reading, at τ = 25 if that is among the parameters."""
        tests = self.tests(paper, metric)
        tests = tests[tests.tau == (25 if 25 in set(tests.tau) else tests.tau.min())]
        return tables.marked(tests, self.algorithms[-1], "#.3g").set_index(["problem", "tau"])

    def ranks_by(self, paper: Appendix, column: str, metric: str = "HV") -> pd.DataFrame:
        """Mean ranks within each τ or each change, with both readings in one field."""
        scores = self.scores(paper, [*self.algorithms, in_reading(self.algorithms[-1], "printed")])
        table = blocks(scores, metric, self.moment, PER_CHANGE)
        return table.rank(axis=1, ascending=not HIGHER_IS_BETTER[metric]).groupby(column).mean()


FIG5 = Comparison("fig05", SIX, "2-7-2", "first", main=True)
FIG6 = Comparison("fig06", SIX, "7-2-7", "first", main=True)
FIG9 = Comparison("fig09", SIX, "2-7-2", main=True)
FIG10 = Comparison("fig10", SIX, "7-2-7", main=True)
FIG11 = Comparison("fig11", ("DTAEA", "DTAEAv1"), "2-7-2")
FIG12 = Comparison("fig12", ("KTDMOEAv1", "KTDMOEA"), "2-7-2")
FIG13A = Comparison("fig13a", SIX, "2-3-5-7-5-3-2", metrics=("HV",))
FIG13B = Comparison("fig13b", SIX, "7-5-3-2-3-5-7", metrics=("HV",))
FIG14 = Comparison("fig14", (*BASELINES, "KTDMOEA-1", "KTDMOEA-4", "KTDMOEA"), "2-7-2", metrics=("HV",))


def response_costs(scores: pd.DataFrame) -> pd.DataFrame:
    """Mean evaluations per response, for rises and falls of m. The first change has no earlier count."""
    run = scores.groupby(["algorithm", "problem", "sequence", "tau", "run"], sort=False)
    steps = scores.assign(spent=run.evaluations.diff(), m=run.n_obj.diff()).query("moment == 'first' and change > 1")
    direction = steps.m.gt(0).map({True: "m rises", False: "m falls"}).rename("evaluations when")
    return steps.groupby(["algorithm", direction], sort=False).spent.mean().unstack().round().astype(int)
