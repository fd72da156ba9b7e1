"""Former tables of Sieve's results."""

from collections.abc import Mapping

import pandas as pd

from ktdmoea.ranking.rank_sum import rank_sum
from ktdmoea.ranking.statistics import HIGHER_IS_BETTER, PER_RUN, block_ranks

from ..appendix import TOLERANCE
from ..evidence.comparisons import MOMENTS
from ..evidence.sieve import _leads, leads_over_rivals
from ..sentences import grouped, listing, signed
from ..table import Table, readable

OTHER_KINDS = ("rotated", "fixed pool", "engineering")
DEVELOPED_ON = ("F2", "F3", "F4", "WFG1", "WFG3", "WFG4", "WFG8")
DEVELOPED_ON_OTHERS = ("F2-rot15", "WFG4-rot30", "Minus-DTLZ2", "Minus-WFG4-M6", "CarSideImpact")
lead_table = leads_over_rivals


def _mean_ranks(runs: pd.DataFrame, metric: str = "HV") -> pd.Series:
    return block_ranks(runs.groupby(["problem", "sequence"]).mean(), HIGHER_IS_BETTER[metric], TOLERANCE).mean()


def mean_ranks(tables: Mapping[tuple[str, str], pd.DataFrame], alpha: float, metric: str = "HV") -> Table:
    """Mean ranks over the problems, marked + where Sieve is significantly better and − where it is worse."""
    ranks = pd.DataFrame({key: _mean_ranks(runs, metric) for key, runs in tables.items()}).T
    signs = {1: "+", 0: "", -1: "−"}
    marks = [
        {"Sieve": ""} | {n: signs[lead.relation] for n, lead in _leads(r, alpha, metric).items()}
        for r in tables.values()
    ]
    return readable(ranks.rename_axis(["generation", "setting"]), 2, "min", marks=pd.DataFrame(marks))


def aims(tables: Mapping[tuple[str, str], pd.DataFrame], alpha: float) -> Table:
    """Each aim, what the paired tests find, and whether that meets it."""
    rows = {}
    for (moment, kind), runs in tables.items():
        relations, ranks = {name: lead.relation for name, lead in _leads(runs, alpha).items()}, _mean_ranks(runs)
        best = ranks["Sieve"] < ranks.drop("Sieve").min()
        aim, met = {
            ("first", False): ("ahead of each", min(relations.values()) > 0),
            ("last", False): ("best rank, and ahead of KTDMOEA", best and relations["KTDMOEA"] > 0),
            ("first", True): ("best rank", best),
            ("last", True): ("behind none", min(relations.values()) >= 0),
        }[moment, kind in OTHER_KINDS]
        found = {"best rank": listing(ranks.index[ranks == ranks.min()]), "Sieve is": grouped(relations)}
        rows[moment, kind] = {"aim": aim} | found | {"met": "yes" if met else "no"}
    return readable(pd.DataFrame(rows).T.rename_axis(["generation", "setting"]))


def losses(tables: Mapping[tuple[str, str], pd.DataFrame], alpha: float) -> Table:
    """Every problem on which a rival has significantly more HV over the runs, with Sieve's gap to the best rival."""
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for (moment, kind), runs in tables.items():
        for (problem, sequence, _), tests in rank_sum(runs, "Sieve", True, alpha, TOLERANCE).groupby(list(PER_RUN[:3])):
            if len(better := tests[tests["reference is"] == "worse"]):
                gap = tests["mean"].iloc[0] - better["mean"].max()
                place = (kind, f"{problem}, {sequence}" if kind == "fixed pool" else problem)
                rows.setdefault(place, {})[f"{moment} generation"] = f"{signed(gap, 4)} to {listing(better.algorithm)}"
    order = [kind for moment, kind in tables if moment == "first"]
    places = sorted(rows, key=lambda place: (order.index(place[0]), place[1]))
    index = pd.MultiIndex.from_tuples(places, names=["setting", "problem"])
    return readable(pd.DataFrame([rows[place] for place in places], index, [f"{m} generation" for m in MOMENTS]))


def held_out(tables: Mapping[tuple[str, str], pd.DataFrame]) -> Table:
    """Mean HV ranks over all settings, apart for the problems that shaped the design and for the others."""
    rows = {}
    for moment in MOMENTS:
        for family, others in (("the paper's problems", False), ("other problems", True)):
            own = [runs for (m, kind), runs in tables.items() if m == moment and (kind in OTHER_KINDS) == others]
            means = pd.concat(runs.groupby(["problem", "sequence"]).mean() for runs in own)
            seen = means.index.get_level_values("problem").isin(DEVELOPED_ON + DEVELOPED_ON_OTHERS)
            for name, part in (("used in design", means[seen]), ("held out", means[~seen])):
                rows[moment, family, name] = block_ranks(part, True, TOLERANCE).mean()
    return readable(pd.DataFrame(rows).T.rename_axis(["generation", None, None]), 2, "min")
