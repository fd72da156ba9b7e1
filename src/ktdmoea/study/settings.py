"""The settings that a study stores with its runs: its protocol, and what each algorithm and problem is."""

from collections.abc import Iterator, Sequence
from typing import Any

from ktdmoea.algorithms.table import Algorithm
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Objectives, Stages, parse_sequence
from ktdmoea.study import fingerprint
from ktdmoea.study.agreement import agree
from ktdmoea.study.identity import REVISION, describe_algorithm, describe_problem, first_description
from ktdmoea.study.plan import Study
from ktdmoea.study.workers import Lost, Map


def named_parts(studies: Sequence[Study]) -> Iterator[tuple[str, Algorithm | Problem]]:
    for study in studies:
        yield from ((f"algorithm {algorithm.name}", algorithm) for algorithm in study.algorithms)
        yield from ((f"problem {problem.name}", problem) for problem in study.problems)


def settings_of(studies: Sequence[Study], spread: Map) -> tuple[dict[str, Any], dict[str, Any]]:
    """The studies' settings; and each algorithm and problem as the first release described it."""
    parts = list({id(part): (name, part) for name, part in named_parts(studies)}.values())
    former = {name: first_description(part) for name, part in parts}
    described = [
        describe_algorithm(part) if isinstance(part, Algorithm) else describe_problem(part) for _, part in parts
    ]
    for (_, part), description in zip(parts, described, strict=True):
        if isinstance(part, Problem) and "definition" in description:
            labels = (label for study in studies if part in study.problems for label in study.sequences)
            description |= _fingerprint(part, [parse_sequence(label) for label in labels], spread)
    protocols = [study.protocol | {"revision": REVISION} for study in studies]
    entries = [{name: description} for (name, _), description in zip(parts, described, strict=True)]
    return agree(("this study", entry) for entry in protocols + entries), former


def upgraded(stored: dict[str, Any], settings: dict[str, Any], former: dict[str, Any]) -> dict[str, Any]:
    """Stored settings, with today's description of whatever they describe in the former way."""
    return {name: settings[name] if former.get(name) == value else value for name, value in stored.items()}


def _fingerprint(problem: Problem, sequences: list[Stages], spread: Map) -> dict[str, Any]:
    """The function is called where its runs will be, since it may not work here, or may crash its process."""
    scored = list(dict.fromkeys(stage for stages in sequences for stage in stages[1:]))
    stages = list(dict.fromkeys([*(stages[0] for stages in sequences), *scored]))
    digests = {"code": fingerprint.code_digest(problem), "scales": fingerprint.scale_digests(problem, scored)}
    [(_, probed)] = list(spread(_probe, [(problem, stages)]))
    return digests | ({"values": {}, "stateful": False} if isinstance(probed, Lost) else probed)


def _probe(task: tuple[Problem, list[Objectives]]) -> dict[str, Any]:
    before = describe_problem(task[0])
    return {"values": fingerprint.value_digests(*task), "stateful": describe_problem(task[0]) != before}
