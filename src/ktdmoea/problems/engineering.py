"""Three engineering problems, as in the RE suite (Tanabe and Ishibuchi 2020: RE34, RE41, RE61).

A stage uses the first m objectives. Summed constraint violation is the last objective, except in the
`-constrained` forms. The formulas take a matrix X, or one solution in MOEA/D's compiled loop.
"""

import json
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numba.extending import overload, register_jitable

from ktdmoea.jit import Array, helper
from ktdmoea.operators.feasibility import penalty
from ktdmoea.problems.base import Problem
from ktdmoea.sequences import Objectives, positions

SCALES = Path(__file__).with_name("engineering.json")  # found by `python -m report.studies.scales`


@register_jitable
def crashworthiness(X: Array) -> tuple[Array, ...]:
    """Liao et al. 2008: mass, acceleration and toe-board intrusion."""
    x1, x2, x3, x4, x5 = X.T
    mass = 1640.2823 + 2.3573285 * x1 + 2.3220035 * x2 + 4.5688768 * x3 + 7.7213633 * x4 + 4.4559504 * x5
    acceleration = 6.5856 + 1.15 * x1 - 1.0427 * x2 + 0.9738 * x3 + 0.8364 * x4
    acceleration += -0.3695 * x1 * x4 + 0.0861 * x1 * x5 + 0.3628 * x2 * x4
    acceleration += -0.1106 * x1**2 - 0.3437 * x3**2 + 0.1764 * x4**2
    intrusion = -0.0551 + 0.0181 * x1 + 0.1024 * x2 + 0.0421 * x3 - 0.0073 * x1 * x2 + 0.024 * x2 * x3
    intrusion += -0.0118 * x2 * x4 - 0.0204 * x3 * x4 - 0.008 * x3 * x5 - 0.0241 * x2**2 + 0.0109 * x4**2
    return mass, acceleration, intrusion


@register_jitable
def _car(X: Array) -> tuple[Array, ...]:
    x1, x2, x3, x4, x5, x6, x7 = X.T
    weight = 1.98 + 4.9 * x1 + 6.67 * x2 + 6.98 * x3 + 4.01 * x4 + 1.78 * x5 + 0.00001 * x6 + 2.73 * x7
    force = 4.72 - 0.5 * x4 - 0.19 * x2 * x3
    pillar = 10.58 - 0.674 * x1 * x2 - 0.67275 * x2
    door = 16.45 - 0.489 * x3 * x7 - 0.843 * x5 * x6
    return weight, force, (pillar + door) / 2, pillar, door


@register_jitable
def _car_constraints(X: Array) -> tuple[Array, ...]:
    x1, x2, x3, x4, x5, x6, x7 = X.T
    _, force, _, pillar, door = _car(X)
    middle = 0.214 + 0.00817 * x5 - 0.0587118 * x1 + 0.03099 * x2 * x6 - 0.018 * x2 * x7 + 0.030408 * x3
    return (
        force - 4,
        pillar - 9.9,
        door - 15.7,
        (1.16 - 0.3717 * x2 * x4 - 0.0092928 * x3) - 1,
        (0.261 - 0.0159 * x1 * x2 - 0.06486 * x1 - 0.019 * x2 * x7 + 0.0144 * x3 * x5 + 0.0154464 * x6) - 0.32,
        (middle - 0.00364 * x5 * x6 - 0.018 * x2**2) - 0.32,
        (0.74 - 0.61 * x2 - 0.031296 * x3 - 0.031872 * x7 + 0.227 * x2**2) - 0.32,
        (28.98 + 3.818 * x3 - 4.2 * x1 * x2 + 1.27296 * x6 - 2.68065 * x7) - 32,
        (35.31728 + 2.95 * x3 - 5.057 * x1 * x2 - 3.795 * x2 - 3.4431 * x7) - 32,
        (46.36 - 9.9 * x2 - 4.4505 * x1) - 32,
    )


def car_side_impact(X: Array) -> tuple[Array, ...]:
    """Jain and Deb 2014: weight, pubic force, mean velocity of pillar and door, and violation."""
    return *_car(X)[:3], _violation(_car_constraints(X))


def _exp(values: Array) -> Array:
    return np.array([math.exp(v) for v in values])  # numpy's exp varies by processor


@overload(_exp, strict=False)
def _exp_compiled(values: Any) -> Any:
    return lambda values: math.exp(values)


@register_jitable
def _water(X: Array) -> tuple[Array, ...]:
    x1, x2, x3 = X.T
    return (
        106780.37 * (x2 + x3) + 61704.67,
        3000 * x1,
        305700 * 2289 * x2 / (0.06 * 2289) ** 0.65,
        250 * 2289 * _exp(-39.75 * x2 + 9.9 * x3 + 2.74),
        25 * (1.39 * (1 / (x1 * x2)) + 4940 * x3 - 80),
    )


