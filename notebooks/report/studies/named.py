"""The studies behind the notebooks. Each maps a folder, within the results folder, to its grids."""

from collections.abc import Iterable
from typing import Any

from ktdmoea.problems.benchmarks import BENCHMARKS, MATCHED
from ktdmoea.problems.table import get_problem
from ktdmoea.study.paper import BASELINES, BOTH_KTDMOEAS, JUMPS, ONE_BY_ONE, TAUS, Studies, paper
from ktdmoea.study.plan import Study

from . import measures
from .exact import EXACT
from .real import DESIGN, HELD_OUT, n_objectives, real_problem
from .rivals import FROM_PYMOO

RECALL_VARIANTS = ("DTAEAv1-recall", "KTDMOEA-recall-1", "KTDMOEA-recall-4")
MATCHED_PROBLEMS = {name.removesuffix("-matched"): name for name in MATCHED} | {"WFG8": "WFG7-matched"}
MATCHED_FIELD = (
    *("NSGA-II-matched", "DNSGA-II-matched", "MOEA/D-matched", "MOEA/D-KF", "DTAEA"),
    *("KTDMOEA-recall", "KTDMOEA-printed-recall"),
)
METRICS = ("HV", "GD", "MS")

BEYOND_FIELD = ("KTDMOEA", "KTDMOEA-printed", "LEC", "DTAEA", "KTDMOEAv1", "NSGA-II", "Restart")
THRIFTY = ("NSGA-II", "Restart")  # their responses cost N evaluations, so an equal budget changes nothing
COSTLY = tuple(name for name in BEYOND_FIELD if name not in THRIFTY)
ANGLES = (5, 15, 30, 45)
ROTATED = [f"{base}-rot{angle}" for base in ("F2", "WFG4") for angle in ANGLES]
POOL = ("Minus-DTLZ1", "Minus-DTLZ2", "Minus-WFG4")
ENGINEERING_SEQUENCES = {"Crashworthiness": "2-3-2", "CarSideImpact": "2-4-2", "WaterResources": "2-6-2"}
JOURNAL_SEQUENCES = {"Crashworthiness": "2-3-2", "CarSideImpact": "2-3-2", "WaterResources": "2-5-2"}
CONSTRAINED_SEQUENCES = {"CarSideImpact-constrained": "2-3-2", "WaterResources-constrained": "2-5-2"}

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
REVERSED_WEIGHTS = "MOEA/D, weights reversed"

HALF_RESTART = "DNSGA-II (share=0.5)"  # as the supplement states it
ROBUSTNESS_FIELD = (*BOTH_KTDMOEAS, "KTDMOEAv1", *BASELINES, HALF_RESTART, "Restart")
MORE_VARIABLES = 24

NO_RETURN = "2-4-7-3-5"  # no m comes twice, so there is nothing to remember
NOTHING_TO_RECALL = ("7-2-7", JUMPS[1], NO_RETURN)  # no fall to an earlier m, so recall never acts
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
SMALL_FIELD = (  # for N = 150
    *("DTAEA", "Sieve", "Sieve (redraw=False)", "Sieve (budget_size=300)"),
    *("Sieve-HV", "Sieve-HV (budget_size=300)"),
)
REAL_CONTEST = ("Sieve-HV", "GDE3-restart", "AGE-MOEA-restart", "DNSGA-II", "KTDMOEA", "DTAEA")
REAL_FIELD = (*REAL_CONTEST, "HV-restart", "HV-keep", "Sieve", "AGE-MOEA", "NSGA-III")
_THERE_AND_BACK = {3: "2-3-2", 4: "2-4-2", 6: "2-4-6-4-2", 9: "2-5-9-5-2"}
REAL_PROBLEMS = {name: _THERE_AND_BACK[n_objectives(name)] for name in (*DESIGN, *HELD_OUT)}
REAL_TAU = 15


