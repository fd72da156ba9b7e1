"""WFG1-9 (Huband et al. 2006) with k = m - 1 position variables.

With that k every position group holds one variable, so only the distance variables need reducing.
Each problem writes its objectives at z into f. Its transformations change y, a scaled copy of z, in place.
"""

import numpy as np

from ktdmoea.jit import Array, helper
from ktdmoea.problems.shapes import concave, disconnected, linear, mixed
from ktdmoea.problems.trig import cos_pi


@helper
def clip(y: float) -> float:
    return min(max(y, 0.0), 1.0)


@helper
def s_linear(y: Array) -> None:
    for i in range(len(y)):
        y[i] = clip(abs(y[i] - 0.35) / abs(np.floor(0.35 - y[i]) + 0.35))


@helper
def s_deceptive(y: Array) -> None:
    a, b, c = 0.35, 0.001, 0.05
    for i in range(len(y)):
        below = np.floor(y[i] - a + b) * ((1 - c + (a - b) / b) / (a - b))
        above = np.floor(a + b - y[i]) * ((1 - c + (1 - a - b) / b) / (1 - a - b))
        y[i] = clip(1 + (abs(y[i] - a) - b) * (below + above + 1 / b))


@helper
def s_multimodal(y: Array, hills: float) -> None:
    for i in range(len(y)):
        t = abs(y[i] - 0.35) / (2 * (np.floor(0.35 - y[i]) + 0.35))
        y[i] = clip((1 + cos_pi(122 * (0.5 - t)) + 4 * hills * t * t) / (hills + 2))  # 4A + 2, A = 30


@helper
def b_flat(y: Array) -> None:
    a, b, c = 0.8, 0.75, 0.85
    for i in range(len(y)):
        below = min(0.0, np.floor(y[i] - b)) * a * (b - y[i]) / b
        above = min(0.0, np.floor(c - y[i])) * (1 - a) * (y[i] - c) / (1 - c)
        y[i] = clip(a + below - above)


@helper
def b_polynomial(y: Array) -> None:
    for i in range(len(y)):
        y[i] = y[i] ** 0.02


@helper
def _b_parameter(y: float, u: float) -> float:
    a = 0.98 / 49.98
    return y ** (0.02 + 49.98 * (a - (1 - 2 * u) * abs(np.floor(0.5 - u) + a)))


@helper
def b_by_later(y: Array, stop: int) -> None:
    """Bias each variable before `stop` by the mean of those after it."""
    total = 0.0
    for i in range(len(y) - 1, -1, -1):
        before = y[i]
        if i < stop:
            y[i] = _b_parameter(before, total / (len(y) - 1 - i))
        total += before


@helper
def b_by_earlier(y: Array, first: int) -> None:
    """Bias each variable from `first` on by the mean of those before it."""
    total = 0.0
    for i in range(len(y)):
        before = y[i]
        if i >= first:
            y[i] = _b_parameter(before, total / i)
        total += before


@helper
def r_sum(y: Array, weight: float, growth: float) -> float:
    """The mean with weights `weight`, `weight + growth`, and so on."""
    total = weights = 0.0
    for i in range(len(y)):
        total += (weight + growth * i) * y[i]
        weights += weight + growth * i
    return total / weights


@helper
def r_nonseparable(y: Array) -> float:
    total, half = 0.0, (len(y) + 1) // 2
    for i in range(len(y)):
        total += y[i]
        for j in range(i):
            total += 2 * abs(y[i] - y[j])
    return clip(total / (half * (1 + 2 * len(y) - 2 * half)))


@helper
def r_pairs(y: Array) -> float:
    """The mean of r_nonseparable over pairs. An odd variable at the end is a term of its own."""
    total, pairs = 0.0, len(y) // 2
    for p in range(pairs):
        total += r_nonseparable(y[2 * p : 2 * p + 2])
    if 2 * pairs < len(y):
        return (total + y[len(y) - 1]) / (pairs + 1)
    return total / pairs


@helper
def degenerate(positions: Array, distance: float) -> None:
    """WFG3: on the front, where the distance is 0, these positions are all 0.5."""
    for i in range(len(positions)):
        positions[i] = distance * (positions[i] - 0.5) + 0.5


@helper
def start(z: Array, f: Array, y: Array) -> int:
    """Scale z into y, and return k."""
    for i in range(len(z)):
        y[i] = z[i] / (2 * i + 2)
    return len(f) - 1


@helper
def finish(f: Array, distance: float) -> None:
    """Turn the shape h, which f holds, into the objectives."""
    for j in range(len(f)):
        f[j] = distance + (2 * j + 2) * f[j]


@helper
def finish_concave(y: Array, f: Array, distance: float) -> None:
    concave(y, f)
    finish(f, distance)


@helper
def wfg1(z: Array, f: Array, y: Array, biased: bool) -> None:
    k = start(z, f, y)
    s_linear(y[k:])
    b_flat(y[k:])
    if biased:
        b_polynomial(y)
    mixed(y, f)
    finish(f, r_sum(y[k:], k + 1.0, 1.0))


@helper
def wfg2(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    s_linear(y[k:])
    disconnected(y, f)
    finish(f, r_pairs(y[k:]))


@helper
def wfg3(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    s_linear(y[k:])
    distance = r_pairs(y[k:])
    degenerate(y[1:k], distance)
    linear(y, f, 1.0)
    finish(f, distance)


@helper
def wfg4(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    s_multimodal(y, 10.0)
    finish_concave(y, f, r_sum(y[k:], 1.0, 0.0))


@helper
def wfg5(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    s_deceptive(y)
    finish_concave(y, f, r_sum(y[k:], 1.0, 0.0))


@helper
def wfg6(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    s_linear(y[k:])
    finish_concave(y, f, r_nonseparable(y[k:]))


@helper
def wfg7(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    b_by_later(y, k)
    s_linear(y[k:])
    finish_concave(y, f, r_sum(y[k:], 1.0, 0.0))


@helper
def wfg8(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    b_by_earlier(y, k)
    s_linear(y[k:])
    finish_concave(y, f, r_sum(y[k:], 1.0, 0.0))


@helper
def wfg9(z: Array, f: Array, y: Array) -> None:
    k = start(z, f, y)
    b_by_later(y, len(y) - 1)
    s_deceptive(y[:k])
    s_multimodal(y[k:], 95.0)
    finish_concave(y, f, r_nonseparable(y[k:]))
