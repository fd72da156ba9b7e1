"""The built-in problems, by name."""

import re

from ktdmoea.checks import MAX_VARIABLES, choose, whole
from ktdmoea.names import PROBLEM_ALIASES as ALIASES
from ktdmoea.problems.base import Problem
from ktdmoea.problems.benchmarks import BENCHMARKS, MATCHED, PROBES, Benchmark
from ktdmoea.problems.engineering import CONSTRAINED, ENGINEERING, constrained, engineering
from ktdmoea.problems.harder import minus, rotated

_MINUS = {f"Minus-DTLZ{i}": f"F{i}" for i in range(1, 5)} | {f"Minus-WFG{i}": f"WFG{i}" for i in range(4, 10)}
PROBLEMS = (*BENCHMARKS, *PROBES, *MATCHED, *_MINUS, *ENGINEERING, *CONSTRAINED)


def get_problem(name: str | Problem, n_var: int | None = None) -> Problem:
    """The built-in problem of that `name`. F1-F4 and WFG1-9 have 10 variables unless `n_var` says otherwise.

    `F2-rot30` is F2 rotated by 30 degrees. `Minus-DTLZ2` has a pool of 10 objectives, `Minus-DTLZ2-M6` of 6.
    """
    if not isinstance(name, str | Problem):
        raise ValueError(
            f"problem must be a name or a Problem (see Problem.from_function and from_pymoo), not {name!r}"
        )
    n_var = None if n_var is None else whole("n_var", n_var, 2, MAX_VARIABLES)
    problem = name if isinstance(name, Problem) else _build(name.strip(), n_var or 10).mark_built_in()
    if n_var not in (None, problem.n_var):
        raise ValueError(f"n_var is fixed at {problem.n_var} for {problem.name}; leave it out")
    return problem


def _build(name: str, n_var: int) -> Problem:
    if match := re.fullmatch(r"(.+?)[-_ ]?rot(\d+)", name, re.IGNORECASE):
        return rotated(choose("problem", match[1], BENCHMARKS, ALIASES), int(match[2]), n_var)
    if match := re.fullmatch(r"(minus.+?)[-_ ]?m(\d+)", name, re.IGNORECASE):
        return minus(_MINUS[choose("problem", match[1], _MINUS)], int(match[2]))
    name = choose("problem", name, PROBLEMS, ALIASES)
    if name in _MINUS:
        return minus(_MINUS[name])
    if name in CONSTRAINED:
        return constrained(name)
    return engineering(name) if name in ENGINEERING else Benchmark(name, n_var)
