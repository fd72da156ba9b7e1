"""F1-F4, which are DTLZ1-4 (Deb et al. 2005). The first m - 1 variables are position variables.

Each problem writes its objectives at x into f.
"""

from ktdmoea.jit import Array, helper
from ktdmoea.problems.shapes import linear, spherical
from ktdmoea.problems.trig import cos_pi


@helper
def _g_sphere(x: Array) -> float:
    g = 0.0
    for i in range(len(x)):
        g += (x[i] - 0.5) ** 2
    return g


@helper
def _g_multimodal(x: Array) -> float:
    g = 0.0
    for i in range(len(x)):
        g += 1 + (x[i] - 0.5) ** 2 - cos_pi(20 * (x[i] - 0.5))
    return 100 * g


@helper
def f1(x: Array, f: Array) -> None:
    linear(x, f, 0.5 * (1 + _g_multimodal(x[len(f) - 1 :])))


@helper
def f2(x: Array, f: Array) -> None:
    spherical(x, f, 1 + _g_sphere(x[len(f) - 1 :]))


@helper
def f3(x: Array, f: Array) -> None:
    spherical(x, f, 1 + _g_multimodal(x[len(f) - 1 :]))


@helper
def f4(x: Array, f: Array, y: Array) -> None:
    for i in range(len(f) - 1):
        y[i] = x[i] ** 100
    spherical(y, f, 1 + _g_sphere(x[len(f) - 1 :]))
