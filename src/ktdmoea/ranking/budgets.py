"""What the column `evaluations` of a study's scores says about the fairness of a comparison."""

import pandas as pd

CASE = ["problem", "sequence", "tau"]
CLEARLY_MORE = 1.1  # times the evaluations of the most frugal algorithm


def unequal_budgets(scores: pd.DataFrame) -> str:
    """What each algorithm spent in the case where that differs most, or nothing if it never differs clearly.

    Scores do not record where the warm-up ended, so the count starts at the earliest score of any algorithm.
    """
    if "evaluations" not in scores:
        return ""
    scores = scores.assign(evaluations=pd.to_numeric(scores.evaluations, errors="coerce").astype(float))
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
