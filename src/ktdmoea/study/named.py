"""The studies behind the notebooks. Each maps a folder, within the results folder, to its grids."""

from typing import Any

from ktdmoea.algorithms.table import PROBE_ALGORITHMS
from ktdmoea.checks import choose
from ktdmoea.metrics.exact import EXACT
from ktdmoea.problems.benchmarks import BENCHMARKS, MATCHED, PROBES
from ktdmoea.problems.table import get_problem
from ktdmoea.study.plan import Study

BASELINES = ("NSGA-II", "DNSGA-II", "MOEA/D", "MOEA/D-KF", "DTAEA")
READINGS = ("KTDMOEA", "KTDMOEA-printed")
VARIANTS = ("DTAEAv1", "KTDMOEAv1", "KTDMOEA-1", "KTDMOEA-4")
PRINTED_VARIANTS = ("DTAEAv1-printed", "KTDMOEA-printed-1", "KTDMOEA-printed-4")
RECALL_VARIANTS = ("DTAEAv1-recall", "KTDMOEA-recall-1", "KTDMOEA-recall-4")
MATCHED_PROBLEMS = {name.removesuffix("-matched"): name for name in MATCHED} | {"WFG8": "WFG7-matched"}
MATCHED_FIELD = (
    *("NSGA-II-matched", "DNSGA-II-matched", "MOEA/D-matched", "MOEA/D-KF", "DTAEA"),
    *("KTDMOEA-recall", "KTDMOEA-printed-recall"),
)
ONE_BY_ONE = ("2-7-2", "7-2-7")
JUMPS = ("2-3-5-7-5-3-2", "7-5-3-2-3-5-7")
TAUS = (5, 25, 50, 200)

RIVALS = ("KTDMOEA", "KTDMOEA-printed", "LEC", "DTAEA", "KTDMOEAv1", "NSGA-II", "Restart")
THRIFTY = ("NSGA-II", "Restart")  # their responses cost N evaluations, so an equal budget changes nothing
COSTLY = tuple(name for name in RIVALS if name not in THRIFTY)
ANGLES = (5, 15, 30, 45)
ROTATED = [f"{base}-rot{angle}" for base in ("F2", "WFG4") for angle in ANGLES]
POOL = ("Minus-DTLZ1", "Minus-DTLZ2", "Minus-WFG4")
ENGINEERING_SEQUENCES = {"Crashworthiness": "2-3-2", "CarSideImpact": "2-4-2", "WaterResources": "2-6-2"}
JOURNAL_SEQUENCES = {"Crashworthiness": "2-3-2", "CarSideImpact": "2-3-2", "WaterResources": "2-5-2"}

FEW_RUNS = 3  # for the exact distances, which repeat much of the paper's study; and for runs made live
# Both readings; the fitted one with each switch in turn set as printed; and both with eq. 6 as it is written.
SWITCHED = {
    "fitted": "KTDMOEA",
    "printed": "KTDMOEA-printed",
    "random_extreme": "KTDMOEA (random_extreme=True)",
    "one_variable": "KTDMOEA (one_variable=False)",
    "reach_bound": "KTDMOEA (reach_bound=False)",
    "growing": "KTDMOEA (growing=True)",
    "extrapolate": "KTDMOEA (extrapolate=True)",
    "printed, extrapolate": "KTDMOEA-printed (extrapolate=True)",
}
TRUE_DIRECTIONS, RANDOM_TIES = "KTDMOEA-recall, true directions", "NSGA-II, random ties"
MOEAD_PROBES = [name for name in PROBE_ALGORITHMS if name.startswith("MOEA/D, ")]
MOEAD_PROBLEMS = ("F2", "WFG4", "WFG6")
KALMAN_PROBES = [name for name in PROBE_ALGORITHMS if name.startswith("MOEA/D-KF, ")]

