"""Former measures of a lead."""

import pandas as pd

from ..appendix import Appendix
from ..evidence import changes
from ..evidence.comparisons import FIG5, FIG6
from ..evidence.leads import Record, halves, subsets


def by_addition(differences: pd.Series) -> pd.Series:
    """The mean of the `gaps` of 7-2-7 at each of its additions."""
    means = subsets(differences, "7-2-7")["m rises"].groupby("change").mean()
    return means.set_axis([f"{m}→{m + 1}" for m in range(2, 7)])


def convergence_tests(paper: Appendix) -> dict[str, Record]:
    """KTDMOEA against DTAEA in GD, by the supplement's test after each single change."""
    signs = {kind: own.GD.tolist() for kind, own in halves(changes.outcomes(paper, "fitted")).items()}
    names = {"m rises": "additions", "m falls": "removals"}
    return {name: Record(*map(signs[kind].count, (1, -1, 0))) for name, kind in names.items()}


def distance_ratio(paper: Appendix, rival: str) -> pd.Series:
    """On each problem, a rival's GD straight after a change as a multiple of KTDMOEA's, over both sequences."""
    means = FIG5.means(paper, "GD", "fitted", ["problem"]) + FIG6.means(paper, "GD", "fitted", ["problem"])
    return means[rival] / means["KTDMOEA"]
