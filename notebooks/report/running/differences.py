"""New runs beside the stored ones with the same algorithm, problem and seed."""

import pandas as pd

from ktdmoea.study import store
from ktdmoea.study.verify import edited_since, excuses

from ..changes import with_kinds
from ..sentences import listing
from ..studies.named import METRICS
from ..studies.rivals import FROM_PYMOO
from .recompute import Wanted

MOMENTS = {"first": "straight after", "last": "at the stage's end"}
CAPTION = (
    "Mean scores of the algorithms whose runs differ: stored → here. Lower is better for GD, and higher for HV and MS. "
    "A run that differs at all is in effect a new seed, so with few runs a small change, or a check that turns, "
    "may be chance."
)


def paired(wanted: list[Wanted], fresh: list[store.Batch]) -> pd.DataFrame:
    """A row per run, change and moment: whether all scores are `equal`, and each metric here and as stored."""
    pairs = []
    for one, batch in zip(wanted, fresh, strict=True):
        stored = one.stored.scores.drop(columns="seconds", errors="ignore").set_index(store.ROW)
        here = batch.scores.set_index(store.ROW).reindex_like(stored)
        equal = ((here == stored) | (here.isna() & stored.isna())).all(axis=1)
        scores = here[list(METRICS)].join(stored[list(METRICS)].add_suffix(" stored"))
        pairs.append(scores.assign(part=one.part, resized=one.is_resized, equal=equal))
    return pd.concat(pairs).reset_index()


def summary(wanted: list[Wanted], pairs: pd.DataFrame) -> str:
    """How many runs equal the stored ones, and what can make the others differ."""
    runs = pairs.groupby(["part", *store.KEY], as_index=False)[["equal", "resized"]].all()
    differing = runs[~runs.equal.astype(bool)]
    lines = [f"{runs.equal.sum():,} of {len(runs):,} runs equal the stored ones."] if len(runs) else []
    if unstored := sum(one.unstored for one in wanted):
        lines.append(f"{unstored:,} runs are new: the stored study lacks them.")
    if len(differing) and (same := sorted(set(runs.algorithm) - set(differing.algorithm))):
        lines.append(f"All those of {listing(same)} do.")
    if resized := differing.resized.sum():
        lines.append(f"{resized:,} differ in their number of variables, population or warm-up.")
        if edited := edited_since([one.stored for one in wanted if one.is_resized]):
            lines.append(f"The code of {listing(sorted(edited))} is edited too, so the changes mix both effects.")
    rest = set(differing.algorithm[~differing.resized])
    if rivals := [rival.name for rival in FROM_PYMOO if rival.name in rest]:
        lines.append(f"The runs of pymoo's {listing(rivals)} depend on the processor, and may differ without any edit.")
    if rest := rest - set(rivals):
        causes = (excuses(one.stored.provenance, one.algorithm, one.problem) for one in wanted)
        if platforms := sorted({text for both in causes for cause in both for text in cause}):
            lines.append(f"The platform differs ({'; '.join(platforms)}), so some runs may differ without any edit.")
        else:
            lines.append(f"The code no longer gives the stored runs of {listing(sorted(rest))}.")
    if any("seconds" in one.stored.scores for one in wanted):
        lines.append("Running times depend on the machine, and are not compared.")
    return " ".join(lines)


def effects(pairs: pd.DataFrame) -> pd.DataFrame:
    """A row per algorithm that differs, kind of change and moment. It names the two problems where HV moves most."""
    rows = pairs[pairs.algorithm.isin(pairs.algorithm[~pairs.equal]) & pairs.moment.isin(MOMENTS)]
    table = []
    for (algorithm, kind, moment), own in with_kinds(rows).groupby(["algorithm", "after", "moment"]):
        row = {"algorithm": algorithm, "changes": f"{kind}s", "scored": MOMENTS[moment]}
        row |= {metric: _then_and_now(own, metric) for metric in METRICS}
        table.append(row | {"HV moves most on": _moves_most(own)})
    return pd.DataFrame(table)


def _then_and_now(pairs: pd.DataFrame, metric: str) -> str:
    both = pairs[[f"{metric} stored", metric]].dropna()
    return "{:#.4g} → {:#.4g}".format(*both.mean()) if len(both) else ""


def _moves_most(pairs: pd.DataFrame) -> str:
    gaps = (pairs["HV"] - pairs["HV stored"]).groupby(pairs.problem).mean().dropna().round(3)
    most = gaps[gaps != 0].sort_values(key=abs, ascending=False).head(2)
    return ", ".join(f"{name} {gap:+.3f}" for name, gap in most.items())


def as_markdown(table: pd.DataFrame) -> str:
    rows = [table.columns, ["---"] * len(table.columns), *table.to_numpy()]
    return (
        f"## What changes\n\n{CAPTION}\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in rows) if len(table) else ""
    )
