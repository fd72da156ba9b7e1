"""Tests of what would give the published values that differ from ours."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.table import ALGORITHMS, PROBE_ALGORITHMS, Algorithm, get_algorithm
from ktdmoea.problems.benchmarks import UNBIASED, Benchmark
from ktdmoea.sequences import parse_sequence
from ktdmoea.study.single import follow, prepare

from ..appendix import Appendix
from ..evidence.experiments import snapshot
from ..studies import named
from .agreement import per_change

SHUFFLED, RECALL = get_algorithm(named.RANDOM_TIES), get_algorithm("KTDMOEA-recall")
MOEADS = [get_algorithm(name) for name in named.MOEAD_PROBES]


def trial(paper: Appendix, algorithm: Any, problem: Any, tau: int, seeds: int = 5) -> pd.DataFrame:
    """Mean last-generation scores per change of 2-7-2: from the stored probes, or live for one of your own."""
    algorithm = get_algorithm(algorithm)
    if isinstance(problem, str) and algorithm in (*ALGORITHMS.values(), *PROBE_ALGORITHMS.values()):
        scores = paper.scores([algorithm.name], "2-7-2", [tau], [problem], "probes")
    else:
        stages, runs = parse_sequence("2-7-2"), []
        for seed in paper.seeds(seeds):
            solver = paper.solver(algorithm, problem, 2, seed)
            runs.append(follow(solver, stages[1:], tau, prepare(solver.problem, stages, paper.pop_size), False).scores)
        scores = pd.concat(runs)
    return scores[scores.moment == "last"].groupby("change")[["HV", "GD", "MS"]].mean()


def against(
    paper: Appendix, pairs: pd.DataFrame, algorithm: str, problems: Sequence[str], tau: int,
    probe: Algorithm | Mapping[str, Any], metric: str = "HV",
) -> pd.DataFrame:  # fmt: skip
    """Published, ours and a probe (another algorithm, or another problem by name), over the changes of 2-7-2."""
    cells, rows = per_change(pairs[pairs.sequence == "2-7-2"], metric), {}
    for problem, own in cells[(cells.algorithm == algorithm) & (cells.tau == tau)].groupby("problem"):
        if problem in problems:
            own = own.set_index("change").sort_index()
            rows[problem, "published"], rows[problem, "ours"] = own.theirs, own.ours
            if isinstance(probe, Algorithm):
                rows[problem, probe.name] = trial(paper, probe, problem, tau)[metric]
            else:
                rows |= {(problem, name): trial(paper, algorithm, other, tau)[metric] for name, other in probe.items()}
    table = pd.DataFrame(rows).T
    return table.assign(mean=table.mean(axis=1))


def without_bias(problem: str = UNBIASED) -> dict[str, str]:
    return {"without the bias": problem}


def mirror(steps: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """KTDMOEA's HV straight after a fall, against its last-generation HV at the same m on the way up.

    In 2-7-2 that m was seen before the fall; in 7-2-7 it is seen after it. The values are mean absolute
    differences over the problems and m, at the smallest τ.
    """
    sides = {"published": (steps["fitted"], "theirs")} | {
        name: (steps[name], "ours") for name in ("fitted", "with recall")
    }
    table: dict[str, dict[str, float]] = {}
    for name, (pairs, side) in sides.items():
        own = pairs[(pairs.algorithm == "KTDMOEA") & (pairs.tau == pairs.tau.min())]
        for sequence, falls in (("2-7-2", [6, 7, 8, 9]), ("7-2-7", [1, 2, 3, 4])):
            first, last = (
                per_change(own[own.sequence == sequence], "HV", moment).pivot(
                    index="problem", columns="change", values=side
                )
                for moment in ("first", "last")
            )
            gaps = first[falls].to_numpy() - last[[10 - change for change in falls]].to_numpy()
            table.setdefault(name, {})[sequence] = np.abs(gaps).mean()
    return pd.DataFrame(table)


def unclipped(paper: Appendix, pairs: pd.DataFrame) -> pd.DataFrame:
    """MOEA/D-KF's last-generation GD on F2 at τ = 25, as the median over the changes of 2-7-2."""
    cells = per_change(pairs[(pairs.sequence == "2-7-2") & (pairs.algorithm == "MOEA/D-KF")], "GD")
    cells = cells[(cells.problem == "F2") & (cells.tau == 25)]
    values = {"published": cells.theirs, "ours": cells.ours}
    values |= {name.partition(", ")[2]: trial(paper, name, "F2", 25).GD for name in named.KALMAN_PROBES}
    return pd.DataFrame({name: [f"{gd.median():.3g}"] for name, gd in values.items()}, ["median GD"])


