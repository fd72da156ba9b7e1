"""F1-F4, which are DTLZ1-4 (Deb et al. 2005). The first m - 1 variables are position variables."""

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
def dtlz(number: int, x: Array, f: Array, y: Array) -> None:
    """Write the objectives of F<number> at x into f. y is scratch space of the size of x."""
    k = len(f) - 1
    g = _g_multimodal(x[k:]) if number in (1, 3) else _g_sphere(x[k:])
    for i in range(k):
        y[i] = x[i] ** 100 if number == 4 else x[i]
    if number == 1:
        linear(y, f, 0.5 * (1 + g))
    else:
        spherical(y, f, 1 + g)
