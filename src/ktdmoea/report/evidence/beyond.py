"""Summaries of our own tests: LEC, rotation, fixed pools, engineering problems and equal evaluations."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ktdmoea.operators.linear import product
from ktdmoea.problems.harder import rotation
from ktdmoea.problems.table import get_problem
from ktdmoea.report.appendix import Appendix
from ktdmoea.ranking.statistics import PER_RUN, Ranking, blocks, rank, rank_sum
from ktdmoea.ranking.tables import counts
from ktdmoea.sequences import SCHEDULES
from ktdmoea.study.named import ANGLES, COSTLY, ENGINEERING_SEQUENCES, ONE_BY_ONE, POOL, RIVALS, THRIFTY

# Mean first-generation HV, 2-7-2, τ = 50: table 2 of the supplement to LEC's paper (Ruan et al.)
PUBLISHED_LEC = {
    "LEC": {"F1": 0.864, "F2": 0.951, "F3": 0.632, "F4": 0.934},
    "KTDMOEA": {"F1": 0.751, "F2": 0.954, "F3": 0.572, "F4": 0.868},
}


def suites(paper: Appendix) -> dict[str, pd.DataFrame]:
    """The rivals' scores at τ = 25, by kind of problem."""

    def turned(*angles: int) -> pd.DataFrame:
        return paper.scores(RIVALS, "2-7-2", [25], [f"{b}-rot{a}" for b in ("F2", "WFG4") for a in angles], "rotated")

    pools = [paper.scores(RIVALS, s, [25], [p + "-M6" * (s == "mild") for p in POOL], "pool") for s in SCHEDULES]
    designs = [paper.scores(RIVALS, s, [25], [p], "engineering") for p, s in ENGINEERING_SEQUENCES.items()]
    equal = [paper.scores(COSTLY, "2-7-2", [25], part="equal"), paper.scores(THRIFTY, "2-7-2", [25])]
    return {
        "benchmarks": paper.scores(RIVALS, "2-7-2", [25]),
        "equal evaluations": pd.concat(equal),
        "F2 and WFG4": paper.scores(RIVALS, "2-7-2", [25], ["F2", "WFG4"]),
        "rotated 5°": turned(5),
        "rotated 15° to 45°": turned(15, 30, 45),
        "fixed pool": pd.concat(pools),
        "engineering": pd.concat(designs),
    }


def rankings(scores: pd.DataFrame, alpha: float, title: str) -> dict[str, Ranking]:
    """HV at both moments, with a block per problem, sequence and run."""
    return {f"{title}: HV, {m} generation": rank(scores, "HV", m, by=PER_RUN, alpha=alpha) for m in ("first", "last")}


def on_benchmarks(paper: Appendix) -> dict[str, Ranking]:
    """LEC and the floor beside the paper's two leaders, on both of its main sequences."""
    field = ("KTDMOEA", "KTDMOEA-printed", "LEC", "DTAEA", "NSGA-II", "Restart")
    both = (rankings(paper.scores(field, sequence, [25]), paper.alpha, sequence) for sequence in ONE_BY_ONE)
    return {title: ranking for panels in both for title, ranking in panels.items()}


def mean_hv(scores: pd.DataFrame, moment: str = "last") -> pd.DataFrame:
    return blocks(scores, "HV", moment, ["problem", "sequence"])


def lec_beside_published(paper: Appendix) -> pd.DataFrame:
    """Ours is at τ = 50 too, if the results hold it."""
    tau, problems = 50 if 50 in paper.taus else 25, [p for p in PUBLISHED_LEC["LEC"] if p in paper.problems]
    ours = blocks(paper.scores(list(PUBLISHED_LEC), "2-7-2", [tau]), "HV", "first", ["problem"]).loc[problems]
    return pd.concat({"published, τ = 50": pd.DataFrame(PUBLISHED_LEC).loc[problems], f"ours, τ = {tau}": ours}, axis=1)


def by_angle(scores: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Mean HV as a share of the best that any run reached at that angle and change."""
    panels = {}
    best = scores.groupby(["problem", "n_obj"]).HV.transform("max")
    base, angle = scores.problem.str.split("-rot", expand=True).fillna("0").T.to_numpy()
    scores = scores.assign(HV=scores.HV / best, base=base, degrees=angle.astype(int))
    for (moment, name), rows in scores.groupby(["moment", "base"]):
        panels[f"{name}, {moment} generation"] = rows.pivot_table("HV", "degrees", "algorithm")[list(RIVALS)]
    return panels


def reachable(seed: int) -> pd.DataFrame:
    """The share of the unrotated Pareto set whose preimage under the rotation lies in the box."""
    rng, rows = np.random.default_rng(seed), {}
    for base, optimum in (("F2", 0.5), ("WFG4", 0.35)):
        for n_obj in (2, 3, 5, 7):
            Y = np.full((5000, get_problem(base).n_var), optimum)
            Y[:, : n_obj - 1] = rng.random((len(Y), n_obj - 1))
            inside = (np.abs(product(Y - 0.5, rotation(Y.shape[1], a))).max(axis=1) <= 0.5 for a in ANGLES)
            rows[base, f"m = {n_obj}"] = {f"{a}°": mask.mean() for a, mask in zip(ANGLES, inside, strict=True)}
    return pd.DataFrame(rows).T


def advice(kinds: Mapping[str, pd.DataFrame], alpha: float) -> pd.DataFrame:
    """Per kind of problem, by last-generation HV: who leads, and what transfer gains over simpler responses."""
    rows = {}
    for kind, scores in kinds.items():
        ranking = rank(scores, "HV", "last", by=PER_RUN, alpha=alpha)
        names = list(ranking.mean_ranks.index)
        tests = counts(rank_sum(ranking.table, "KTDMOEA", True, alpha), "KTDMOEA")
        rows[kind] = {
            "leads (with those level)": ", ".join(n for n in names if not ranking.relation(names[0], n)),
            "KTDMOEA's place": f"{names.index('KTDMOEA') + 1} of {len(names)}",
            **{
                f"against {name}": f"{tests[name]}; {ranking.effect('KTDMOEA', name)[1]:+.4f}"
                for name in ("KTDMOEAv1", "DTAEA", "LEC", "NSGA-II", "Restart")
            },
        }
    return pd.DataFrame.from_dict(rows, orient="index")
