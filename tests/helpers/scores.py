"""Scores to rank: made-up ones, and those of a tiny study."""

from itertools import product

import numpy as np
import pandas as pd

import ktdmoea as kt

MEANS = {"P": {"Oak": 0.5, "Elm": 0.7, "Fir": 0.501}, "Q": {"Oak": 0.6, "Elm": 0.3, "Fir": 0.4}}
LOG = pd.DataFrame(product(["Hare", "Tortoise"], "PQRS", [1, 2], range(1, 13)))
LOG.columns = ["algorithm", "problem", "seed", "generation"]
LOG["HV"] = (LOG.generation / 20).where(LOG.algorithm == "Tortoise", 0.555) + LOG.seed / 1000  # ahead only at the end


def made_up(runs=5, taus=(25,)):
    """Five runs have the MEANS, with a standard deviation of 0.0158. The changes lie 0.1 to either side."""
    keys = product(["Oak", "Elm", "Fir"], MEANS, ["2-3-2"], taus, range(1, runs + 1), [1, 2], ["first", "last"])
    s = pd.DataFrame(keys, columns=["algorithm", "problem", "sequence", "tau", "run", "change", "moment"])
    value = [MEANS[p][a] for p, a in zip(s.problem, s.algorithm, strict=True)] + (s.run - 3) / 100
    value = (value + 0.2 * (s.change - 1.5)).where(s.moment == "last", 0.1)
    return s.assign(n_obj=4 - s.change, HV=value, GD=value)


def study(folder, algorithms, problem="F2", sequence="2-4-2", taus=5, **settings):
    plan = kt.Study(algorithms, problem, sequence, taus, 2, **{"pop_size": 12, "warmup": 10} | settings)
    return kt.run_study(plan, folder, jobs=1, progress=False)


def noisy(seed, blocks=25, k=6):
    values = np.random.default_rng(seed).normal(size=(blocks, k)) + 0.4 * np.arange(k)
    return pd.DataFrame(values.round(1), columns=list("abcdefgh")[:k])
