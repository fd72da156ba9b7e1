"""The shapes of the fronts. Each maps m - 1 positions in [0, 1] to the m entries of f."""

from ktdmoea.jit import Array, helper
from ktdmoea.problems.trig import cos_pi, sin_pi


@helper
def linear(x: Array, f: Array, scale: float) -> None:
    for j in range(len(f) - 1):
        f[len(f) - 1 - j] = scale * (1 - x[j])
        scale *= x[j]
    f[0] = scale


@helper
def spherical(x: Array, f: Array, scale: float) -> None:
    """DTLZ's sphere."""
    for j in range(len(f) - 1):
        f[len(f) - 1 - j] = scale * sin_pi(x[j] / 2)
        scale *= cos_pi(x[j] / 2)
    f[0] = scale


@helper
def concave(x: Array, f: Array) -> None:
    """WFG's sphere, which has sine and cosine the other way round."""
    scale = 1.0
    for j in range(len(f) - 1):
        f[len(f) - 1 - j] = scale * cos_pi(x[j] / 2)
        scale *= sin_pi(x[j] / 2)
    f[0] = scale


@helper
def convex(x: Array, f: Array) -> None:
    scale = 1.0
    for j in range(len(f) - 1):
        f[len(f) - 1 - j] = scale * (1 - sin_pi(x[j] / 2))
        scale *= 1 - cos_pi(x[j] / 2)
    f[0] = scale


@helper
def mixed(x: Array, f: Array) -> None:
    """WFG1: convex, with a last objective of five convex and concave pieces."""
    convex(x, f)
    f[len(f) - 1] = max(1 - x[0] + sin_pi(10 * x[0]) / 31.41592653589793, 0.0)  # 10π


@helper
def disconnected(x: Array, f: Array) -> None:
    """WFG2: convex, with a last objective that breaks the front into pieces."""
    convex(x, f)
    f[len(f) - 1] = 1 - x[0] * cos_pi(5 * x[0]) ** 2
