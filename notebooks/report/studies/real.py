"""Real design problems: those of the RE suite (Tanabe and Ishibuchi 2020) with three or more objectives.

The formulas are jMetalPy's; docs/settings.md lists the exceptions. A stage uses the first m objectives. HV and IGD+
are taken against the best fronts that runs of several optimisers found, which are frozen in `fronts.parquet`.
`python -m report.studies.real FILE` finds them anew.
"""

import operator
import sys
from functools import cache, partial, reduce
from pathlib import Path
from typing import Any

import moocore
import numpy as np
import pandas as pd

from ktdmoea.algorithms.solver import Solver
from ktdmoea.jit import Array
from ktdmoea.operators.selection import select_evenly
from ktdmoea.problems.base import Problem
from ktdmoea.problems.table import get_problem

from .rivals import FROM_PYMOO

# Every second one, so that the three which the appendix had used before are among those for the design.
DESIGN = ("RE32", "RE34", "RE36", "RE41", "RE61")
HELD_OUT = ("RE31", "RE33", "RE35", "RE37", "RE42", "RE91")  # not used for tuning, though an earlier trial saw some
OURS = ("RE41", "RE61")  # jMetalPy 1.10 differs from the suite's own definitions on these, and the library has them
FRONTS = Path(__file__).with_name("fronts.parquet")
FRONT_SIZE = 500


class MeanValues:
    """Stands in for RE91's random generator, so that its four random variables stay at their means."""

    def normal(self, mean: float, spread: float) -> float:
        return mean


def n_objectives(name: str) -> int:
    """The first digit of its name. In jMetalPy 1.10, RE42's fourth objective sums the slack, not the violation."""
    return 3 if name == "RE42" else int(name[2])


def real_problem(name: str) -> Problem:
    """HV is scaled to the ideal and nadir of the best front with all objectives, with reference point 1.1."""
    whole_front = best_front(name, n_objectives(name))
    ideal, nadir = whole_front.min(axis=0), whole_front.max(axis=0)
    return unscaled(name).with_reference(ideal + 1.1 * (nadir - ideal), ideal).mark_built_in()


def unscaled(name: str) -> Problem:
    if name in OURS:
        ours = get_problem(name)
        return Problem(ours.function, ours.lower, ours.upper, name=name, max_obj=n_objectives(name))
    model = _model(name)
    lower, upper = (
        [bound for bound in bounds if np.isfinite(bound)] for bounds in (model.lower_bound, model.upper_bound)
    )
    return Problem(partial(_objectives, name), lower, upper, name=name, max_obj=n_objectives(name))


@cache
def best_front(name: str, n_obj: int) -> Array:
    rows = pd.read_parquet(FRONTS, filters=[("problem", "==", name), ("n_obj", "==", n_obj)])
    return rows[[f"f{j + 1}" for j in range(n_obj)]].to_numpy(float)


def igd_plus(problem: Problem, F: Array) -> float:
    """IGD+ (Ishibuchi et al. 2015) on the scale of HV. Lower is better."""
    ideal, reference = problem.ideal(F.shape[1]), problem.reference(F.shape[1])
    span = (reference - ideal) / 1.1  # type: ignore[operator]
    return moocore.igd_plus(F / span, ref=best_front(problem.name, F.shape[1]) / span)


def find_front(name: str, n_obj: int) -> pd.DataFrame:
    """An even selection from the non-dominated union of six optimisers' runs, with one budget and a seed of its own."""
    from_pymoo = {rival.optimiser: rival for rival in FROM_PYMOO}  # each optimiser once
    builders: list[Any] = ["NSGA-II", "DTAEA", "HV-keep", *from_pymoo.values()]
    found = []
    for algorithm in builders:
        solver = Solver(algorithm, unscaled(name), n_obj, seed=1001, pop_size=100)
        for _ in range(8):
            solver.step(25)
            found.append(solver.F)
    front = moocore.filter_dominated(np.vstack(found))
    rows = {*front.argmin(axis=0), *select_evenly(front, min(FRONT_SIZE, len(front)))}
    return pd.DataFrame(front[sorted(rows)], columns=[f"f{j + 1}" for j in range(n_obj)]).assign(
        problem=name, n_obj=n_obj
    )


@cache
def _model(name: str) -> Any:
    try:
        from jmetal.problem.multiobjective import re
    except ImportError:
        raise ValueError(f"{name} needs jMetalPy: install the package with its [real] extra") from None
    re.sum = _plain_sum  # it hides the built-in one from that module
    return re.RE91(MeanValues()) if name == "RE91" else getattr(re, name)()


def _plain_sum(values: list[float]) -> float:
    """From left to right. Python's own `sum` has other last bits since 3.12, and a run would amplify them."""
    return reduce(operator.add, values, 0.0)


def _objectives(name: str, X: Array, n_obj: int) -> Array:
    model, rows = _model(name), []
    solution = model.create_solution()
    unused = solution.variables[X.shape[1] :]  # RE91's random variables
    for x in X.tolist():
        solution.variables = x + unused
        rows.append(model.evaluate(solution).objectives[:n_obj])
    return np.array(rows)


if __name__ == "__main__":
    stages = [(name, m) for name in (*DESIGN, *HELD_OUT) for m in range(2, n_objectives(name) + 1)]
    pd.concat(find_front(*stage) for stage in stages).to_parquet(sys.argv[1], index=False, compression="zstd")
