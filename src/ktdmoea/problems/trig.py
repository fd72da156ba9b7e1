"""sin and cos of multiples of π in plain arithmetic: quicker than libm, and the same on every platform."""

import math

import numpy as np

from ktdmoea.jit import helper

# Taylor coefficients of sin(πr), highest first. On |r| <= 1/2 the next term is 1e-18.
_TERMS = tuple((-1) ** k * math.prod([math.pi] * (2 * k + 1)) / math.factorial(2 * k + 1) for k in range(11))[
    ::-1
]


@helper
def sin_pi(x: float) -> float:
    """sin(πx)."""
    turns = np.floor(x + 0.5)
    r = x - turns
    total = 0.0
    for k in range(11):
        total = total * (r * r) + _TERMS[k]
    sign = 1 - 2 * (turns - 2 * np.floor(0.5 * turns))
    return sign * min(max(total * r, -1.0), 1.0)


@helper
def cos_pi(x: float) -> float:
    """cos(πx)."""
    return sin_pi(0.5 - x)