def with_true_directions(paper: Appendix, steps: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """KTDMOEA's mean last-generation HV at τ = 25, as published, with recall, and with the right directions too."""
    pairs, rows = steps["with recall"], {}
    means = pairs[(pairs.change == 0) & (pairs.metric == "HV") & (pairs.moment == "last") & (pairs.tau == 25)]
    means = means[
        (means.algorithm == "KTDMOEA") & (means.sequence != "7-2-7") & means.problem.isin(["F2", "WFG4", "WFG6"])
    ]
    for cell in means.itertuples():
        probe = paper.scores([named.TRUE_DIRECTIONS], cell.sequence, [25], [cell.problem], "probes")
        rows[cell.sequence, cell.problem] = (cell.theirs, cell.ours, probe.HV[probe.moment == "last"].mean())
    return pd.DataFrame(rows, ["published", "with recall", "and true directions"]).T


def twin_gap(pairs: pd.DataFrame) -> pd.Series:
    """The median absolute difference between WFG7 and WFG8 in HV, within each source."""
    cells = pairs[(pairs.change > 0) & (pairs.metric == "HV")].set_index(
        ["sequence", "moment", "change", "tau", "algorithm"]
    )
    seven, eight = (cells[cells.problem == name][["theirs", "ours"]] for name in ("WFG7", "WFG8"))
    return (seven - eight).abs().median().rename("median |WFG7 - WFG8|")


def impossible_gd(pairs: pd.DataFrame) -> pd.DataFrame:
    """MOEA/D-KF's largest GD on F2, beside the most that any x in the box allows: g <= (n - m + 1) / 4."""
    cells = pairs[
        (pairs.change > 0) & (pairs.metric == "GD") & (pairs.problem == "F2") & (pairs.algorithm == "MOEA/D-KF")
    ]
    n_obj = [parse_sequence(sequence)[change] for sequence, change in zip(cells.sequence, cells.change, strict=True)]
    table = cells.assign(m=n_obj).groupby("m")[["theirs", "ours"]].max()
    return table.assign(possible=(Benchmark("F2").n_var - table.index + 1) / 4).T


def unfiltered_sweep(paper: Appendix, pairs: pd.DataFrame, problem: str = "F2") -> pd.DataFrame:
    """First-generation HV at m = 2 after 2-7-2, by a sweep that is right only if no point is dominated."""
    cells = per_change(
        pairs[(pairs.sequence == "2-7-2") & (pairs.problem == problem) & (pairs.change == 10)], "HV", "first"
    )
    table = (
        cells[cells.tau == 25]
        .set_index("algorithm")[["theirs", "ours"]]
        .drop(["MOEA/D-KF", "KTDMOEA"], errors="ignore")
    )
    ref: Any = Benchmark(problem).reference(2)

    def sweep(algorithm: str, seed: int) -> float:
        F = snapshot(paper, algorithm, problem, parse_sequence("2-7-2"), seed).new.F
        F = F[(ref > F).all(axis=1)]
        F = F[F[:, 1].argsort(kind="stable")]
        return (np.diff(F[:, 1], append=ref[1]) * (ref[0] - F[:, 0])).sum() / ref.prod()

    return table.assign(sweep=[np.mean([sweep(name, seed) for seed in paper.seeds(5)]) for name in table.index]).T


def moead_variants(paper: Appendix, pairs: pd.DataFrame, problems: Sequence[str]) -> pd.DataFrame:
    """The median absolute gap in last-generation HV of our MOEA/D and of its variants, at τ = 5 and 25."""
    cells = per_change(pairs[(pairs.sequence == "2-7-2") & (pairs.algorithm == "MOEA/D") & (pairs.tau <= 25)])
    columns = {}
    for (tau, problem), own in cells[cells.problem.isin(problems)].groupby(["tau", "problem"]):
        own = own.set_index("change")
        values = {"ours": own.ours} | {a.name: trial(paper, a, problem, tau).HV for a in MOEADS}
        columns[f"τ = {tau}", problem] = {name: (hv - own.theirs).abs().median() for name, hv in values.items()}
    return pd.DataFrame(columns)
