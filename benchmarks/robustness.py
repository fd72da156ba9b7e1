"""How much of the best rival's hypervolume each algorithm reaches on generated problems.

No one rival is the yardstick, since it would hide a weakness that it shares.
"""

from collections.abc import Callable, Sequence

import moocore
import numpy as np
import pandas as pd
from designs import Design, design, supply
from mixed_nsga2 import MixedNsga2
from whole import whole

import ktdmoea as kt
from ktdmoea.algorithms.responses import keep

FIELD = tuple(map(kt.get_algorithm, ("Sieve-HV", "KTDMOEA-HV", "KTDMOEA")))
RIVALS = (
    kt.get_algorithm("NSGA-II"),
    kt.get_algorithm("DTAEA"),
    kt.Algorithm("full restart", "hypervolume", kt.Restart(1.0)),
)
WHOLE_RIVAL = kt.Algorithm("pymoo's NSGA-II", MixedNsga2, keep)  # joins them where there are integer variables
# Seeds below 1200 served to tune Sieve-HV.
SEEDS = {design: range(2000, 2500), supply: range(2000, 2300), whole: range(2000, 2210)}
WARMUP, TAUS = 50, (25, 100)


def fronts(algorithm: kt.Algorithm, drawn: Design, seed: int) -> dict[int, tuple[np.ndarray, np.ndarray]]:
    """For each τ, the best feasible solutions τN evaluations after the change, with all objectives minimised."""
    before, after = drawn.sequence
    solver = kt.Solver(algorithm, drawn.problem, before, seed, drawn.pop_size)
    solver.step(WARMUP)
    at_change, found = solver.evaluations, {}
    solver.change(after)
    for tau in TAUS:
        solver.step(tau + (at_change - solver.evaluations) // drawn.pop_size)
        X, F = solver.solutions.best()
        found[tau] = X, F * drawn.problem.signs(after)
    return found


def hypervolumes(drawn: Design, found: Sequence[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    """The scale is the range of the best solutions of all these fronts, without a wall or a penalty."""
    X, F = (np.vstack(parts) for parts in zip(*found, strict=True))
    best = drawn.plain(X[moocore.is_nondominated(F)])[:, : F.shape[1]]
    ideal, span = best.min(axis=0), np.ptp(best, axis=0)
    return np.array([kt.hypervolume((own - ideal) / np.where(span > 0, span, 1), 1.1) for _, own in found])


def shares(kind: Callable[[int], Design], seed: int, field: Sequence[kt.Algorithm] = FIELD) -> pd.DataFrame:
    """HV over the best rival's on one problem, with a row per τ and a column per algorithm."""
    drawn = kind(seed)
    rivals = (*RIVALS, WHOLE_RIVAL) if drawn.problem.integer.any() else RIVALS
    runs = {algorithm.name: fronts(algorithm, drawn, seed) for algorithm in (*field, *rivals)}
    rows = [hypervolumes(drawn, [run[tau] for run in runs.values()]) for tau in TAUS]
    hv = pd.DataFrame(rows, TAUS, list(runs)) + 1e-12  # all may be 0
    return hv.div(hv[[rival.name for rival in rivals]].max(axis=1), axis=0)


def summary(found: pd.Series) -> pd.Series:
    counts = {f"under {level}": (found < level).sum() for level in (0.9, 0.75)}
    return pd.Series({"problems": len(found), "worst": found.min(), "median": found.median()} | counts).round(2)


def report(kind: Callable[[int], Design], table: pd.DataFrame) -> None:
    """`table` has the shares at one τ, with a row per seed."""
    print(table.apply(summary).T)

    ours, restart = table["Sieve-HV"], table["full restart"]
    ahead, behind = (restart < 0.95 * ours).sum(), (ours < 0.95 * restart).sum()
    print(f"\nAgainst the full restart, Sieve-HV is over 5% ahead on {ahead} problems, and as far behind on {behind}")

    features = pd.Series({seed: kind(seed).features for seed in table.index}).explode()
    for name in ("Sieve-HV", "KTDMOEA"):
        print(f"\n{name}, by feature")
        print(table[name][features.index].groupby(features.to_numpy()).apply(summary).unstack())

    print("\nSieve-HV's worst problems")
    for seed, value in ours.nsmallest(10).items():
        drawn = kind(seed)
        print(f"{value:.2f}: seed {seed}, m {drawn.sequence}, N = {drawn.pop_size}, {', '.join(drawn.features)}")


if __name__ == "__main__":
    for kind, seeds in SEEDS.items():
        found = pd.concat({seed: shares(kind, seed) for seed in seeds})
        for tau in TAUS:
            print(f"\nShares of the best rival's HV on {len(seeds)} problems of `{kind.__name__}`, at τ = {tau}")
            report(kind, found.xs(tau, level=1))
