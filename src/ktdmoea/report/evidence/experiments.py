"""Small experiments that the notebooks run live, because they need populations and not only scores."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ktdmoea.algorithms.change import Population
from ktdmoea.algorithms.table import Algorithm
from ktdmoea.algorithms.transfer import PRINTED, Transfer
from ktdmoea.jit import Array
from ktdmoea.metrics.score import Scorer
from ktdmoea.operators.linear import product, unit
from ktdmoea.operators.subspaces import weights
from ktdmoea.problems.table import get_problem
from ktdmoea.report.appendix import Appendix
from ktdmoea.sequences import parse_sequence

SECTORS = 45  # few enough that 300 well-spread points leave none empty by chance
SWITCHES = [field.name for field in dataclasses.fields(Transfer)][1:]


@dataclasses.dataclass(frozen=True)
class Snapshot:
    """One change. `old` is the population before it, under the new objectives."""

    problem: str
    old: Population
    new: Population
    trace: dict[str, Any]
    front: Array

    def sectors(self, F: Array) -> Array:
        """The nearest of 45 even rays from the origin, with objectives scaled by the true front's range."""
        return product(F / self.front.max(axis=0), unit(weights(F.shape[1], SECTORS).vectors).T).argmax(axis=1)

    def coverage(self, F: Array, part: Array | slice = slice(None)) -> float:
        """The share of the sectors of the true front, or a part of it, in which F has a point at any distance."""
        return float(np.isin(np.unique(self.sectors(self.front[part])), self.sectors(F)).mean())

    def scores(self, F: Array) -> dict[str, float]:
        return Scorer(get_problem(self.problem), F.shape[1])(F) | {"coverage": self.coverage(F)}


def snapshot(
    paper: Appendix, algorithm: str, problem: str, sequence: Sequence[Any], seed: int | None = None
) -> Snapshot:
    """The last change of `sequence`, with τ = 25 for any before it."""
    solver = paper.solver(algorithm, problem, sequence[0], seed)
    for n_obj in sequence[1:-1]:
        solver.change(n_obj)
        solver.step(24)
    old = Population(solver.X, solver.problem.evaluate(solver.X, sequence[-1]))
    solver.change(sequence[-1])
    front: Any = solver.problem.front(sequence[-1])
    return Snapshot(problem, old, Population(solver.X, solver.F), solver.trace, front)


def dtaea_coverage(paper: Appendix) -> pd.DataFrame:
    """Section II-C in numbers: the mean coverage of DTAEA's archives over five seeds."""
    rows = []
    for old, new in ((2, 3), (3, 2)):
        for problem in ("F2", "WFG4"):
            for seed in paper.seeds(5):
                shot = snapshot(paper, "DTAEA", problem, [old, new], seed)
                da = shot.trace["DA"].F
                sets = {"old CA": shot.old.F, "new CA": shot.new.F, "DA": da, "CA and DA": np.vstack([shot.new.F, da])}
                shares = {name: shot.coverage(F) for name, F in sets.items()}
                shares["DA at high f2"] = shot.coverage(da, shot.front[:, 1] >= 0.9 * shot.front[:, 1].max())
                rows.append({"change": f"{old}→{new}", "problem": problem} | shares)
    return pd.DataFrame(rows).groupby(["change", "problem"]).mean()


# The sequence and the problems of Figs. 7 and 8
EXPANSION = (2, 3), ("F2", "WFG1")
CONTRACTION = (7, 6, 5, 4, 3, 2), ("F2", "WFG1", "WFG6")


def reaches_edge(shot: Snapshot) -> bool:
    """Whether a new solution, in a sector that the old ones left empty, has an objective under 1% of its largest."""
    F = shot.new.F[~np.isin(shot.sectors(shot.new.F), shot.sectors(shot.old.F))] / shot.front.max(axis=0)
    return bool((F.min(axis=1) < 0.01 * F.max(axis=1)).any())


def transfer_effect(paper: Appendix, algorithm: str, sequence: Sequence[int], problems: Sequence[str]) -> pd.DataFrame:
    """Figs. 7 and 8 in numbers: the old and the transferred population, as means over five seeds."""
    rows = []
    for problem in problems:
        for seed in paper.seeds(5):
            shot = snapshot(paper, algorithm, problem, sequence, seed)
            for name, population in (("old", shot.old), ("transferred", shot.new)):
                rows.append({"problem": problem, "population": name} | shot.scores(population.F))
    return pd.DataFrame(rows).groupby(["problem", "population"]).mean()


def switch_trials(paper: Appendix) -> pd.DataFrame:
    """Both readings, and the fitted one with each switch set as printed: 2-7-2, τ = 25, three seeds."""
    variants = {"fitted": Transfer(), "printed": PRINTED}
    variants |= {name: Transfer(**{name: getattr(PRINTED, name)}) for name in SWITCHES}
    rows = []
    for problem in paper.problems:
        for seed in paper.seeds(3):
            for name, response in variants.items():
                solver = paper.solver(Algorithm(name, "archive", response), problem, 2, seed)
                for change, n_obj in enumerate(parse_sequence("2-7-2")[1:], 1):
                    solver.change(n_obj)
                    place = {"variant": name, "problem": problem, "rises": change <= 5}
                    found = {"found": len(solver.trace["directions"]) > 0}
                    rows.append(place | found | Scorer(solver.problem, n_obj)(solver.F))
                    solver.step(24)
    return pd.DataFrame(rows)


def directions_found(trials: pd.DataFrame) -> pd.DataFrame:
    """The share of rises at which Algorithm 2 returns a direction."""
    rises = trials[trials.rises & trials.variant.isin(["fitted", "printed", *SWITCHES[:2]])]
    table = rises.pivot_table("found", "variant", "problem", sort=False)
    return table.assign(all=table.mean(axis=1))


def switch_worth(trials: pd.DataFrame, metric: str = "HV") -> dict[str, pd.DataFrame]:
    """The first-generation metric of each variant minus the fitted reading's, on the half that it acts on."""
    halves = {"m rises": (True, SWITCHES[:3]), "m falls": (False, SWITCHES[3:])}
    panels = {}
    for title, (rises, switches) in halves.items():
        table = trials[trials.rises == rises].pivot_table(metric, "problem", "variant", sort=False)
        gaps = table[[*switches, "printed"]].sub(table["fitted"], axis=0).rename(columns={"printed": "all five"})
        panels[title] = pd.concat([gaps, gaps.mean().to_frame("mean").T])
    return panels


def hv_over_generations(paper: Appendix, algorithms: Sequence[str], problem: str) -> pd.DataFrame:
    """HV through 2-7-2 in one run at τ = 25, at every fourth generation of each stage."""
    curves: dict[str, dict[int, float]] = {name: {} for name in algorithms}
    for name, curve in curves.items():
        solver = paper.solver(name, problem, 2)
        for n_obj in parse_sequence("2-7-2")[1:]:
            solver.change(n_obj)
            scorer = Scorer(solver.problem, n_obj)
            for generation in range(25):
                solver.step(min(generation, 1))
                if generation % 4 == 0:
                    curve[solver.generation - paper.warmup] = scorer(solver.F)["HV"]
    return pd.DataFrame(curves).rename_axis("generation (m changes every 25)")
