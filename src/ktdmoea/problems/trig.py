"""sin and cos of multiples of π in plain arithmetic: quicker than libm, and the same on every platform."""

import math

import numpy as np

from ktdmoea.jit import helper

# Taylor coefficients of sin(πr). On |r| <= 1/2 the next term is 1e-18.
_TERMS = tuple((-1) ** (k // 2) * math.prod([math.pi] * k) / math.factorial(k) for k in range(1, 22, 2))


@helper
def sin_pi(x: float) -> float:
    """sin(πx)."""
    turns = np.floor(x + 0.5)
    r = x - turns
    t, s = _TERMS, r * r
    s2 = s * s
    s4 = s2 * s2
    low = (t[0] + t[1] * s) + (t[2] + t[3] * s) * s2  # Estrin's scheme, whose parts run side by side
    middle = (t[4] + t[5] * s) + (t[6] + t[7] * s) * s2
    total = low + (middle + (t[8] + t[9] * s + t[10] * s2) * s4) * s4
    sign = 1 - 2 * (turns - 2 * np.floor(0.5 * turns))
    return sign * min(max(total * r, -1.0), 1.0)


@helper
def cos_pi(x: float) -> float:
    """cos(πx)."""
    return sin_pi(0.5 - x)
