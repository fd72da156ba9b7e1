"""Sieve beside its rivals, with equal evaluations over a stage."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ktdmoea.ranking.statistics import HIGHER_IS_BETTER, PER_RUN, blocks
from ktdmoea.sequences import SCHEDULES
from ktdmoea.study.paper import JUMPS, ONE_BY_ONE

from ..appendix import TOLERANCE, Appendix
from ..sentences import amount
from ..studies.named import (
    ENGINEERING_SEQUENCES,
    NO_RETURN,
    NOTHING_TO_RECALL,
    POOL,
    ROTATED,
    SIEVE_ABLATIONS,
    SIEVE_FIELD,
    WIDE_FIELD,
)
from ..table import Table, readable
from .comparisons import MOMENTS
from .paired import Lead, against_each


def suites(paper: Appendix, recall: bool = False) -> dict[str, pd.DataFrame]:
    """The field's scores in each setting. NSGA-II's usual runs already spend equal evaluations."""

    def field(sequence: str, tau: int, problems: Sequence[str] | None, usual: str | None, equal: str) -> pd.DataFrame:
        costly = paper.scores(SIEVE_FIELD, sequence, [tau], problems, equal)
        if recall and sequence in NOTHING_TO_RECALL:
            costly = pd.concat([costly, costly[costly.algorithm == "KTDMOEA"].assign(algorithm="KTDMOEA-recall")])
        elif recall:
            costly = pd.concat([costly, paper.scores(["KTDMOEA-recall"], sequence, [tau], problems, equal)])
        return pd.concat([costly, paper.scores(["NSGA-II"], sequence, [tau], problems, usual)], ignore_index=True)

    pools = [field(s, 25, [p + "-M6" * (s == "mild") for p in POOL], "pool", "equal-pool") for s in SCHEDULES]
    designs = [field(s, 25, [p], "engineering", "equal") for p, s in ENGINEERING_SEQUENCES.items()]
    return {sequence: field(sequence, 25, None, None, "equal") for sequence in (*ONE_BY_ONE, *JUMPS)} | {
        "2-7-2, τ = 5": field("2-7-2", 5, None, None, "equal"),
        NO_RETURN: field(NO_RETURN, 25, None, "equal", "equal"),
        "rotated": field("2-7-2", 25, ROTATED, "rotated", "equal"),
        "fixed pool": pd.concat(pools, ignore_index=True),
        "engineering": pd.concat(designs, ignore_index=True),
    }


def with_sieve_hv(paper: Appendix, scores: pd.DataFrame) -> pd.DataFrame:
    """One of the `suites`, with the runs of Sieve-HV on the same problems and sequences."""
    own = [
        paper.scores(["Sieve-HV"], sequence, [25], list(names), "equal-pool" if sequence in SCHEDULES else "equal")
        for sequence, names in scores.groupby("sequence").problem.unique().items()
    ]
    return pd.concat([*own, scores], ignore_index=True)


def per_run(kinds: Mapping[str, pd.DataFrame], metric: str = "HV") -> dict[tuple[str, str], pd.DataFrame]:
    """For each moment and setting that has the metric: a row per problem, sequence and run."""
    scored = {kind: scores for kind, scores in kinds.items() if scores[metric].notna().all()}
    return {(moment, kind): blocks(scored[kind], metric, moment, PER_RUN) for moment in MOMENTS for kind in scored}


def _leads(runs: pd.DataFrame, alpha: float, metric: str = "HV") -> dict[str, Lead]:
    means = runs.groupby(["problem", "sequence"]).mean()
    return against_each(means, "Sieve", HIGHER_IS_BETTER[metric], alpha, TOLERANCE)


def leads_over_rivals(tables: Mapping[tuple[str, str], pd.DataFrame], alpha: float) -> pd.DataFrame:
    """Sieve's lead in HV over each rival."""
    rows = [
        {"panel": f"{moment} generation", "group": kind, "row": rival, "series": rival} | lead._asdict()
        for (moment, kind), runs in tables.items()
        for rival, lead in _leads(runs, alpha).items()
    ]
    return pd.DataFrame(rows)


def ablation(paper: Appendix) -> Table:
    """Each variant's mean HV, and whole Sieve's lead over it, on the sequence that never returns."""
    names = {"Sieve": "Sieve"} | {name: variant for variant, name in SIEVE_ABLATIONS.items()}
    scores, columns = paper.scores(list(names), NO_RETURN, [25], part="equal"), {}
    for moment in MOMENTS:
        runs = blocks(scores, "HV", moment, PER_RUN).rename(columns=names)
        found = _leads(runs, paper.alpha)
        columns[f"{moment} generation", "mean HV"] = runs.mean()
        columns[f"{moment} generation", "Sieve's lead"] = pd.Series(
            {name: amount(lead) + (" *" if lead.relation else "") for name, lead in found.items()}
        )
    return readable(pd.DataFrame(columns).loc[list(names.values())])


def forty_variables(paper: Appendix) -> dict[tuple[str, str], pd.DataFrame]:
    """HV with n = 40, in the form of `per_run`."""
    return per_run({"n = 40": paper.scores(WIDE_FIELD, NO_RETURN, [25], part="equal-40")})
