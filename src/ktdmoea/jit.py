"""How kernels are compiled and cached. No fastmath, so that a run repeats on other processors."""

import hashlib
import multiprocessing
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.extending import intrinsic
from numpy.typing import NDArray

Array = NDArray[Any]


def _cache_folder() -> str | None:
    """A writable folder named after all compiled source: numba alone misses edits to a callee's file."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    digest = hashlib.sha256(b"".join(text for text in sources if b"@kernel" in text or b"@helper" in text))
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or home, "ktdmoea", digest.hexdigest()[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None  # compile in every process
    return str(folder)


CACHE = _cache_folder()


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and cache it on disk.

    Call a kernel with one set of argument types only (contiguous, writable arrays). Workers that
    race on a cold cache then write the same entry, which is harmless.
    """
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, CACHE or ""  # type: ignore[attr-defined]
    try:
        return numba.njit(cache=CACHE is not None, error_model="numpy")(function)
    finally:
        numba.config.CACHE_DIR = theirs  # type: ignore[attr-defined]


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that kernels call. It cannot allocate, and so skips reference counting."""
    return numba.njit(error_model="numpy", _nrt=False, forceinline=True)(function)  # type: ignore[call-overload]


@intrinsic
def count_bits(context: Any, word: Any) -> Any:
    """The number of set bits in a 64-bit word."""
    return numba.int64(word), lambda _, builder, signature, args: builder.ctpop(args[0])


@helper
def lowest_bit(word: int) -> int:
    """The position of the lowest set bit."""
    return count_bits(~word & (word - 1))  # type: ignore[call-arg]


class _Notice(event.Listener):
    """Says once why the first run is slow. numba raises this event only when its cache has no entry."""

    said = False

    def on_start(self, started: Any) -> None:
        dispatcher = started.data["dispatcher"]
        ours = (dispatcher.py_func.__module__ or "").startswith("ktdmoea.")
        if not self.said and ours and "_nrt" not in dispatcher.targetoptions:  # helpers are never cached
            self.said = True
            if multiprocessing.parent_process() is None:
                kept = "later runs start at once" if CACHE else "set NUMBA_CACHE_DIR to keep them"
                print(f"ktdmoea: compiling kernels, which takes some seconds; {kept}", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Notice())
