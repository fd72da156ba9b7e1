"""The settings that a study stores with its runs: its protocol, and what each algorithm and problem is."""

from collections.abc import Sequence
from typing import Any

from ktdmoea.problems.base import Problem
from ktdmoea.study.agreement import StoreError, agree
from ktdmoea.study.corrections import lacking
from ktdmoea.study.fingerprint import Part, digest, entry, fingerprint, scale_digests, stages_of
from ktdmoea.study.guard import Guard
from ktdmoea.study.identity import REVISION, describe, inherited
from ktdmoea.study.plan import Study, name_clash
from ktdmoea.study.signatures import edit_of
from ktdmoea.study.workers import Lost


def parts_of(studies: Sequence[Study]) -> list[Part]:
    """Each algorithm and problem once. Two that merely share a name are both listed."""
    parts = (part for study in studies for part in (*study.algorithms, *study.problems))
    return list({id(part): part for part in parts}.values())


def settings_of(studies: Sequence[Study], guard: Guard, trusted: dict[str, Any]) -> dict[str, Any]:
    """`trusted` has the stored descriptions of what the user says is unchanged. That code is not called."""
    settings = agree((f"study {i}", study.protocol | {"revision": REVISION}) for i, study in enumerate(studies, 1))
    for part in parts_of(studies):
        built_in = describe(part)
        description = built_in | edit_of(part) if built_in else trusted.get(entry(part))
        if not description or lacking(description, inherited(part)):
            description = _describe_own(part, studies, guard)
        try:
            settings = agree(("this study", one) for one in (settings, {entry(part): description}))
        except StoreError:
            raise name_clash(entry(part)) from None
    return settings


def _describe_own(part: Part, studies: Sequence[Study], guard: Guard) -> dict[str, Any]:
    """The code is called where its runs will be, since it may crash its process."""
    description: dict[str, Any] = {"own": True, **inherited(part)}
    if isinstance(part, Problem):
        scales = scale_digests(part, studies)
        description |= {"n_var": part.n_var, "bounds": digest(part.lower, part.upper), "scales": scales}
    values = guard.call(fingerprint, part, stages_of(part, studies))
    return description | {"values": {} if isinstance(values, Lost) else values}
