"""WFG1-9 (Huband et al. 2006) with k = m - 1 position variables.

With that k every position group holds one variable, so only the distance variables need reducing.
A problem is a chain of transformations that change y in place and return the distance t_M.
"""

import numpy as np

from ktdmoea.jit import Array, helper
from ktdmoea.problems.shapes import concave, disconnected, linear, mixed
from ktdmoea.problems.trig import cos_pi


@helper
def _clip(y: float) -> float:
    return min(max(y, 0.0), 1.0)


@helper
def s_linear(y: Array) -> None:
    for i in range(len(y)):
        y[i] = _clip(abs(y[i] - 0.35) / abs(np.floor(0.35 - y[i]) + 0.35))


@helper
def s_deceptive(y: Array) -> None:
    a, b, c = 0.35, 0.001, 0.05
    for i in range(len(y)):
        below = np.floor(y[i] - a + b) * ((1 - c + (a - b) / b) / (a - b))
        above = np.floor(a + b - y[i]) * ((1 - c + (1 - a - b) / b) / (1 - a - b))
        y[i] = _clip(1 + (abs(y[i] - a) - b) * (below + above + 1 / b))


@helper
def s_multimodal(y: Array, hills: float) -> None:
    for i in range(len(y)):
        t = abs(y[i] - 0.35) / (2 * (np.floor(0.35 - y[i]) + 0.35))
        y[i] = _clip((1 + cos_pi(122 * (0.5 - t)) + 4 * hills * t * t) / (hills + 2))  # 4A + 2, A = 30


@helper
def b_flat(y: Array) -> None:
    a, b, c = 0.8, 0.75, 0.85
    for i in range(len(y)):
        below = min(0.0, np.floor(y[i] - b)) * a * (b - y[i]) / b
        above = min(0.0, np.floor(c - y[i])) * (1 - a) * (y[i] - c) / (1 - c)
        y[i] = _clip(a + below - above)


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
def b_by_earlier(y: Array, start: int) -> None:
    """Bias each variable from `start` on by the mean of those before it."""
    total = 0.0
    for i in range(len(y)):
        before = y[i]
        if i >= start:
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
    return _clip(total / (half * (1 + 2 * len(y) - 2 * half)))


@helper
def wfg1(y: Array, k: int, biased: bool) -> float:
    s_linear(y[k:])
    b_flat(y[k:])
    if biased:
        b_polynomial(y)
    return r_sum(y[k:], k + 1.0, 1.0)


@helper
def wfg2(y: Array, k: int) -> float:
    """Also WFG3. Distance variables are paired; an odd one at the end is a term of its own."""
    s_linear(y[k:])
    total, pairs = 0.0, (len(y) - k) // 2
    for p in range(pairs):
        total += r_nonseparable(y[k + 2 * p : k + 2 * p + 2])
    if k + 2 * pairs < len(y):
        return (total + y[len(y) - 1]) / (pairs + 1)
    return total / pairs


@helper
def wfg4(y: Array, k: int) -> float:
    s_multimodal(y, 10.0)
    return r_sum(y[k:], 1.0, 0.0)


@helper
def wfg5(y: Array, k: int) -> float:
    s_deceptive(y)
    return r_sum(y[k:], 1.0, 0.0)


@helper
def wfg6(y: Array, k: int) -> float:
    s_linear(y[k:])
    return r_nonseparable(y[k:])


@helper
def unbiased(y: Array, k: int) -> float:
    """What WFG7 and WFG8 share after their bias step."""
    s_linear(y[k:])
    return r_sum(y[k:], 1.0, 0.0)


@helper
def wfg7(y: Array, k: int) -> float:
    b_by_later(y, k)
    return unbiased(y, k)


@helper
def wfg8(y: Array, k: int) -> float:
    b_by_earlier(y, k)
    return unbiased(y, k)


@helper
def wfg9(y: Array, k: int) -> float:
    b_by_later(y, len(y) - 1)
    s_deceptive(y[:k])
    s_multimodal(y[k:], 95.0)
    return r_nonseparable(y[k:])


@helper
def _distance(number: int, y: Array, k: int) -> float:
    match number:
        case 1 | 11:
            return wfg1(y, k, number == 1)
        case 2 | 3:
            return wfg2(y, k)
        case 4:
            return wfg4(y, k)
        case 5:
            return wfg5(y, k)
        case 6:
            return wfg6(y, k)
        case 7:
            return wfg7(y, k)
        case 8:
            return wfg8(y, k)
        case 9:
            return wfg9(y, k)
    return unbiased(y, k)


@helper
def shape(number: int, x: Array, f: Array) -> None:
    """The shape h of WFG<number> at the positions x."""
    if number in (1, 11):
        mixed(x, f)
    elif number == 2:
        disconnected(x, f)
    elif number == 3:
        linear(x, f, 1.0)
    else:
        concave(x, f)


@helper
def wfg(number: int, z: Array, f: Array, y: Array) -> None:
    """Write the objectives of WFG<number> at z into f. Numbers 10 and 11 are WFG7 and WFG1 without their bias."""
    for i in range(len(z)):
        y[i] = z[i] / (2 * i + 2)
    distance = _distance(number, y, len(f) - 1)
    if number == 3:  # degenerate: on the front, all positions but the first are 0.5
        for i in range(1, len(f) - 1):
            y[i] = distance * (y[i] - 0.5) + 0.5
    shape(number, y, f)
    for j in range(len(f)):
        f[j] = distance + (2 * j + 2) * f[j]