def probes(problems: Any = BENCHMARKS, taus: Any = TAUS, **settings: Any) -> Studies:
    """Two parts of the matched version by themselves, on the standard problems: recall, and MOEA/D's weights."""
    grids = [
        Study("KTDMOEA-recall", problems, ONE_BY_ONE, taus, **settings),
        Study("KTDMOEA-recall", problems, JUMPS, **settings),
        Study(RECALL_VARIANTS, problems, **settings),
        Study(REVERSED_WEIGHTS, problems, taus=taus[0], **settings),
    ]
    return {"probes": grids}


def matched(problems: Any = BENCHMARKS, taus: Any = TAUS, **settings: Any) -> Studies:
    """The paper's study in the matched version, and the runs that tell its causes apart."""
    settings["measure"] = measures.SWEEP
    names = list(dict.fromkeys(MATCHED_PROBLEMS.get(name, name) for name in problems))
    fields: list[Any] = [(MATCHED_FIELD, [*RECALL_VARIANTS, "KTDMOEAv1"], names)]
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
    main = (*BASELINES, *BOTH_KTDMOEAS)
    few: Any = settings | {"runs": min(runs, FEW_RUNS)}
    settings["runs"] = runs
    drawn: Any = settings | {"measure": measures.LAST_CHANGE}
    exact = [name for name in problems if name in EXACT] or ["F2"]
    return {
        "coverage": [
            Study("DTAEA", list(dict.fromkeys([*problems, "F2", "WFG4"])), "2-3", **drawn),
            Study("DTAEA", MATCHED, "2-3", **drawn),
            Study("DTAEA", ["F2", "WFG4"], "3-2", **drawn),
            Study(BOTH_KTDMOEAS, ["F2", "WFG1", "WFG1-unbiased", "WFG1-matched"], "2-3", **drawn),
            Study(BOTH_KTDMOEAS, ["F2", "WFG1", "WFG6"], "7-6-5-4-3-2", **drawn),
            Study("KTDMOEA", ["WFG1-matched", "WFG6-matched"], "7-6-5-4-3-2", **drawn),
        ],
        "switches": [Study(list(SWITCHED.values()), problems, measure=measures.RESPONSE, **settings)],
        "generations": [Study(main, ["F1", "WFG4"], taus=taus[:3], measure="generations", **settings)],
        "journal": [Study(main, *pair, **settings) for pair in (JOURNAL_SEQUENCES | CONSTRAINED_SEQUENCES).items()],
        "exact": [
            Study(main, exact, ONE_BY_ONE, taus, measure=measures.EXACT_GD, **few),
            Study(["DTAEAv1", "DTAEAv1-printed", "KTDMOEAv1"], exact, measure=measures.EXACT_GD, **few),
        ],
        "ablation": [Study(["DTAEAv1", "DTAEAv1-printed", "KTDMOEAv1"], problems, "7-2-7", **settings)],
        "seconds": [Study(main, problems, taus=50, measure=measures.SECONDS, **settings)],
    }


def beyond(problems: Any = BENCHMARKS, **settings: Any) -> Studies:
    """Our own tests. LEC also runs at τ = 50, where its authors published figures."""
    pool: dict[str, Any] = {"warmup": 300} | settings
    return {
        ".": [
            Study(["LEC", "Restart"], problems, ONE_BY_ONE, **settings),
            Study("LEC", problems, "2-7-2", 50, **settings),
        ],
        "rotated": [Study(BEYOND_FIELD, ROTATED, **settings)],
        "pool": [
            Study(BEYOND_FIELD, [f"{name}-M6" for name in POOL], "mild", **pool),
            Study(BEYOND_FIELD, POOL, ["moderate", "severe"], **pool),
        ],
        "engineering": [Study(BEYOND_FIELD, *pair, **settings) for pair in ENGINEERING_SEQUENCES.items()],
        "equal": [Study(COSTLY, problems, equal_evaluations=True, **settings)],
    }


