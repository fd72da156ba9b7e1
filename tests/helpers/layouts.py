"""One table of means, with its spreads and its runs, to be saved in different layouts."""

import numpy as np
import pandas as pd

NAMES = ["Oak", "Elm", "Fir"]
MEANS = pd.DataFrame(
    np.random.default_rng(3).uniform(0.3, 0.5, (6, 3)).round(4) + [0, 0.1, 0.2],
    pd.Index([f"Case{i}" for i in range(1, 7)], name="Problem"),
    NAMES,
).round(4)
SPREADS = (0.1 - MEANS / 10).round(4)  # in the opposite order
RUNS = pd.concat({run: MEANS + shift for run, shift in enumerate([-0.01, 0, 0.01], 1)}, names=["run"])
LONG = RUNS.reset_index().melt(["Problem", "run"], var_name="algorithm", value_name="IGD")


def platemo():
    rows = [["Problem", "M", "D", *NAMES]]
    for i, values in enumerate(MEANS.to_numpy()):
        name = None if i % 2 else f"DTLZ{i}"
        rows.append([name, 3 + 2 * (i % 2), 12, *(f"{value:.4e} (1.00e-3) -" for value in values)])
    return [*rows, ["+/-/=", None, None, "0/6/0", "1/5/0", None]]


def holds_the_means(table):
    return np.allclose(table[NAMES].to_numpy(), MEANS, atol=1e-9) and len(table.columns) == 3
