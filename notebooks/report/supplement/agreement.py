"""Our scores beside the authors' published tables."""

from itertools import product

import pandas as pd

from ktdmoea.ranking.rank_sum import rank_sum

from ..appendix import Appendix
from ..evidence.comparisons import FIG5, FIG6, FIG9, FIG10, HIGHER_IS_BETTER, METRICS, SIGNS, SIX, scores_in
from ..evidence.settings import SETTINGS

PUBLISHED_KEY = ["sequence", "moment", "metric", "change", "problem", "tau", "algorithm"]
COMPARABLE = [name for name in SIX if name != "MOEA/D-KF"]  # ours is only a reconstruction of that one


def pair(paper: Appendix, published: pd.DataFrame, reading: str = "fitted") -> pd.DataFrame:
    """Every published cell within the notebook's parameters, with `theirs`, `ours` and `gap`. Change 0 is the mean."""
    theirs = published[published.problem.isin(paper.problems) & published.tau.isin(paper.taus)]
    theirs = theirs[theirs.algorithm != "KTDMOEA-2"].drop_duplicates(PUBLISHED_KEY).rename(columns={"mean": "theirs"})
    theirs = theirs.assign(change=theirs.change.replace("all", "0").astype(int))
    grids = theirs.groupby(["algorithm", "sequence"]).tau.unique()
    parts = [
        scores_in(paper, algorithm, sequence, sorted(taus), reading) for (algorithm, sequence), taus in grids.items()
    ]
    place = [name for name in PUBLISHED_KEY if name != "metric"]
    means = pd.concat(parts).groupby(place, as_index=False)[list(METRICS)].mean()
    overall = means.assign(change=0).groupby(place, as_index=False).mean()
    ours = pd.concat([means, overall]).melt(place, var_name="metric", value_name="ours")
    both = theirs[[*PUBLISHED_KEY, "theirs"]].merge(ours, validate="one_to_one")
    return both.assign(gap=both.ours - both.theirs)


def tests(paper: Appendix, published: pd.DataFrame, reading: str) -> pd.DataFrame:
    """Each published test of a single change, with its `mark`, and as `ours` the outcome of that test on our runs."""
    found = []
    for one, metric in product((FIG5, FIG6, FIG9, FIG10), METRICS):
        own = rank_sum(one.cells(paper, reading)[metric], "KTDMOEA", HIGHER_IS_BETTER[metric], paper.alpha)
        found.append(own.assign(sequence=one.sequence, moment=one.moment, metric=metric))
    ours = pd.concat(found).query("algorithm != 'KTDMOEA'").astype({"change": str})
    ours["ours"] = ours["reference is"].map(SIGNS)
    return published[[*PUBLISHED_KEY, "mark"]].merge(ours[[*PUBLISHED_KEY, "ours"]], validate="many_to_one")


def mean_hv(paper: Appendix) -> float:
    """Over the main experiments in all settings. It tells whether the stored shares are those of these runs."""
    both = product((FIG5, FIG6, FIG9, FIG10), SETTINGS)
    return float(pd.concat(one.cells(paper, setting)["HV"] for one, setting in both).mean(axis=None))


def hv_cells(pairs: pd.DataFrame) -> pd.DataFrame:
    """The cells that agreement is counted on: HV at each change and moment, for the five comparable algorithms."""
    return pairs[(pairs.change > 0) & (pairs.metric == "HV") & pairs.algorithm.isin(COMPARABLE)]
