"""What a notebook ran, read, wrote and found. Its `Appendix` fills this in, and hands it to whoever executes it."""

import os
import pickle
from dataclasses import dataclass, field
from pathlib import Path

from ..runs import FULL_SIZE, Extent, Request

# Variables of the kernel's environment
FILE = "KTDMOEA_OUTCOME"  # where to leave the outcome
NO_PROSE = "KTDMOEA_NO_PROSE"  # an earlier pass found a statement false
BORROW = "KTDMOEA_BORROW"  # this pass only shows what the notebook reads


@dataclass
class Outcome:
    results: Path
    extent: Extent
    seed: int
    alpha: float
    read: list[Request] = field(default_factory=list)
    lacking: set[str] = field(default_factory=set)  # the subfolders of the results that lack runs
    altered: list[str] = field(
        default_factory=list
    )  # in words, how a notebook's own experiment differs from the paper's
    is_stored_study: bool = False  # whole, with verified code, and writing to the committed figures
    written: list[str] = field(default_factory=list)  # among the figures
    tested: dict[str, bool] = field(default_factory=dict)  # whether each statement holds

    @property
    def has_every_case(self) -> bool:
        """Whether it has all the problems, τ and runs of the stored study. A check is about that many."""
        ours, stored = ((one.problems, one.taus, one.runs) for one in (self.extent, FULL_SIZE))
        return ours == stored and not self.altered

    @property
    def is_full_size(self) -> bool:
        return (self.extent, self.seed, self.alpha) == (FULL_SIZE, 1, 0.05) and not self.altered

    @property
    def fits_the_prose(self) -> bool:
        """The one rule for text that was written for the stored study: it needs that size, and every check to hold."""
        return self.is_full_size and not self.lacking and all(self.tested.values())

    def record(self, statement: str, holds: bool) -> None:
        self.tested[statement] = holds and self.tested.get(statement, True)

    def hand_over(self) -> None:
        Path(os.environ[FILE]).write_bytes(pickle.dumps(self))
