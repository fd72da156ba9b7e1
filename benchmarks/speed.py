"""Time per generation beside pymoo and pygmo, and of HV beside moocore. Run it on an idle machine."""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import time  # noqa: E402
from functools import partial  # noqa: E402

import moocore  # noqa: E402
import pandas as pd  # noqa: E402
import pygmo  # noqa: E402
from pymoo.algorithms.moo.age import AGEMOEA  # noqa: E402
from pymoo.algorithms.moo.nsga2 import NSGA2  # noqa: E402
from pymoo.algorithms.moo.nsga3 import NSGA3  # noqa: E402
from pymoo.problems import get_problem  # noqa: E402
from pymoo.problems.many.wfg import WFG4  # noqa: E402

import ktdmoea as kt  # noqa: E402
from ktdmoea.operators.subspaces import weights  # noqa: E402

N, N_VAR, WARMUP, ROUNDS = 300, 10, 30, 7
PAIRS = [  # ours, and the peer
    ("NSGA-II", "pygmo nsga2"),
    ("NSGA-II", "pymoo NSGA-II"),
    ("MOEA/D", "pygmo moead"),
    ("KTDMOEA", "pymoo NSGA-III"),
    ("Sieve-HV", "pymoo AGE-MOEA"),
    ("HV", "moocore exact"),
]
OURS = ("NSGA-II", "MOEA/D", "KTDMOEA", "DTAEA", "Sieve-HV")


class Wfg4(WFG4):
    def validate(self, *_):  # pymoo refuses k < 4, although it computes it correctly
        pass


def ours(name, problem, n_obj, pop_size=N, n_var=N_VAR, generations=100):
    solver = kt.Solver(name, kt.get_problem(problem, n_var), n_obj, pop_size=pop_size)
    solver.step(WARMUP)
    return partial(solver.step, generations), generations


def in_pymoo(algorithm, problem, n_obj, generations=5):
    task = get_problem("dtlz2", N_VAR, n_obj) if problem == "DTLZ2" else Wfg4(N_VAR, n_obj, k=n_obj - 1)
    algorithm.setup(task, termination=("n_gen", 10**6), seed=1)
    for _ in range(WARMUP):
        algorithm.next()
    return lambda: [algorithm.next() for _ in range(generations)], generations


def in_pygmo(algorithm, problem, n_obj):
    task = pygmo.dtlz(2, N_VAR, n_obj) if problem == "DTLZ2" else pygmo.wfg(4, N_VAR, n_obj, n_obj - 1)
    population = pygmo.algorithm(algorithm(gen=WARMUP)).evolve(pygmo.population(task, N, seed=1))
    return partial(pygmo.algorithm(algorithm(gen=50)).evolve, population), 50  # long, to spread its set-up


def milliseconds(contenders, rounds=ROUNDS):
    """The best of several rounds. Contenders take turns, so that a noisy moment hits them alike."""
    best = dict.fromkeys(contenders, float("inf"))
    for _ in range(rounds):
        for name, (action, repeats) in contenders.items():
            start = time.perf_counter()
            action()
            best[name] = min(best[name], 1000 * (time.perf_counter() - start) / repeats)
    return best


def case(problem, n_obj):
    nsga2 = partial(pygmo.nsga2, cr=0.99, eta_c=20, m=1 / N_VAR, eta_m=20, seed=1)
    moead = partial(pygmo.moead, weight_generation="low discrepancy", decomposition="bi", seed=1)
    contenders = {name: ours(name, problem, n_obj) for name in OURS}
    times = milliseconds(
        contenders
        | {
            "pygmo nsga2": in_pygmo(nsga2, problem, n_obj),
            "pygmo moead": in_pygmo(moead, problem, n_obj),
            "pymoo NSGA-II": in_pymoo(NSGA2(N), problem, n_obj),
            "pymoo NSGA-III": in_pymoo(NSGA3(weights(n_obj, N).vectors, N), problem, n_obj),
            "pymoo AGE-MOEA": in_pymoo(AGEMOEA(N), problem, n_obj, generations=1),
        }
    )
    if n_obj == 7:
        F, ref = (
            kt.run("KTDMOEA", problem, [6, 7], warmup=100).stages[0].last.F,
            kt.get_problem(problem).reference(7),
        )
        times |= milliseconds({"HV": (partial(kt.hypervolume, F, ref), 1)}, rounds=50)
        times |= milliseconds({"moocore exact": (partial(moocore.hypervolume, F, ref=ref), 1)}, rounds=2)
    return times


def growth():
    sizes = [(3000, 10, 3), (300, 100, 3), (300, 100, 15), (3000, 100, 15)]
    return {
        f"N={size} n={n_var} m={m}": milliseconds({a: ours(a, "DTLZ2", m, size, n_var, 10) for a in OURS}, 3)
        for size, n_var, m in sizes
    }


if __name__ == "__main__":
    times = pd.DataFrame({f"{p} m={m}": case(p, m) for p in ("DTLZ2", "WFG4") for m in (3, 7)})
    ratios = pd.DataFrame({f"{a} against {b}": times.loc[b] / times.loc[a] for a, b in PAIRS}).T
    for title, table in (
        ("Milliseconds per generation, or per HV", times),
        ("Times as fast", ratios),
        ("Milliseconds per generation on DTLZ2, as the problem grows", pd.DataFrame(growth()).T),
    ):
        print(f"\n{title}\n{table.to_string(float_format='{:.2f}'.format, na_rep='')}")
