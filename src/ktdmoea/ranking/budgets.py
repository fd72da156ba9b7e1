"""What the column `evaluations` of a study's scores says about the fairness of a comparison."""

import numpy as np
import pandas as pd

from ktdmoea.tables.notes import Doubt, Note

CASE = ["problem", "sequence", "tau"]
CLEARLY_MORE = 1.1  # times the evaluations of the most frugal algorithm


def unequal_budgets(scores: pd.DataFrame) -> str:
    """What each algorithm spent in the case where that differs most, or nothing if it never differs clearly.

    Scores do not record where the warm-up ended, so the count starts at the earliest score of any algorithm.
    """
    if "evaluations" not in scores:
        return ""
    scores = scores.assign(evaluations=pd.to_numeric(scores.evaluations, errors="coerce"))
    starts = scores.groupby([*CASE, "run"], observed=True).evaluations.min()
    ends = scores.groupby([*CASE, "run", "algorithm"], observed=True).evaluations.max().unstack()
    spent = ends.sub(starts, axis="index").groupby(CASE, observed=True).mean().dropna()
    spent = spent[spent.min(axis=1) > 0]  # a single score of each run has nothing to count from
    ratios = spent.max(axis=1) / spent.min(axis=1)
    if not (ratios > CLEARLY_MORE).any():
        return ""
    problem, sequence, tau = case = ratios.idxmax()
    counts = spent.loc[case].sort_values(ascending=False, kind="stable")
    listed = "; ".join(f"{name} {count:,.0f}" for name, count in counts.items())
    where = f", most of all on {problem}, {sequence}, tau {tau}" if len(spent) > 1 else ""
    return f"The algorithms spent unequal numbers of evaluations{where}. Per run, from the first score on: {listed}."


def unequal_settings(scores: pd.DataFrame) -> list[Note]:
    """A warning if the evaluations up to the end of the first stage show that runs had different settings."""
    if "evaluations" not in scores or not {"first", "last"} <= set(scores.moment):
        return []
    scores = scores.assign(evaluations=pd.to_numeric(scores.evaluations, errors="coerce"))
    run = ["algorithm", *CASE, "run"]
    counts = scores.pivot_table("evaluations", [*run, "change"], "moment").reindex(columns=["first", "last"])
    responses = counts["first"] - counts["last"].groupby(run).shift()
    counts["response"] = responses.groupby(run).transform("max")
    for _, rows in counts.query("change == 1").dropna(subset=["first", "last"]).groupby(CASE):
        first, last = rows["first"].to_numpy(int), rows["last"].to_numpy(int)
        search, ends = (last - first)[last > first], last[last > first]
        # A search costs a multiple of N. That differs only at equal evaluations, where all end within 2N.
        other_size = len(set(search)) > 1 and np.ptp(ends) > 2 * np.gcd.reduce(search)
        other_warmup = np.ptp(first) > 20 * rows.response.max()  # far more than any later response has cost
        if other_size or other_warmup:
            least, most = rows["last"].idxmin()[0], rows["last"].idxmax()[0]
            text = (
                f"the settings seem to differ: by the end of the first stage, {least} has spent "
                f"{last.min()} evaluations and {most} {last.max()}. Load the folders together with "
                "kt.load_results(one, other), which checks pop_size, warmup and equal_evaluations"
            )
            return [Doubt(text)]
    return []
