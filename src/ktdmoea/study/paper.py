"""The paper's study, which `ktdmoea study paper` runs."""

from collections.abc import Callable
from typing import Any

from ktdmoea.problems.benchmarks import BENCHMARKS
from ktdmoea.study.plan import Study

BASELINES = ("NSGA-II", "DNSGA-II", "MOEA/D", "MOEA/D-KF", "DTAEA")
BOTH_KTDMOEAS = ("KTDMOEA", "KTDMOEA-printed")
VARIANTS = ("DTAEAv1", "KTDMOEAv1", "KTDMOEA-1", "KTDMOEA-4")
PRINTED_VARIANTS = ("DTAEAv1-printed", "KTDMOEA-printed-1", "KTDMOEA-printed-4")
ONE_BY_ONE = ("2-7-2", "7-2-7")
JUMPS = ("2-3-5-7-5-3-2", "7-5-3-2-3-5-7")
TAUS = (5, 25, 50, 200)

Studies = dict[str, list[Study]]  # the grids of each folder, within the results folder


def paper(problems: Any = BENCHMARKS, taus: Any = TAUS, **settings: Any) -> Studies:
    """Sections IV and V, with KTDMOEA both as fitted and as printed."""
    main = (*BASELINES, *BOTH_KTDMOEAS)
    grids = [(main, ONE_BY_ONE, taus), (main, JUMPS, 25), (VARIANTS, "2-7-2", 25)]
    return {
        ".": [Study(algorithms, problems, sequences, tau, **settings) for algorithms, sequences, tau in grids],
        "printed": [Study(PRINTED_VARIANTS, problems, **settings)],
    }


STUDIES: dict[str, Callable[..., Studies]] = {"paper": paper}
