"""The progress bar of a run or a study."""

import sys
from typing import Any

from tqdm.std import TqdmDefaultWriteLock, tqdm


class _Bar(tqdm):
    """With tqdm's lock for threads only: to make its lock for processes would fix multiprocessing's start method."""


_Bar.set_lock(TqdmDefaultWriteLock.th_lock)


def progress_bar(total: int, desc: str, disable: bool = False, **options: Any) -> tqdm:
    """A bar that counts generations, with tqdm's `options`. Under pythonw there is no standard error, and no bar."""
    terminal = hasattr(sys.stderr, "isatty") and sys.stderr.isatty()
    options.setdefault("mininterval", 1 if terminal else 30)
    return _Bar(total=total, desc=desc, disable=disable or sys.stderr is None, unit=" generations", **options)