@register_jitable
def _water_constraints(X: Array) -> tuple[Array, ...]:
    x1, x2, x3 = X.T
    q = 1 / (x1 * x2)
    return (
        (0.00139 * q + 4.94 * x3 - 0.08) - 1,
        (0.000306 * q + 1.082 * x3 - 0.0986) - 1,
        (12.307 * q + 49408.24 * x3 + 4051.02) - 50000,
        (2.098 * q + 8046.33 * x3 - 696.71) - 16000,
        (2.138 * q + 7883.39 * x3 - 705.04) - 10000,
        (0.417 * x1 * x2 + 1721.26 * x3 - 136.54) - 2000,
        (0.164 * q + 631.13 * x3 - 54.48) - 550,
    )


def water_resources(X: Array) -> tuple[Array, ...]:
    """Ray, Tai and Seow 2001: five costs, and violation. The first three do not conflict."""
    return *_water(X), _violation(_water_constraints(X))


# name: objectives, their number, lower bounds, upper bounds
ENGINEERING = {
    "Crashworthiness": (crashworthiness, 3, [1] * 5, [3] * 5),
    "CarSideImpact": (
        car_side_impact,
        4,
        [0.5, 0.45, 0.5, 0.5, 0.875, 0.4, 0.4],
        [1.5, 1.35, 1.5, 1.5, 2.625, 1.2, 1.2],
    ),
    "WaterResources": (water_resources, 6, [0.01] * 3, [0.45, 0.1, 0.1]),
}


CONSTRAINED = {"CarSideImpact-constrained": _car_constraints, "WaterResources-constrained": _water_constraints}


def engineering(name: str) -> Problem:
    """HV is scaled to the ideal and nadir of the best front found, with reference point 1.1."""
    function, n_obj, lower, upper = ENGINEERING[name]
    scale = json.loads(SCALES.read_text(encoding="utf-8"))["problems"][name]
    ideal, nadir = np.array(scale["ideal"]), np.array(scale["nadir"])
    options = {"name": name, "max_obj": n_obj, "ideal": ideal, "reference": ideal + 1.1 * (nadir - ideal)}
    problem = Problem.from_function(partial(_active, function), lower, upper, **options)
    problem.pooled = True
    return problem


def constrained(name: str) -> Problem:
    """The same problem and scale, with its constraints as constraints and not as a last objective."""
    free = engineering(name.removesuffix("-constrained"))
    options = {"name": name, "max_obj": free.max_obj - 1, "ideal": free.ideal, "reference": free.reference}
    constraints = partial(_columns, CONSTRAINED[name])
    problem = Problem.from_function(free.function, free.lower, free.upper, constraints=constraints, **options)
    problem.pooled = True
    return problem


def design_number(problem: Problem, objectives: Objectives) -> int:
    """The problem's number for `design_row`, if that can compute these objectives; otherwise 0."""
    function = problem.function
    if not isinstance(function, partial) or function.func is not _active or isinstance(objectives, tuple):
        return 0
    number, n_costs = {crashworthiness: (1, 3), car_side_impact: (2, 3), water_resources: (3, 5)}[function.args[0]]
    if problem.constrained:
        return {car_side_impact: 4, water_resources: 5}[function.args[0]] if problem.built_in else 0
    return number if objectives <= n_costs else 0


@helper
def design_row(number: int, x: Array, f: Array) -> None:
    """Write the first objectives of an engineering problem at x into f. Numbers 4 and 5 have constraints."""
    violation = 0.0
    if number == 4:
        violation = _row_violation(_car_constraints(x))
    elif number == 5:
        violation = _row_violation(_water_constraints(x))
    if number == 1:
        mass, acceleration, intrusion = crashworthiness(x)
        values: Any = (mass, acceleration, intrusion, 0.0, 0.0)
    else:
        values = _car(x) if number == 2 or number == 4 else _water(x)
    for j in range(len(f)):
        f[j] = penalty(violation) if violation > 0 else values[j]


@helper
def _row_violation(constraints: Any) -> float:
    total = 0.0
    for value in constraints:
        total += max(value, 0.0)
    return total


def _active(function: Callable[[Array], tuple[Array, ...]], X: Array, objectives: Objectives) -> Array:
    return np.column_stack(function(X))[:, positions(objectives)]


def _columns(constraints: Callable[[Array], tuple[Array, ...]], X: Array, objectives: Objectives) -> Array:
    return np.column_stack(constraints(X))


def _violation(constraints: tuple[Array, ...]) -> Array:
    return np.sum([np.maximum(values, 0) for values in constraints], axis=0)
