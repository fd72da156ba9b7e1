"""Tests of why some published values differ from ours. The altered problems and optimisers are in no study."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.change import Change, Population
from ktdmoea.algorithms.moead import Moead, MoeadDe
from ktdmoea.algorithms.optimisers import Nsga2
from ktdmoea.algorithms.responses import keep
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.algorithms.transfer import Transfer
from ktdmoea.jit import Array
from ktdmoea.problems.benchmarks import UNBIASED, Benchmark
from ktdmoea.report.appendix import Appendix
from ktdmoea.report.experiments import snapshot
from ktdmoea.report.published import per_change
from ktdmoea.sequences import parse_sequence
from ktdmoea.study.single import follow, prepare


class ShuffledNsga2(Nsga2):
    """Ties in an objective fall at random, where ours favour parents."""

    def survive(self, pool: Population) -> None:
        super().survive(pool.take(self.rng.permutation(len(pool.X))))


class ForgetfulMoead(Moead):
    def inherit(self, previous: Any) -> None:
        """The ideal point is rebuilt from the population at each change."""


class MoeadDePbi(MoeadDe):
    pbi = True


class MoeadTchebycheff(Moead):
    pbi = False


def recall(change: Change) -> Array:
    """Transfer on the way up; on the way down, restore the population that was last seen at this m."""
    change.memory[str(change.old_n_obj)] = change.X
    return change.memory[str(change.n_obj)] if change.falls else Transfer()(change)


SHUFFLED = Algorithm("NSGA-II, random ties", ShuffledNsga2, keep)
RECALL = Algorithm("KTDMOEA, stored populations", "archive", recall)
MOEADS = [
    Algorithm("ideal point rebuilt at a change", ForgetfulMoead, keep),
    Algorithm("DE for SBX", MoeadDePbi, keep),
    Algorithm("Tchebycheff for PBI", MoeadTchebycheff, keep),
]


def trial(paper: Appendix, algorithm: Any, problem: Any, tau: int, seeds: int = 5) -> pd.DataFrame:
    """Mean scores per change of 2-7-2, computed live."""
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


def without_bias() -> dict[str, Benchmark]:
    return {"without the bias step": Benchmark(UNBIASED)}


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
    """The median absolute gap in last-generation HV of our MOEA/D and of three variants, at τ = 5 and 25."""
    cells = per_change(pairs[(pairs.sequence == "2-7-2") & (pairs.algorithm == "MOEA/D") & (pairs.tau <= 25)])
    columns = {}
    for (tau, problem), own in cells[cells.problem.isin(problems)].groupby(["tau", "problem"]):
        own = own.set_index("change")
        values = {"ours": own.ours} | {a.name: trial(paper, a, problem, tau, seeds=3).HV for a in MOEADS}
        columns[f"τ = {tau}", problem] = {name: (hv - own.theirs).abs().median() for name, hv in values.items()}
    return pd.DataFrame(columns)
