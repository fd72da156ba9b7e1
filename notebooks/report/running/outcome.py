"""What a notebook ran, read, wrote and found. Its `Appendix` fills this in, and hands it to whoever executes it."""

import os
import pickle
from dataclasses import dataclass, field
from pathlib import Path

from ..runs import FULL_SIZE, Extent, Request

# Variables of the kernel's environment
FILE = "KTDMOEA_OUTCOME"  # where to leave the outcome
NO_PROSE = "KTDMOEA_NO_PROSE"  # an earlier pass found a statement false


@dataclass
class Outcome:
    results: Path
    extent: Extent
    seed: int
    alpha: float
    read: list[Request] = field(default_factory=list)
    lacking: set[str] = field(default_factory=set)  # the subfolders of the results that lack runs
    is_stored_study: bool = False  # whole, with verified code, and writing to the committed figures
    written: list[str] = field(default_factory=list)  # among the figures
    tested: dict[str, bool] = field(default_factory=dict)  # whether each statement holds

    @property
    def has_every_case(self) -> bool:
        """Whether it has all the problems, τ and runs of the stored study. A check is about that many."""
        own = self.extent
        return (own.problems, own.taus, own.runs) == (FULL_SIZE.problems, FULL_SIZE.taus, FULL_SIZE.runs)

    @property
    def is_full_size(self) -> bool:
        return (self.extent, self.seed, self.alpha) == (FULL_SIZE, 1, 0.05)

    @property
    def fits_the_prose(self) -> bool:
        """The one rule for text that was written for the stored study: it needs that size, and every check to hold."""
        return self.is_full_size and not self.lacking and all(self.tested.values())

    def record(self, statement: str, holds: bool) -> None:
        self.tested[statement] = holds and self.tested.get(statement, True)

    def hand_over(self) -> None:
        Path(os.environ[FILE]).write_bytes(pickle.dumps(self))
