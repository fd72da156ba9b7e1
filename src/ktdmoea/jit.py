"""How kernels are compiled and cached. No fastmath, so that a run repeats on other processors.

Two idioms recur in the kernels. Both only save time:

- `a[np.uint64(i)]` is `a[i]`. An unsigned index spares numba's test for a negative one.
- `out[count] = x; count += condition` appends x if the condition holds. It has no branch to mispredict.
"""

import functools
import hashlib
import multiprocessing
import os
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from llvmlite import ir
from numba.core import caching
from numba.extending import intrinsic
from numpy.typing import NDArray

from ktdmoea.source import FILES

Array = NDArray[Any]

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise RuntimeError("unset NUMBA_DISABLE_JIT: the kernels need compiling; step through tests/twins.py instead")


def _cache_folder() -> str | None:
    """A writable folder named after all compiled source: numba alone misses edits to a callee's file."""
    digest = hashlib.sha256(b"".join(text for text in FILES.values() if re.search(rb"@(kernel|helper|inlined)", text)))
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or home, "ktdmoea", digest.hexdigest()[:16])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None  # compile in every process
    return str(folder)


CACHE = _cache_folder()
_COMMON: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_INLINE: dict[str, Any] = {"forceinline": True}


@functools.cache  # once
def _say_why_it_is_slow() -> None:
    if multiprocessing.parent_process() is None and sys.stderr:  # print takes None for standard output
        kept = "later runs start at once" if CACHE else "set NUMBA_CACHE_DIR to keep them"
        print(f"ktdmoea: compiling kernels, which takes some seconds; {kept}", file=sys.stderr)


class _Cache(caching.FunctionCache):
    """That of `cache=True`, except that neither a damaged entry nor a full disk stops a run."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            if found := super().load_overload(sig, target_context):
                return found
        except Exception:  # a damaged pickle can raise almost anything
            with suppress(OSError):
                self.flush()
        _say_why_it_is_slow()

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # it reads the index first, which on a full disk stays damaged
            super().save_overload(sig, data)


class _NoCache(caching.NullCache):
    def load_overload(self, sig: Any, target_context: Any) -> None:
        _say_why_it_is_slow()


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and cache it on disk.

    Call a kernel with one set of argument types only (contiguous, writable arrays). Workers that
    race on a cold cache then write the same entry, which is harmless.
    """
    compiled = numba.njit(**_COMMON)(function)
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, CACHE  # type: ignore[attr-defined]
    try:
        compiled._cache = _Cache(function) if CACHE else _NoCache()
    finally:
        numba.config.CACHE_DIR = theirs  # type: ignore[attr-defined]
    return compiled


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. It cannot allocate, and has no entry point for Python."""
    options: dict[str, Any] = _COMMON | _INLINE | {"no_cpython_wrapper": True}
    return numba.njit(**options)(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A helper whose code is pasted into its caller, which drops the branches that constant arguments rule out."""
    return numba.njit(inline="always", **_COMMON)(function)


@intrinsic
def count_bits(context: Any, word: Any) -> Any:
    """The number of set bits in a 64-bit word."""
    return numba.int64(word), lambda _, builder, signature, args: builder.ctpop(args[0])


def _on_four_words(operation: str) -> Any:
    """f(c, k, a, i, b, j) sets c[k : k + 4] from a[i : i + 4] and b[j : j + 4], with flat indices.

    It is one vector instruction, which the compiler does not find for so short a loop.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        vector, places = ir.VectorType(ir.IntType(64), 4), []
        for k in (0, 2, 4):
            data = context.make_array(signature.args[k])(context, builder, values[k]).data
            places.append(builder.bitcast(builder.gep(data, [values[k + 1]]), vector.as_pointer()))
        a, b = (builder.load(place, align=8, typ=vector) for place in places[1:])
        builder.store(getattr(builder, operation)(a, b), places[0], align=8)

    return intrinsic(lambda _, c, k, a, i, b, j: (numba.void(c, numba.int64, a, numba.int64, b, numba.int64), generate))


union, intersection = _on_four_words("or_"), _on_four_words("and_")


@helper
def lowest_bit(word: int) -> int:
    """The position of the lowest set bit."""
    bits_below = ~word & (word - 1)
    return count_bits(bits_below)  # type: ignore[call-arg]


@helper
def copy(source: Array, target: Array) -> None:
    """target[:] = source, which numba is slow to compile."""
    for k in range(len(target)):
        target[k] = source[k]
