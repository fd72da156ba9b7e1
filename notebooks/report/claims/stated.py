"""The paper's empirical claims, as data. Sections V-F to V-H are only in the journal version."""

from dataclasses import dataclass
from typing import Any

from . import comparisons as c

# The paper's own research questions, and the sections that answer each
QUESTIONS = {
    "Does DTAEA lack diversity?": ("II-C",),
    "Is the population better straight after a change?": ("V-A",),
    "Does transfer help the optimisation?": ("V-B", "V-C", "V-D", "V-E"),
    "The journal version's additions": ("V-F", "V-G", "V-H"),
}
COVERED, LARGE_PART = 0.8, 0.5  # the coverage that we take "covers the front" and "a large area" to mean

# The supplement's Table 1: the shape of each problem's front, and the features of its landscape
FEATURES = {
    "F1": ("linear", "multimodal"),
    "F2": ("concave", ""),
    "F3": ("concave", "multimodal"),
    "F4": ("concave", "biased"),
    "WFG1": ("mixed", "biased"),
    "WFG2": ("convex, disconnected", "nonseparable"),
    "WFG3": ("linear, degenerate", "nonseparable"),
    "WFG4": ("concave", "multimodal"),
    "WFG5": ("concave", "deceptive"),
    "WFG6": ("concave", "nonseparable"),
    "WFG7": ("concave", "biased"),
    "WFG8": ("concave", "biased, nonseparable"),
    "WFG9": ("concave", "biased, multimodal, deceptive, nonseparable"),
}
HARD = tuple(name for name, (_, kind) in FEATURES.items() if "nonseparable" in kind or "deceptive" in kind)


@dataclass(frozen=True)
class Claim:
    """`rule` names a method of `judging.Judge`, which gets the `arguments`."""

    section: str
    text: str
    rule: str
    arguments: tuple[Any, ...] = ()
    source: str = "the text"  # the paper's evidence
    answers: str = ""  # the section whose research question it belongs to, if that is not its own

    @property
    def is_journals(self) -> bool:
        return self.section.startswith(("V-F", "V-G", "V-H"))


@dataclass(frozen=True)
class Ranked:
    """In a comparison, the last algorithm beats every other, except those that it `ties` or `trails`."""

    comparison: c.Comparison
    metric: str
    ties: tuple[str, ...] = ()
    trails: tuple[str, ...] = ()
    p: float | None = None  # of Friedman's test, as the paper prints it

    @property
    def expected(self) -> dict[str, int]:
        rivals = self.comparison.algorithms[:-1]
        return {name: 0 if name in self.ties else -1 if name in self.trails else 1 for name in rivals}


def ranked(section: str, one: c.Comparison, metric: str, p: float | None, stand: str = "leads", **place: Any) -> Claim:
    where = "engineering problems" if one.part == "journal" else one.sequence
    text = f"{one.moment.capitalize()} generation, {where}, {metric}: {one.algorithms[-1]} {stand}"
    source = f"Fig. {one.name[3:].lstrip('0')}" + (f", p = {p:.2g}" if p else "")
    return Claim(section, text, "ranked", (Ranked(one, metric, p=p, **place),), source)


_DIVERSE = "more diversity than DTAEA and no worse convergence, on most problems at every τ"
_CONVERGED = "better convergence than DTAEA and no less diversity, on most problems at every τ"
_CONCEDED = "supplement, III-B1 and III-B2"
_SECOND = "is no worse than DNSGA-II, and beats DTAEA and both MOEA/Ds"
_WITH_DTAEA = "shares the lead with DTAEA"

