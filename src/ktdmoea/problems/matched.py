"""The altered WFG problems of the matched version. They are evidence about the published tables, not benchmarks.

The numbers in the comments are those of the list in docs/settings.md. Each problem writes its objectives at z into f.
"""

from ktdmoea.jit import Array, copy, helper
from ktdmoea.problems import wfg
from ktdmoea.problems.shapes import disconnected, linear, mixed


@helper
def _nonseparable_overrun(y: Array, start: int, size: int) -> float:
    """2: r_nonsep of y[start : start + size], with its index taken modulo size + 1. Past the end of y it reads 0."""
    total, half = 0.0, (size + 1) // 2
    for i in range(size):
        total += y[start + i]
        for step in range(1, size):
            other = start + (i + step) % (size + 1)
            total += abs(y[start + i] - (y[other] if other < len(y) else 0.0))
    return wfg.clip(total / (half * (1 + 2 * size - 2 * half)))


@helper
def _first_and_pairs(y: Array, k: int) -> float:
    """3: the mean of the first distance variable alone, and of the pairs from that same variable on."""
    total, pairs = y[k], (len(y) - k) // 2
    for pair in range(pairs):
        total += _nonseparable_overrun(y, k + 2 * pair, 2)
    return total / (pairs + 1)


@helper
def wfg1(z: Array, f: Array, y: Array) -> None:
    k = wfg.start(z, f, y)
    wfg.s_linear(y[k:])
    wfg.b_flat(y[k:])
    for i in range(len(y)):
        y[i] = y[i] ** 0.2  # 4: in place of 0.02
    mixed(y, f)
    wfg.finish(f, wfg.r_sum(y[k:], k + 1.0, 1.0))


@helper
def wfg2(z: Array, f: Array, y: Array) -> None:
    k = wfg.start(z, f, y)
    wfg.s_linear(y[k:])
    disconnected(y, f)
    wfg.finish(f, _first_and_pairs(y, k))


@helper
def wfg3(z: Array, f: Array, y: Array) -> None:
    k = wfg.start(z, f, y)
    wfg.s_linear(y[k:])
    distance = _first_and_pairs(y, k)
    wfg.degenerate(y[1:k], distance)
    linear(y, f, 1.0)
    wfg.finish(f, distance)


@helper
def wfg6(z: Array, f: Array, y: Array) -> None:
    k = wfg.start(z, f, y)
    wfg.s_linear(y[k:])
    wfg.finish_concave(y, f, _nonseparable_overrun(y, k, len(y) - k))


@helper
def wfg7(z: Array, f: Array, y: Array) -> None:
    """1: no bias step, and z is not scaled. WFG8 is then the same problem."""
    k = len(f) - 1
    copy(z, y)
    for i in range(k):
        y[i] = wfg.clip(y[i])
    wfg.s_linear(y[k:])
    wfg.finish_concave(y, f, wfg.r_sum(y[k:], 1.0, 0.0))


@helper
def wfg9(z: Array, f: Array, y: Array) -> None:
    """1: no bias step, and z is not scaled."""
    k = len(f) - 1
    copy(z, y)
    wfg.s_deceptive(y[:k])
    wfg.s_multimodal(y[k:], 95.0)
    wfg.finish_concave(y, f, _nonseparable_overrun(y, k, len(y) - k))
