"""The supplement's test, which compares the runs of two algorithms on one problem at one τ."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ktdmoea.ranking.rank_sum import marked, outcomes, rank_sum
from ktdmoea.ranking.statistics import HIGHER_IS_BETTER

from ..appendix import TOLERANCE, Appendix
from ..supplement import extract
from .versions import STAND_INS

SIGNS = {"better": 1, "worse": -1, "same": 0}  # the outcomes of `rank_sum`, as the supplement marks them


def tests(
    scores: pd.DataFrame, metric: str, alpha: float, by: Sequence[str] = ("problem", "tau"), tolerance: float = 0.0
) -> pd.DataFrame:
    """Of the last algorithm in `scores` against each other one, on each run's mean in each case."""
    runs = scores.pivot_table(metric, [*by, "run"], "algorithm", sort=False)
    return rank_sum(runs, runs.columns[-1], HIGHER_IS_BETTER[metric], alpha, tolerance)


def records(scores: Mapping[str, pd.DataFrame], alpha: float) -> pd.DataFrame:
    """KTDMOEA's wins / losses / ties against DTAEA, as published and in each version's scores of one moment."""
    found = {}
    for version, rows in scores.items():
        for (sequence, moment), own in rows.query("algorithm in ['DTAEA', 'KTDMOEA']").groupby(["sequence", "moment"]):
            for metric in ("HV", "GD", "MS"):
                counts = outcomes(tests(own, metric, alpha), "KTDMOEA").loc["DTAEA"]
                found[sequence, metric, "published"] = extract.table("records").loc[sequence, moment, metric]
                found[sequence, metric, version] = counts
    texts = pd.Series({case: "{better} / {worse} / {level}".format(**counts) for case, counts in found.items()})
    return texts.unstack(sort=False)


def write_tables(
    paper: Appendix, figure: str, scores: Mapping[str, pd.DataFrame], sequence: str, moment: str = "last",
    metrics: Sequence[str] = ("HV", "GD", "MS"),
) -> None:  # fmt: skip
    """The supplement's tables of means for one of the paper's figures, from the printed and the fitted `scores`."""
    for version in ("fitted", "printed"):
        rows = scores[version][(scores[version].sequence == sequence) & (scores[version].moment == moment)]
        rows = rows.replace({"algorithm": STAND_INS[version]})
        reference = rows.algorithm.iloc[-1]
        for metric in metrics:
            found = tests(rows, metric, paper.alpha, tolerance=TOLERANCE)
            caption = (
                f"{metric} at the {moment} generation, {sequence}: mean (standard deviation) of "
                f"{paper.runs} runs, with the best in bold. {reference} is better (+), worse (-) or not "
                f"significantly different (=) by Wilcoxon's rank-sum test at {paper.alpha:g}."
            )
            shown = marked(found, reference, higher_is_better=HIGHER_IS_BETTER[metric])
            paper.write_table(f"{figure}-{metric}-{version}", caption, found, shown)
