"""How far KTDMOEA is ahead of DTAEA in HV, with intervals that resample the problems."""

from collections.abc import Sequence

import pandas as pd

from ktdmoea.ranking.paired import Lead, leads
from ktdmoea.report.appendix import TOLERANCE, Appendix
from ktdmoea.report.evidence.comparisons import MOMENTS, READINGS, Comparison
from ktdmoea.sequences import count, parse_sequence
from ktdmoea.study.named import JUMPS, ONE_BY_ONE


def gaps(paper: Appendix, sequence: str, moment: str, reading: str = "fitted") -> pd.Series:
    """KTDMOEA's mean HV minus DTAEA's, for each problem, τ and change."""
    pair = Comparison("lead", ("DTAEA", "KTDMOEA"), sequence, moment, ("HV",), main=sequence in ONE_BY_ONE)
    cells = pair.cells(paper, reading)["HV"]
    return (cells["KTDMOEA"] - cells["DTAEA"]).groupby(["problem", "tau", "change"]).mean()


def over_problems(differences: pd.Series, alpha: float) -> Lead:
    """The lead in differences that have `problem` in their index."""
    return leads(differences.groupby("problem").mean().to_frame("lead"), alpha, TOLERANCE)["lead"]


def lead(paper: Appendix, sequence: str, moment: str, reading: str = "fitted", subset: str = "all") -> Lead:
    """The lead over a whole sequence, or over one of its `subsets`."""
    return over_problems(subsets(gaps(paper, sequence, moment, reading), sequence)[subset], paper.alpha)


def subsets(differences: pd.Series, sequence: str) -> dict[str, pd.Series]:
    """All changes; the rises and the falls; and each τ, if there are several."""
    counts = [count(stage) for stage in parse_sequence(sequence)]
    changes, taus = (differences.index.get_level_values(level) for level in ("change", "tau"))
    rises = changes.isin([change for change in range(1, len(counts)) if counts[change] > counts[change - 1]])
    parts = {"all": differences, "m rises": differences[rises], "m falls": differences[~rises]}
    return parts | {f"τ = {tau}": differences[taus == tau] for tau in sorted(set(taus)) if taus.nunique() > 1}


def lead_table(paper: Appendix, readings: Sequence[str] = READINGS) -> pd.DataFrame:
    """A row per moment, sequence, subset and reading."""
    rows = []
    for moment in MOMENTS:
        for sequence in (*ONE_BY_ONE, *JUMPS):
            for reading in readings:
                for name, part in subsets(gaps(paper, sequence, moment, reading), sequence).items():
                    place = {"panel": f"{moment} generation", "group": sequence, "row": name, "series": reading}
                    rows.append(place | over_problems(part, paper.alpha)._asdict())
    return pd.DataFrame(rows)