def sieve(problems: Any = BENCHMARKS, **settings: Any) -> Studies:
    """Sieve, Sieve-HV and their rivals at equal evaluations. NSGA-II's runs in the other studies serve here too."""
    settings["equal_evaluations"] = True
    pool: Any = {"warmup": 300} | settings
    small: Any = {"pop_size": 150, "warmup": 300} | settings
    field = (*SIEVE_FIELD, "KTDMOEA-recall")
    return {
        "equal": [
            Study(field, problems, ["2-7-2", JUMPS[0]], **settings),
            Study(SIEVE_FIELD, problems, NOTHING_TO_RECALL, **settings),
            Study(field, problems, "2-7-2", 5, **settings),
            Study("Sieve-HV", problems, ["2-7-2", NO_RETURN], **settings),
            Study(["NSGA-II", *SIEVE_ABLATIONS.values()], problems, NO_RETURN, **settings),
            Study(field, ROTATED, **settings),
            *(Study(field, *pair, **settings) for pair in ENGINEERING_SEQUENCES.items()),
        ],
        "equal-pool": [
            Study([*field, "Sieve-HV"], [f"{name}-M6" for name in POOL], "mild", **pool),
            Study([*field, "Sieve-HV"], POOL, ["moderate", "severe"], **pool),
        ],
        "equal-40": [Study(WIDE_FIELD, [get_problem(name, 40) for name in problems], NO_RETURN, **settings)],
        "equal-small": [Study(SMALL_FIELD, ["F1", "F3"], NO_RETURN, 15, **small)],
    }


def real(**settings: Any) -> Studies:
    """Real design problems, with a small population and budget, against pymoo's optimisers too."""
    shared: Any = {
        "pop_size": 100,
        "warmup": 50,
        "equal_evaluations": True,
        "measure": measures.REAL_IGD_PLUS,
    } | settings
    from_pymoo = {rival.name: rival for rival in FROM_PYMOO}
    field = [from_pymoo.get(name, name) for name in REAL_FIELD]
    grids = [Study(field, real_problem(name), sequence, REAL_TAU, **shared) for name, sequence in REAL_PROBLEMS.items()]
    return {"real": grids}


def robustness(problems: Any = BENCHMARKS, taus: Any = TAUS, **settings: Any) -> Studies:
    """The main experiments at τ = 25, whatever `taus` is, scored in other ways too; and with more variables."""
    larger = [get_problem(name, MORE_VARIABLES) for name in problems]
    return {
        "choices": [Study(ROBUSTNESS_FIELD, problems, ONE_BY_ONE, measure=measures.OTHER_CHOICES, **settings)],
        "choices-24": [Study(ROBUSTNESS_FIELD, larger, ONE_BY_ONE, measure=measures.COVERAGE, **settings)],
    }


def appendix(**settings: Any) -> Studies:
    """All that the verdicts need: notebooks 0 to 9, 11, 12 and 14, and the comparison."""
    return _joined(study(**settings) for study in (paper, diagnostics, probes, matched, robustness))


def tiny(**settings: Any) -> Studies:
    """The shape of all the studies at a size that CI can compute from nothing."""
    small: Any = {"runs": 2, "pop_size": 12, "warmup": 5} | settings
    problems = small.pop("problems", ("F2", "F3", "WFG4"))
    ours = [beyond(problems, **small), sieve(problems, **small), real(**small)]
    return _joined([appendix(problems=problems, taus=(5, 25, 50), **small), *ours])


def _joined(studies: Iterable[Studies]) -> Studies:
    joined: Studies = {}
    for parts in studies:
        for part, grids in parts.items():
            joined[part] = joined.get(part, []) + grids
    return joined


NAMED: dict[str, Any] = {
    study.__name__: study
    for study in (paper, appendix, diagnostics, probes, matched, beyond, sieve, real, robustness, tiny)
}


def known() -> list[Any]:
    """What these studies need besides the library, to repeat a run."""
    return [*measures.MEASURES, *map(real_problem, REAL_PROBLEMS)]
