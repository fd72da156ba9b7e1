"""How much of NSGA-II's hypervolume each algorithm reaches on generated problems."""

from functools import cache

import moocore
import numpy as np
import pandas as pd
from designs import design

import ktdmoea as kt

FIELD = (
    kt.get_algorithm("Sieve-HV"),
    kt.Algorithm("KTDMOEA-HV", "hypervolume", kt.Transfer()),
    kt.get_algorithm("KTDMOEA"),
    kt.get_algorithm("DTAEA"),
)
SEEDS = range(2000, 2500)  # those below 1200 served to choose Sieve-HV's survival rule
WARMUP, TAU = 50, 100


@cache
def last_front(algorithm: str | kt.Algorithm, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """The best feasible solutions at the end of the stage after one change, with all objectives minimised."""
    drawn = design(seed)
    result = kt.run(algorithm, drawn.problem, drawn.sequence, TAU, seed, drawn.pop_size, WARMUP, progress=False)
    X, F = result.stages[-1].last.best()
    return X, F * drawn.problem.signs(F.shape[1])


def share(algorithm: str | kt.Algorithm, seed: int) -> float:
    """Its HV over NSGA-II's. The scale is the range of the best solutions of both, without a wall's height."""
    found = [last_front(one, seed) for one in (algorithm, "NSGA-II")]
    X, F = (np.vstack(parts) for parts in zip(*found, strict=True))
    best = design(seed).plain(X[moocore.is_nondominated(F)])[:, : F.shape[1]]
    ideal, span = best.min(axis=0), np.ptp(best, axis=0)
    ours, theirs = (kt.hypervolume((own - ideal) / np.where(span > 0, span, 1), 1.1) for _, own in found)
    return (ours + 1e-12) / (theirs + 1e-12)  # either may be 0


def summary(shares: pd.DataFrame) -> pd.DataFrame:
    counts = {f"under {level}": (shares < level).sum() for level in (0.95, 0.75)}
    return pd.DataFrame({"worst": shares.min(), "median": shares.median()} | counts).round(2)


if __name__ == "__main__":
    shares = pd.DataFrame([{one.name: share(one, seed) for one in FIELD} for seed in SEEDS], SEEDS)
    print(f"Shares of NSGA-II's HV on {len(shares)} problems\n{summary(shares)}")

    features = pd.Series({seed: design(seed).features for seed in SEEDS}).explode()
    by_feature = shares.loc[features.index].groupby(features.to_numpy())
    print(f"\nThe worst share, by feature\n{by_feature.min().round(2).assign(problems=by_feature.size())}")
    print(f"\nThe part under 0.75, by feature\n{by_feature.agg(lambda own: (own < 0.75).mean()).round(2)}")

    print("\nSieve-HV's worst problems")
    for seed, value in shares["Sieve-HV"].nsmallest(8).items():
        drawn = design(seed)
        print(f"{value:.2f}: seed {seed}, m {drawn.sequence}, N = {drawn.pop_size}, {', '.join(drawn.features)}")