NO_RETURN = "2-4-7-3-5"  # no m comes twice, so there is nothing to remember
SIEVE_FIELD = ("Sieve", "KTDMOEA", "LEC", "DTAEA")
SIEVE_ABLATIONS = {
    "without polishing": "Sieve (polish=False)",
    "without redrawing": "Sieve (redraw=False)",
    "without adapting": "Sieve (adapt=False)",
    "without selection": "Sieve (select=False)",
    "on KTDMOEA's optimiser": "Sieve-one-archive",
    "KTDMOEA plus selection": "KTDMOEA-select",
}
WIDE_FIELD = ("Sieve", "Sieve-one-archive", "KTDMOEA", "LEC", "DTAEA", "NSGA-II")  # for the test with 40 variables

Studies = dict[str, list[Study]]


def paper(problems: Any = BENCHMARKS, taus: Any = TAUS, **settings: Any) -> Studies:
    """The paper's sections IV and V, with both readings of KTDMOEA."""
    main = (*BASELINES, *READINGS)
    grids = [(main, ONE_BY_ONE, taus), (main, JUMPS, 25), (VARIANTS, "2-7-2", 25)]
    return {
        ".": [Study(algorithms, problems, sequences, tau, **settings) for algorithms, sequences, tau in grids],
        "printed": [Study(PRINTED_VARIANTS, problems, **settings)],
    }


def probes(problems: Any = BENCHMARKS, taus: Any = TAUS, **settings: Any) -> Studies:
    """Altered algorithms and problems, which test what would give the published tables."""
    grids = []
    for main, variants, names in (
        (["KTDMOEA-recall"], RECALL_VARIANTS, problems),
        ([*BASELINES, "KTDMOEA", "KTDMOEA-recall"], [*RECALL_VARIANTS, "KTDMOEAv1"], PROBES),
    ):
        grids += [
            Study(main, names, ONE_BY_ONE, taus, **settings),
            Study(main, names, JUMPS, **settings),
            Study(variants, names, **settings),
        ]
    grids += [
        Study(TRUE_DIRECTIONS, ["F2", "WFG4", "WFG6"], ["2-7-2", *JUMPS], **settings),
        Study(MOEAD_PROBES, MOEAD_PROBLEMS, taus=[5, 25], **settings),
        Study(KALMAN_PROBES, "F2", **settings),
        Study(RANDOM_TIES, ["F1", "F3"], **settings),
    ]
    return {"probes": grids}


def matched(problems: Any = BENCHMARKS, taus: Any = TAUS, **settings: Any) -> Studies:
    """The paper's study in the matched setting, and the runs that tell its causes apart."""
    settings["measure"] = "scores and sweep"
    names = list(dict.fromkeys(MATCHED_PROBLEMS.get(name, name) for name in problems))
    fields = [(MATCHED_FIELD, [*RECALL_VARIANTS, "KTDMOEAv1"], names)]
    if altered := [name for name in names if name in MATCHED]:
        fields.append((["KTDMOEA"], ["DTAEAv1", "KTDMOEA-1", "KTDMOEA-4"], altered))  # without recall
        fields.append((["MOEA/D-matched"], [], [name for name in problems if name in MATCHED_PROBLEMS]))
    grids = []
    for main, variants, own in fields:
        grids += [Study(main, own, ONE_BY_ONE, taus, **settings), Study(main, own, JUMPS, **settings)]
        grids += [Study(variant, own, **settings) for variant in variants]
    return {"matched": grids}


