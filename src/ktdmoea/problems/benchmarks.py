"""The paper's 13 problems. n stays fixed while m changes, so a variable changes role at each change."""

from functools import cache, partial
from typing import Any

import numpy as np

from ktdmoea.checks import MAX_OBJECTIVES, MAX_VARIABLES, whole
from ktdmoea.jit import Array, inlined, kernel
from ktdmoea.problems import dtlz, matched, wfg
from ktdmoea.problems.base import Problem
from ktdmoea.problems.fronts import dtlz_front, wfg_front
from ktdmoea.sequences import Objectives

BENCHMARKS = (*(f"F{i}" for i in range(1, 5)), *(f"WFG{i}" for i in range(1, 10)))
PROBES = ("WFG1-unbiased",)  # without its bias step
MATCHED = tuple(f"WFG{i}-matched" for i in (1, 2, 3, 6, 7, 9))
# Each name's branch in `evaluate_row`
CODES = {
    "F1": 1, "F2": 2, "F3": 3, "F4": 4,
    "WFG1": 5, "WFG2": 6, "WFG3": 7, "WFG4": 8, "WFG5": 9, "WFG6": 10, "WFG7": 11, "WFG8": 12, "WFG9": 13,
    "WFG1-unbiased": 14,
    "WFG1-matched": 15, "WFG2-matched": 16, "WFG3-matched": 17,
    "WFG6-matched": 18, "WFG7-matched": 19, "WFG9-matched": 20,
}  # fmt: skip


@inlined
def evaluate_row(code: int, x: Array, f: Array, scratch: Array) -> None:
    """Write the objectives of the benchmark numbered `code` at x into f."""
    if code == 1:
        dtlz.f1(x, f)
    elif code == 2:
        dtlz.f2(x, f)
    elif code == 3:
        dtlz.f3(x, f)
    elif code == 4:
        dtlz.f4(x, f, scratch)
    elif code == 5:
        wfg.wfg1(x, f, scratch, True)
    elif code == 6:
        wfg.wfg2(x, f, scratch)
    elif code == 7:
        wfg.wfg3(x, f, scratch)
    elif code == 8:
        wfg.wfg4(x, f, scratch)
    elif code == 9:
        wfg.wfg5(x, f, scratch)
    elif code == 10:
        wfg.wfg6(x, f, scratch)
    elif code == 11:
        wfg.wfg7(x, f, scratch)
    elif code == 12:
        wfg.wfg8(x, f, scratch)
    elif code == 13:
        wfg.wfg9(x, f, scratch)
    elif code == 14:
        wfg.wfg1(x, f, scratch, False)
    elif code == 15:
        matched.wfg1(x, f, scratch)
    elif code == 16:
        matched.wfg2(x, f, scratch)
    elif code == 17:
        matched.wfg3(x, f, scratch)
    elif code == 18:
        matched.wfg6(x, f, scratch)
    elif code == 19:
        matched.wfg7(x, f, scratch)
    elif code == 20:
        matched.wfg9(x, f, scratch)


@cache
def _evaluator(code: int) -> Any:
    """A kernel for one benchmark. `code` is a constant in it, so the other benchmarks are not compiled."""

    def evaluate(X: Array, n_obj: int) -> Array:
        F, scratch = np.empty((len(X), n_obj)), np.empty(X.shape[1])
        for i in range(len(X)):
            evaluate_row(code, X[i], F[i], scratch)
        return F

    evaluate.__qualname__ = f"evaluate_{code}"  # names its file in the cache
    return kernel(evaluate)


def _objectives(code: int, X: Array, n_obj: int) -> Array:
    return _evaluator(code)(X, n_obj)  # a plain function pickles by name, and a kernel by value


class Benchmark(Problem):
    """One of F1-F4 and WFG1-9, or an altered one, for any m from 2 to n."""

    def __init__(self, name: str, n_var: int = 10) -> None:
        n_var = whole("n_var", n_var, 2, MAX_VARIABLES)
        self.code = CODES[name]
        is_wfg = name.startswith("WFG")
        super().__init__(
            partial(_objectives, self.code),
            lower=0,
            upper=np.arange(2, 2 * n_var + 1, 2) if is_wfg else np.ones(n_var),
            name=name,
            max_obj=min(n_var, MAX_OBJECTIVES),
            reference=tuple(range(3, 2 * MAX_OBJECTIVES + 2, 2)) if is_wfg else 2,
            front=partial(wfg_front, int(name[3])) if is_wfg else partial(dtlz_front, int(name[1])),
        )

    def compute(self, X: Array, objectives: Objectives) -> Array:
        return self.function(X, objectives)