CLAIMS = {
    "DTAEA on hard problems": Claim(
        "abstract", "DTAEA lacks diversity on nonseparable and deceptive problems", "hard_problems", answers="II-C"
    ),
    "fast change": Claim("abstract", "The gain is greatest under fast change", "fast_change", answers="V-B"),
    "DTAEA's CA, 2→3": Claim(
        "II-C",
        "2→3: DTAEA's new CA lacks diversity on F2 and WFG4",
        "archive",
        ("first", ["2-3"], ["F2", "WFG4"], False),
        "Fig. 1",
    ),
    "DTAEA's DA on F2, 2→3": Claim(
        "II-C", "2→3: its DA covers the front of F2", "archive", ("DA", ["2-3"], ["F2"], True), "Fig. 1"
    ),
    "DTAEA's DA on WFG4, 2→3": Claim(
        "II-C", "2→3: its DA covers only part of WFG4's", "archive", ("DA", ["2-3"], ["WFG4"], False), "Fig. 1"
    ),
    "DTAEA's DA on F2, 3→2": Claim(
        "II-C", "3→2: its DA covers the front of F2", "archive", ("DA", ["3-2"], ["F2"], True), "Fig. 2"
    ),
    "DTAEA's two archives": Claim(
        "II-C",
        "CA and DA together lack diversity in all four cases",
        "archive",
        ("CA and DA", ["2-3", "3-2"], ["F2", "WFG4"], False),
        "Figs. 1, 2",
    ),
    "DTAEA's DA on WFG4, 3→2": Claim(
        "II-C", "3→2: its DA leaves areas at high f2 bare on WFG4, unlike on F2", "bare_areas", (), "Fig. 2"
    ),
    "first HV, 2-7-2": ranked("V-A1", c.FIG5, "HV", 3.57e-251),
    "first GD, 2-7-2": ranked("V-A1", c.FIG5, "GD", 9.14e-256),
    "first MS, 2-7-2": ranked("V-A1", c.FIG5, "MS", 1.44e-117),
    "first diversity, 2-7-2": Claim(
        "V-A1", f"First generation, 2-7-2: {_DIVERSE}", "most_problems", (c.FIG5, "MS", "GD")
    ),
    "first HV, 7-2-7": ranked("V-A2", c.FIG6, "HV", 1.97e-240),
    "first GD, 7-2-7": ranked("V-A2", c.FIG6, "GD", 4.72e-221, _WITH_DTAEA, ties=("DTAEA",)),
    "first MS, 7-2-7": ranked("V-A2", c.FIG6, "MS", 6.87e-113),
    "first diversity, 7-2-7": Claim(
        "V-A2", f"First generation, 7-2-7: {_DIVERSE}", "most_problems", (c.FIG6, "MS", "GD")
    ),
    "expansion on F2": Claim(
        "V-A3", "2→3: expansion covers almost all of F2's front", "expansion", ("F2", COVERED), "Fig. 7"
    ),
    "expansion on WFG1": Claim(
        "V-A3", "2→3: expansion covers a large part of WFG1's front", "expansion", ("WFG1", LARGE_PART), "Fig. 7"
    ),
    "expansion to the boundary": Claim(
        "V-A3", "2→3: some transferred solutions reach the front's boundary", "boundary", (), "Fig. 7"
    ),
    "contraction, GD": Claim(
        "V-A3", "3→2: contraction improves convergence on F2, and on WFG1 or WFG6", "contraction", ("GD",), "Fig. 8"
    ),
    "contraction, MS": Claim(
        "V-A3", "3→2: contraction improves diversity on F2, and on WFG1 or WFG6", "contraction", ("MS",), "Fig. 8"
    ),
    "last HV, 2-7-2": ranked("V-B1", c.FIG9, "HV", 6.83e-215),
    "last GD, 2-7-2": ranked("V-B1", c.FIG9, "GD", 6.22e-160),
    "last MS, 2-7-2": ranked("V-B1", c.FIG9, "MS", 4.27e-164, f"{_WITH_DTAEA} and NSGA-II", ties=("DTAEA", "NSGA-II")),
    "last convergence, 2-7-2": Claim(
        "V-B1", f"Last generation, 2-7-2: {_CONVERGED}", "most_problems", (c.FIG9, "GD", "MS")
    ),
    "last HV, 7-2-7": ranked("V-B2", c.FIG10, "HV", 3.56e-223),
    "last GD, 7-2-7": ranked("V-B2", c.FIG10, "GD", 1.58e-129),
    "last MS, 7-2-7": ranked("V-B2", c.FIG10, "MS", 4.98e-183, _SECOND, ties=("DNSGA-II",), trails=("NSGA-II",)),
    "last convergence, 7-2-7": Claim(
        "V-B2", f"Last generation, 7-2-7: {_CONVERGED}", "most_problems", (c.FIG10, "GD", "MS")
    ),
    "every speed": Claim("V-B3", "The lead is robust to the frequency of change", "every_tau"),
    "slow change": Claim(
        "V-B3",
        "Under slow change DTAEA wins on WFG1, WFG5, WFG6 and WFG9 in 2-7-2, but not in 7-2-7",
        "slow_change",
        (["WFG1", "WFG5", "WFG6", "WFG9"],),
        "supplement, III-B3",
    ),
    "transfer in DTAEA, HV": ranked("V-C", c.FIG11, "HV", 9.97e-34, "beats DTAEA"),
    "transfer in DTAEA, GD": ranked("V-C", c.FIG11, "GD", 5.40e-14, "beats DTAEA"),
    "transfer in DTAEA, MS": ranked("V-C", c.FIG11, "MS", 0.0017, "beats DTAEA"),
    "transfer in KTDMOEA, HV": ranked("V-C", c.FIG12, "HV", 1.50e-57, "beats KTDMOEAv1"),
    "transfer in KTDMOEA, GD": ranked("V-C", c.FIG12, "GD", 4.88e-07, "beats KTDMOEAv1"),
    "transfer in KTDMOEA, MS": ranked("V-C", c.FIG12, "MS", 8.63e-35, "beats KTDMOEAv1"),
    "jumps from two": ranked("V-D", c.FIG13A, "HV", 9.6123e-232),
    "jumps from seven": ranked("V-D", c.FIG13B, "HV", 9.6955e-181, _WITH_DTAEA, ties=("DTAEA",)),
    "every θ leads": Claim(
        "V-E", "KTDMOEA leads on HV with each of θ = 1, 2 and 4", "every_theta", (), "Fig. 14, p = 1.8e-281"
    ),
    "θ does not matter": Claim("V-E", "θ = 1, 2 and 4 do not differ significantly", "same_theta", (), "Fig. 14"),
    "quicker than DTAEA": Claim(
        "V-F", "KTDMOEA takes less time than DTAEA", "time", (["DTAEA"], 1), "Fig. 15, p = 1.5e-106"
    ),
    "slower than the static rivals": Claim(
        "V-F", "NSGA-II and MOEA/D take less time than KTDMOEA", "time", (["NSGA-II", "MOEA/D"], -1), "Fig. 15"
    ),
    "HV over the generations": Claim(
        "V-G", "On F1 and WFG4, KTDMOEA's HV over the generations is the highest", "trajectories", (), "Fig. 16"
    ),
    "first HV, engineering": ranked("V-H", c.FIG17A, "HV", None),
    "last HV, engineering": ranked(
        "V-H",
        c.FIG17B,
        "HV",
        None,
        "is no worse than DTAEA, and beats both MOEA/Ds",
        ties=("DTAEA",),
        trails=("NSGA-II", "DNSGA-II"),
    ),
    # The supplement's concessions
    "loss on F4": Claim(
        "V-B3", "On F4, KTDMOEA ends a stage with less HV than DTAEA", "concession", ("F4", ["DTAEA"]), _CONCEDED
    ),
    "loss on WFG3": Claim(
        "V-B3",
        "On WFG3, it ends with less HV than NSGA-II, DNSGA-II and DTAEA",
        "concession",
        ("WFG3", ["NSGA-II", "DNSGA-II", "DTAEA"]),
        _CONCEDED,
    ),
    "no direction on F4": Claim(
        "V-A3", "On F4, expansion finds no direction", "no_direction", ("F4",), "supplement, III-A3"
    ),
}
