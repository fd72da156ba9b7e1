"""The main findings under other choices, each changed alone. The rows, columns and rule were fixed before the run.

The rule is the stricter test, on each sequence by itself. A finding survives a choice if its outcome, which is ahead,
level or behind, stays the same in both sequences. Against several rivals, the least favourable outcome counts.
"""

from typing import NamedTuple

OTHERS = ("NSGA-II", "DNSGA-II", "MOEA/D", "MOEA/D-KF")
KINDS = ("additions", "removals")


class Finding(NamedTuple):
    """KTDMOEA against some rivals. It is also how a choice alters that: see `CHOICES`."""

    moment: str
    kinds: tuple[str, ...]
    metric: str
    rivals: tuple[str, ...] = ("DTAEA",)
    subject: str = "KTDMOEA"


FINDINGS = {
    "Straight after an addition": {
        "Diversity, against DTAEA": Finding("first", ("additions",), "MS"),
        "Hypervolume, against DTAEA": Finding("first", ("additions",), "HV"),
        "Diversity, as printed": Finding("first", ("additions",), "MS", subject="KTDMOEA-printed"),
        "Hypervolume, as printed": Finding("first", ("additions",), "HV", subject="KTDMOEA-printed"),
    },
    "Straight after a removal": {
        "Diversity, against DTAEA": Finding("first", ("removals",), "MS"),
        "Hypervolume, against DTAEA": Finding("first", ("removals",), "HV"),
        "Diversity, as printed": Finding("first", ("removals",), "MS", subject="KTDMOEA-printed"),
        "Hypervolume, as printed": Finding("first", ("removals",), "HV", subject="KTDMOEA-printed"),
    },
    "Straight after any change": {
        "Convergence, against DTAEA": Finding("first", KINDS, "GD"),
        "Diversity, against the other four": Finding("first", KINDS, "MS", OTHERS),
        "Hypervolume, against the other four": Finding("first", KINDS, "HV", OTHERS),
    },
    "Just before the next change": {
        "Diversity, against DTAEA": Finding("last", KINDS, "MS"),
        "Hypervolume, against DTAEA": Finding("last", KINDS, "HV"),
        "Hypervolume, against the other four": Finding("last", KINDS, "HV", OTHERS),
        "Hypervolume after additions, against no transfer": Finding("last", ("additions",), "HV", ("KTDMOEAv1",)),
    },
}
CHOICES = (
    "as in the main study",
    "coverage for spread",
    "IGD+ for hypervolume",
    "tighter reference point",
    "one generation later",
    "both of DTAEA's archives",
    "24 variables",
    "DNSGA-II restarts half",
)
