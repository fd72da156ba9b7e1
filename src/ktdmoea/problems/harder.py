"""Our harder tests: rotated problems, and a fixed pool of objectives (Shang et al., arXiv 2605.25785)."""

import math
from functools import partial
from typing import Any

import numpy as np

from ktdmoea.checks import MAX_OBJECTIVES, whole
from ktdmoea.jit import Array
from ktdmoea.operators.linear import principal_axes, product
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import Benchmark
from ktdmoea.sequences import Objectives, positions

MULTIMODAL_PEAK = 2202.6026  # the largest g of DTLZ1 and DTLZ3 with 10 distance variables


def rotation(n_var: int, degrees: float) -> Array:
    """A turn by `degrees` in each of n/2 fixed, random, mutually orthogonal planes."""
    axes = principal_axes(np.random.default_rng(0).random((10 * n_var, n_var)))
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = np.eye(n_var)
    for k in range(0, n_var - 1, 2):
        turn[k : k + 2, k : k + 2] = [[cos, -sin], [sin, cos]]
    return product(axes.T, product(turn, axes))


def rotated(base: str, degrees: int, n_var: int = 10) -> Problem:
    """`base` at c + R(x - c), clipped to the box. Part of the front is then out of reach, so only HV applies."""
    inner = Benchmark(base, n_var)
    function = partial(_rotated, inner, rotation(inner.n_var, whole("the angle", degrees, 0, 45)))
    name = f"{base}-rot{degrees}"
    return Problem(function, inner.lower, inner.upper, name=name, max_obj=inner.max_obj, reference=inner.reference)


def minus(base: str, pool: int = 10) -> Problem:
    """`base` with `pool` objectives, each times -1. HV is scaled to the true ranges, with reference 1.1."""
    inner = Benchmark(base, whole("the size of the pool", pool, 2, MAX_OBJECTIVES) + 9)
    if base.startswith("WFG"):
        ideal, nadir = -1.0 - np.arange(2, 2 * pool + 1, 2), -1
    else:
        depth = {"F1": (1 + MULTIMODAL_PEAK) / 2, "F3": 1 + MULTIMODAL_PEAK}.get(base, 3.5)
        ideal, nadir = np.full(pool, -depth), 0
    name = "Minus-" + (base if base.startswith("WFG") else f"DTLZ{base[1]}") + f"-M{pool}" * (pool != 10)
    scale: dict[str, Any] = {"ideal": ideal, "reference": ideal + 1.1 * (nadir - ideal)}
    problem = Problem(partial(_minus, inner, pool), inner.lower, inner.upper, name=name, max_obj=pool, **scale)
    problem.pooled = True
    return problem


def _rotated(inner: Problem, R: Array, X: Array, n_obj: int) -> Array:
    turned = 0.5 + product(X / inner.upper - 0.5, R.T)
    return inner.compute(turned.clip(0, 1) * inner.upper, n_obj)


def _minus(inner: Problem, pool: int, X: Array, objectives: Objectives) -> Array:
    return -inner.compute(X, pool)[:, positions(objectives)]
