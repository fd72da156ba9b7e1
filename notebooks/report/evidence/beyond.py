"""Summaries of our own tests: LEC, rotation, fixed pools, engineering problems and equal evaluations."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ktdmoea import rank
from ktdmoea.operators.linear import product
from ktdmoea.problems.benchmarks import BENCHMARKS
from ktdmoea.problems.harder import rotation
from ktdmoea.ranking.statistics import PER_RUN, Ranking
from ktdmoea.sequences import SCHEDULES
from ktdmoea.study.paper import ONE_BY_ONE

from ..appendix import TOLERANCE, Appendix
from ..sentences import listing
from ..studies.named import ANGLES, BEYOND_FIELD, COSTLY, ENGINEERING_SEQUENCES, POOL, THRIFTY
from ..table import Table, readable
from .closeness import is_close

# LEC's mean first-generation HV on F1-F4 and WFG1-9, for 2-7-2 at τ = 50 (Ruan et al. 2024, supplement, Tables 4 and 6)
PUBLISHED_LEC = {
    "m rises": (0.999, 0.975, 0.977, 0.956, 0.984, 0.991, 0.695, 0.849, 0.793, 0.781, 0.853, 0.853, 0.436),
    "m falls": (0.728, 0.928, 0.287, 0.912, 0.892, 0.906, 0.632, 0.780, 0.744, 0.662, 0.758, 0.758, 0.472),
}


def suites(paper: Appendix) -> dict[str, pd.DataFrame]:
    """The rivals' scores at τ = 25, by kind of problem."""

    def turned(*angles: int) -> pd.DataFrame:
        return paper.scores(
            BEYOND_FIELD, "2-7-2", [25], [f"{b}-rot{a}" for b in ("F2", "WFG4") for a in angles], "rotated"
        )

    pools = [paper.scores(BEYOND_FIELD, s, [25], [p + "-M6" * (s == "mild") for p in POOL], "pool") for s in SCHEDULES]
    designs = [paper.scores(BEYOND_FIELD, s, [25], [p], "engineering") for p, s in ENGINEERING_SEQUENCES.items()]
    equal = [paper.scores(COSTLY, "2-7-2", [25], part="equal"), paper.scores(THRIFTY, "2-7-2", [25])]
    return {
        "benchmarks": paper.scores(BEYOND_FIELD, "2-7-2", [25]),
        "equal evaluations": pd.concat(equal),
        "F2 and WFG4": paper.scores(BEYOND_FIELD, "2-7-2", [25], ["F2", "WFG4"]),
        "rotated 5°": turned(5),
        "rotated 15° to 45°": turned(15, 30, 45),
        "fixed pool": pd.concat(pools),
        "engineering": pd.concat(designs),
    }


def rankings(scores: pd.DataFrame, alpha: float, title: str = "") -> dict[str, Ranking]:
    """HV at both moments, with a block per problem, sequence and run."""
    heading = f"{title}: HV, " if title else ""
    return {
        f"{heading}{m} generation": rank(scores, "HV", m, by=PER_RUN, alpha=alpha, tolerance=TOLERANCE)
        for m in ("first", "last")
    }


def on_benchmarks(paper: Appendix) -> dict[str, Ranking]:
    """LEC and the floor beside the paper's two leaders, on both of its main sequences."""
    field = ("KTDMOEA", "KTDMOEA-printed", "LEC", "DTAEA", "NSGA-II", "Restart")
    both = (rankings(paper.scores(field, sequence, [25]), paper.alpha, sequence) for sequence in ONE_BY_ONE)
    return {title: ranking for panels in both for title, ranking in panels.items()}


def lec_tau(paper: Appendix) -> int:
    """That of its published values, if the parameters include it."""
    return 50 if 50 in paper.taus else 25


def lec_beside_published(paper: Appendix) -> pd.DataFrame:
    scores = paper.scores(["LEC"], "2-7-2", [lec_tau(paper)]).query("moment == 'first'")
    columns = {}
    for half, published in PUBLISHED_LEC.items():
        columns[half, "published"] = pd.Series(published, BENCHMARKS)
        columns[half, "ours"] = scores[(scores.change <= 5) == (half == "m rises")].groupby("problem").HV.mean()
    return pd.DataFrame(columns).loc[paper.problems]


def by_angle(scores: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Mean HV as a share of the best that any run reached at that angle and change."""
    panels = {}
    best = scores.groupby(["problem", "n_obj"]).HV.transform("max")
    base, angle = scores.problem.str.split("-rot", expand=True).fillna("0").T.to_numpy()
    scores = scores.assign(HV=scores.HV / best, base=base, degrees=angle.astype(int))
    for (moment, name), rows in scores.groupby(["moment", "base"]):
        panels[f"{name}, {moment} generation"] = rows.pivot_table("HV", "degrees", "algorithm")[list(BEYOND_FIELD)]
    return panels


def reachable(seed: int, n_var: int = 10) -> pd.DataFrame:
    """The share of the unrotated Pareto set whose preimage under the rotation lies in the box."""
    rng, rows = np.random.default_rng(seed), {}
    for base, optimum in (("F2", 0.5), ("WFG4", 0.35)):
        for n_obj in (2, 3, 5, 7):
            Y = np.full((5000, n_var), optimum)
            Y[:, : n_obj - 1] = rng.random((len(Y), n_obj - 1))
            inside = (np.abs(product(Y - 0.5, rotation(Y.shape[1], a))).max(axis=1) <= 0.5 for a in ANGLES)
            rows[base, f"m = {n_obj}"] = {f"{a}°": mask.mean() for a, mask in zip(ANGLES, inside, strict=True)}
    return pd.DataFrame(rows).T


def advice(kinds: Mapping[str, pd.DataFrame], alpha: float, moment: str = "last") -> Table:
    """Per kind of problem, by HV: who leads, where KTDMOEA stands, and its median gain over each other algorithm."""
    rows = {}
    for kind, scores in kinds.items():
        ranking = rank(scores, "HV", moment, by=PER_RUN, alpha=alpha, tolerance=TOLERANCE)
        place = list(ranking.mean_ranks.index).index("KTDMOEA") + 1
        best, *others = ranking.mean_ranks.index
        rows[kind] = {
            "in the lead": listing(leaders(ranking)),
            "close": "yes" if any(is_close(ranking, best, name) for name in others) else "",
            "KTDMOEA's place": f"{place} of {len(ranking.mean_ranks)}",
        }
        for name in ("KTDMOEAv1", "DTAEA", "LEC", "NSGA-II", "Restart"):
            rows[kind][f"gain over {name}"] = ranking.effect("KTDMOEA", name)[1]  # type: ignore[assignment]
    return readable(pd.DataFrame.from_dict(rows, orient="index"), 4)


def worth_of_transfer(scores: pd.DataFrame, moment: str) -> float:
    """KTDMOEA's median gain in HV over the same optimiser without transfer."""
    return rank(scores, "HV", moment, by=PER_RUN, tolerance=TOLERANCE).effect("KTDMOEA", "KTDMOEAv1")[1]


def leaders(ranking: Ranking) -> list[str]:
    """The best algorithm, and those that are level with it."""
    names = ranking.mean_ranks.index
    return [name for name in names if not ranking.relation(names[0], name)]
