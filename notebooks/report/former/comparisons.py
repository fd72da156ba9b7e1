"""Former methods of `Comparison`."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ktdmoea.ranking.diagram import rank_figure
from ktdmoea.ranking.rank_sum import enough_decimals
from ktdmoea.ranking.statistics import Ranking, block_ranks

from ..appendix import TOLERANCE, Appendix
from ..evidence.comparisons import HIGHER_IS_BETTER, READINGS, Comparison
from ..table import Table, readable


def _panels(one: Comparison, paper: Appendix, heading: str = "") -> dict[str, Ranking]:
    both = {reading: one.rankings(paper, reading) for reading in READINGS}
    return {f"{heading}{m}, {reading} reading": both[reading][m] for m in one.metrics for reading in both}


def figure(one: Comparison, paper: Appendix, *others: Comparison) -> Figure:
    """A diagram per metric: the fitted reading on the left, the printed one on the right."""
    group = (one, *others)
    moments = {"first": "first generation after a change", "last": "last generation before the next change"}
    facts = [[each.sequence, moments[each.moment] if each.part != "seconds" else "all stages"] for each in group]
    shared = [fact for fact in facts[0] if all(fact in own for own in facts)]
    panels: dict[str, Ranking] = {}
    for each, own in zip(group, facts, strict=True):
        panels |= _panels(each, paper, "".join(f"{fact}: " for fact in own if fact not in shared))
    taus = ", ".join(map(str, one.taus or paper.taus))
    return rank_figure(panels, 2, f"{one.subject}: {', '.join(shared)}, τ = {taus}")


def excerpt(one: Comparison, paper: Appendix, metric: str = "HV") -> Table:
    """One table of means in the fitted reading, at τ = 25 if that is among the parameters."""
    tests = one.tests(paper, metric)
    tests = tests[tests.tau == (25 if 25 in set(tests.tau) else tests.tau.min())]
    return tested_means(tests, one.algorithms[-1], HIGHER_IS_BETTER[metric])


def ranks_by(one: Comparison, paper: Appendix, column: str, metric: str = "HV") -> pd.DataFrame:
    """Mean ranks within each τ or each change, with both readings in one field."""
    fitted, printed = (one.means(paper, metric, reading, ["problem", "tau", "change"]) for reading in READINGS)
    table = fitted.join(printed.iloc[:, -1])
    return block_ranks(table, HIGHER_IS_BETTER[metric], TOLERANCE).groupby(column).mean()


def tested_means(tests: pd.DataFrame, reference: str, higher_is_better: bool = True) -> Table:
    """The means of `rank_sum`, marked + where the reference is significantly better and − where it is worse."""
    index, names = list(tests.columns[: tests.columns.get_loc("algorithm")]), list(tests.algorithm.unique())
    rows = tests.iloc[:: len(names)].set_index(index).index
    means = pd.DataFrame(tests["mean"].to_numpy().reshape(len(rows), -1), rows, names)
    marks = tests["reference is"].map({"better": "+", "worse": "−", "same": ""}).to_numpy().reshape(means.shape)
    decimals = np.array(enough_decimals(tests, reference))[:, None]
    return readable(means, decimals, "max" if higher_is_better else "min", marks=pd.DataFrame(marks))
