"""What a notebook ran, read, wrote and found. Its `Appendix` fills this in, and hands it to whoever executes it."""

import os
import pickle
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ..runs import FULL_SIZE, Extent, Request

# Variables of the kernel's environment
FILE = "KTDMOEA_OUTCOME"  # where to leave the outcome
NO_PROSE = "KTDMOEA_NO_PROSE"  # an earlier pass found a statement false

PAIRED = "the paired test"
Need = int | str  # of a statement: the verdict on the claim with this number, `PAIRED`, or this part of the results


@dataclass
class Outcome:
    results: Path
    extent: Extent
    seed: int
    alpha: float
    read: list[Request] = field(default_factory=list)
    live: set[str] = field(default_factory=set)  # the parts that live runs stand in for
    is_stored_study: bool = False  # whole, with verified code, and writing to the committed figures
    written: list[str] = field(default_factory=list)  # among the figures
    tested: dict[str, bool] = field(default_factory=dict)  # whether each statement holds
    untestable: dict[str, str] = field(default_factory=dict)  # why each other statement cannot be tested
    untested_claims: dict[str, set[int]] = field(default_factory=dict)  # their numbers, by the reason

    @property
    def is_full_size(self) -> bool:
        return (self.extent, self.seed, self.alpha) == (FULL_SIZE, 1, 0.05)

    @property
    def fits_the_prose(self) -> bool:
        """The one rule for text that was written for the stored study: it needs that size, and every check to hold."""
        return self.is_full_size and not (self.live or self.untestable) and all(self.tested.values())

    def record(self, statement: str, holds: bool, needs: Iterable[Need]) -> None:
        if reason := self._why_untestable(statement, list(needs)):
            self.untestable[statement] = reason
        else:
            self.tested[statement] = holds and self.tested.get(statement, True)

    def _why_untestable(self, statement: str, needs: list[Need]) -> str:
        """Besides its `needs`, a statement needs runs of each problem and τ that it names."""
        problems = " ".join(name for request in self.read for name in request.problems)
        taus = " ".join(f"τ = {tau}" for request in self.read for tau in request.taus)
        if _named(statement) - _named(f"{problems} {taus}"):
            return "this run lacks a problem or a τ that they name"
        if parts := {need for need in needs if isinstance(need, str)} - {PAIRED, *(one.part for one in self.read)}:
            return f"the results lack runs in {', '.join(sorted(parts))}"
        if PAIRED in needs and 2 / 2 ** len(self.extent.problems) >= self.alpha:  # its least p
            return "the problems are too few for the paired test ever to be significant"
        reasons = (reason for reason, numbers in self.untested_claims.items() if numbers.intersection(needs))
        return next(reasons, "")

    def hand_over(self) -> None:
        Path(os.environ[FILE]).write_bytes(pickle.dumps(self))


def _named(text: str) -> set[str]:
    return set(re.findall(r"\b(?:WFG\d|F\d|τ = \d+)\b", text))
