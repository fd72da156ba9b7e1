"""The few aggregates of the authors' tables that the notebooks show without the PDF: `published.json`.

The comparison notebook computes them. This module only writes and reads them.
"""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from ktdmoea.ranking.statistics import HIGHER_IS_BETTER, Ranking
from ktdmoea.study.paper import TAUS

from ..appendix import Appendix
from ..evidence.paired import Lead
from .reader import SOURCE

FILE = Path(__file__).with_name("published.json")
CREDIT = f"Computed from the supplementary tables of Ruan, Minku, Menzel, Sendhoff and Yao: {SOURCE}"


def write(
    paper: Appendix, supplement: str, rankings: dict[tuple[str, str], Ranking], leads: pd.DataFrame,
    verdicts: dict[int, str], agreement: dict[str, float], further: dict[str, Any] | None = None,
) -> None:  # fmt: skip
    """Any other run than that of the stored study writes beside its figures, and leaves the committed file alone."""
    ranks = {
        f"{figure} {metric}": {
            "mean ranks": ranking.mean_ranks.round(4).to_dict(),
            "blocks": len(ranking.table),
            "statistic": round(ranking.statistic, 2),
            "p": float(f"{ranking.p_value:.3g}"),
            "critical difference": round(ranking.critical_difference, 4),
        }
        for (figure, metric), ranking in rankings.items()
    }
    content = _read() | (further or {})
    content |= {
        "format_version": 1,
        "credit": CREDIT,
        "sha256": hashlib.sha256(Path(supplement).read_bytes()).hexdigest(),
        "alpha": paper.alpha,
        "ranks": ranks,
        "leads": leads.round(5).to_dict("index"),
        "verdicts": verdicts,
        "agreement": {name: round(value, 5) for name, value in agreement.items()},
    }
    path = FILE if paper.is_stored_study else paper.path(FILE.name)
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", "utf-8")


def ranking(figure: str, metric: str) -> Ranking:
    """The paper's test on the authors' own means. Its table has only the right shape."""
    entry = _read()["ranks"][f"{figure} {metric}"]
    ranks = pd.Series(entry["mean ranks"])
    table = pd.DataFrame(index=range(entry["blocks"]), columns=ranks.index)
    test = entry["statistic"], entry["p"], entry["critical difference"]
    return Ranking(table, HIGHER_IS_BETTER[metric], _read()["alpha"], ranks, *test)


def lead(name: str) -> Lead:
    """By a name from `leads.lead_name`."""
    return Lead(**_read()["leads"][name])


def verdict(number: int) -> str | None:
    return _read()["verdicts"].get(str(number))


def problem_counts(number: int, taus: list[int]) -> list[int]:
    """For a claim about most problems: on how many the marks of the authors' tests bear it out, at these τ."""
    counts = zip(TAUS, _read()["problem counts"][str(number)], strict=True)
    return [count for tau, count in counts if tau in taus]


def median_after_removal() -> float:
    """KTDMOEA's gain in HV over DTAEA on the median problem, straight after the removals of 2-7-2."""
    return _read()["median after a removal"]


def lead_by_change(name: str) -> pd.Series:
    """KTDMOEA's lead over DTAEA straight after each change. `authors.leads_by_change` has the names."""
    leads = _read()["leads by change"][name]
    by_sequence = {sequence: pd.Series(own, range(1, len(own) + 1)) for sequence, own in leads.items()}
    return pd.concat(by_sequence, names=["sequence", "change"])


def trade_offs() -> pd.DataFrame:
    """The counts of `changes.trade_offs`, from the authors' marks."""
    return pd.DataFrame(_read()["trade-offs"]).T


def convergence_after_additions() -> pd.Series:
    """DTAEA's GD minus KTDMOEA's on each problem, over the additions of both sequences."""
    return pd.Series(_read()["convergence after additions"])


def is_close(number: int) -> bool:
    """A verdict that cannot be told is not called close."""
    return number in _read()["close"] and verdict(number) != "cannot tell"


def rank_ranges(figure: str, metric: str) -> dict[str, list[float]]:
    """For each algorithm, the best and the worst mean rank that the rounding of the tables allows."""
    return _read()["rank ranges"][f"{figure} {metric}"]


def counts(sequence: str, moment: str, metric: str) -> tuple[int, ...]:
    """KTDMOEA's wins, losses and ties against DTAEA, from the supplement's Tables 2 to 5."""
    return tuple(_read()["counts"][f"{sequence} {moment} {metric}"])


def agreement() -> dict[str, float]:
    """How near the stored study comes to the published values."""
    return _read()["agreement"]


@cache
def _read() -> dict[str, Any]:
    return json.loads(FILE.read_text("utf-8"))