def diagnostics(problems: Any = BENCHMARKS, taus: Any = TAUS, runs: int = 31, **settings: Any) -> Studies:
    """What the notebooks need besides the paper's scores, and the journal version's added experiments."""
    main = (*BASELINES, *READINGS)
    few: Any = settings | {"runs": min(runs, FEW_RUNS)}
    settings["runs"] = runs
    drawn: Any = settings | {"measure": "last change"}
    exact = [name for name in problems if name in EXACT] or ["F2"]
    return {
        "coverage": [
            Study("DTAEA", list(dict.fromkeys([*problems, "F2", "WFG4"])), "2-3", **drawn),
            Study("DTAEA", ["F2", "WFG4"], "3-2", **drawn),
            Study(READINGS, ["F2", "WFG1", "WFG1-unbiased"], "2-3", **drawn),
            Study(READINGS, ["F2", "WFG1", "WFG6"], "7-6-5-4-3-2", **drawn),
        ],
        "switches": [Study(list(SWITCHED.values()), problems, measure="response", **settings)],
        "generations": [Study(main, ["F1", "WFG4"], taus=taus[:3], measure="generations", **settings)],
        "journal": [Study(main, *pair, **settings) for pair in JOURNAL_SEQUENCES.items()],
        "exact": [
            Study(main, exact, ONE_BY_ONE, taus, measure="exact GD", **few),
            Study(["DTAEAv1", "DTAEAv1-printed", "KTDMOEAv1"], exact, measure="exact GD", **few),
        ],
        "seconds": [Study(main, problems, taus=50, measure="seconds", **settings)],
    }


def beyond(problems: Any = BENCHMARKS, **settings: Any) -> Studies:
    """Our own tests. LEC also runs at τ = 50, where its authors published figures."""
    pool: dict[str, Any] = {"warmup": 300} | settings
    return {
        ".": [
            Study(["LEC", "Restart"], problems, ONE_BY_ONE, **settings),
            Study("LEC", problems, "2-7-2", 50, **settings),
        ],
        "rotated": [Study(RIVALS, ROTATED, **settings)],
        "pool": [
            Study(RIVALS, [f"{name}-M6" for name in POOL], "mild", **pool),
            Study(RIVALS, POOL, ["moderate", "severe"], **pool),
        ],
        "engineering": [Study(RIVALS, *pair, **settings) for pair in ENGINEERING_SEQUENCES.items()],
        "equal": [Study(COSTLY, problems, equal_evaluations=True, **settings)],
    }


def sieve(problems: Any = BENCHMARKS, **settings: Any) -> Studies:
    """Sieve and its rivals at equal evaluations. NSGA-II's runs in the other studies serve here too."""
    settings["equal_evaluations"] = True
    pool: Any = {"warmup": 300} | settings
    return {
        "equal": [
            Study(SIEVE_FIELD, problems, [*ONE_BY_ONE, *JUMPS, NO_RETURN], **settings),
            Study(SIEVE_FIELD, problems, "2-7-2", 5, **settings),
            Study(["NSGA-II", *SIEVE_ABLATIONS.values()], problems, NO_RETURN, **settings),
            Study(SIEVE_FIELD, ROTATED, **settings),
            *(Study(SIEVE_FIELD, *pair, **settings) for pair in ENGINEERING_SEQUENCES.items()),
        ],
        "equal-pool": [
            Study(SIEVE_FIELD, [f"{name}-M6" for name in POOL], "mild", **pool),
            Study(SIEVE_FIELD, POOL, ["moderate", "severe"], **pool),
        ],
        "equal-40": [Study(WIDE_FIELD, [get_problem(name, 40) for name in problems], NO_RETURN, **settings)],
    }


def tiny(**settings: Any) -> Studies:
    """The shape of all the studies at a size that CI can compute from nothing."""
    small: Any = {"problems": ("F2", "F3", "WFG4"), "runs": 2, "pop_size": 12, "warmup": 5} | settings
    studies: Studies = {}
    for parts in (
        *(study(taus=(5, 25, 50), **small) for study in (paper, probes, diagnostics)),
        beyond(**small),
        sieve(**small),
    ):
        for part, grids in parts.items():
            studies[part] = studies.get(part, []) + grids
    return studies


NAMED: dict[str, Any] = {
    "paper": paper,
    "diagnostics": diagnostics,
    "probes": probes,
    "matched": matched,
    "beyond": beyond,
    "sieve": sieve,
    "tiny": tiny,
}


def named_study(name: str, **settings: Any) -> Studies:
    return NAMED[choose("study", name, NAMED)](**settings)
