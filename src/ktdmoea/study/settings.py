"""The settings that a study stores with its runs: its protocol, and what each algorithm and problem is."""

from collections.abc import Sequence
from typing import Any

from ktdmoea.algorithms.table import Algorithm
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Objectives, parse_sequence
from ktdmoea.study.agreement import agree
from ktdmoea.study.fingerprint import digest, fingerprint, scale_digests
from ktdmoea.study.identity import REVISION, describe
from ktdmoea.study.plan import Study
from ktdmoea.study.workers import Lost, Map

Part = Algorithm | Problem


def entry(part: Part) -> str:
    """Its key in the settings, such as "problem F2"."""
    return f"{'algorithm' if isinstance(part, Algorithm) else 'problem'} {part.name}"


def parts_of(studies: Sequence[Study]) -> list[Part]:
    """Each algorithm and problem once. Two that merely share a name are both listed."""
    parts = (part for study in studies for part in (*study.algorithms, *study.problems))
    return list({id(part): part for part in parts}.values())


def settings_of(studies: Sequence[Study], spread: Map, trusted: dict[str, Any]) -> dict[str, Any]:
    """`trusted` has the stored descriptions of what the user says is unchanged. That code is not called."""
    entries = [study.protocol | {"revision": REVISION} for study in studies]
    for part in parts_of(studies):
        description = describe(part) or trusted.get(entry(part)) or _describe_own(part, studies, spread)
        entries.append({entry(part): description})
    return agree(("this study", one) for one in entries)


def _describe_own(part: Part, studies: Sequence[Study], spread: Map) -> dict[str, Any]:
    """The code is called where its runs will be, since it may not work here, or may crash its process."""
    description: dict[str, Any] = {"own": True}
    stages: set[Objectives] = set()
    if isinstance(part, Problem):
        sequences = [parse_sequence(label) for study in studies if part in study.problems for label in study.sequences]
        stages = {stage for sequence in sequences for stage in sequence}
        scales = scale_digests(part, {stage for sequence in sequences for stage in sequence[1:]})
        description |= {"n_var": part.n_var, "bounds": digest(part.lower, part.upper), "scales": scales}
    [(_, values)] = list(spread(_fingerprint, [(part, stages)]))
    return description | {"values": {} if isinstance(values, Lost) else values}


def _fingerprint(task: tuple[Part, set[Objectives]]) -> dict[str, Any]:
    return fingerprint(*task)
