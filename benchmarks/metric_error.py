"""How far the quadrature of HV is from the exact value, and the floor of GD. It takes a few minutes."""

import moocore
import numpy as np
import pandas as pd

import ktdmoea as kt
from ktdmoea.problems.benchmarks import BENCHMARKS

ALGORITHMS = ("KTDMOEA", "NSGA-II", "MOEA/D", "DTAEA")


def error(F, ref):
    return abs(kt.hypervolume(F, ref) - moocore.hypervolume(F, ref=ref) / np.prod(ref))


def study_errors():
    for i, name in enumerate(BENCHMARKS):
        for k, algorithm in enumerate(ALGORITHMS):
            *_, six, seven, down = kt.run(algorithm, name, [2, 3, 4, 5, 6, 7, 6]).stages
            slow = [seven.last] * (k == i % len(ALGORITHMS))  # an exact value at m = 7 takes seconds
            for _, F in (six.last, down.first, *slow):
                yield "study", F.shape[1], error(F, kt.get_problem(name).reference(F.shape[1]))


def random_errors():
    rng = np.random.default_rng(1)
    for n_obj, size in ((6, 100), (7, 60), (8, 40), (10, 24), (15, 15)):
        for _ in range(8):
            U = rng.random((size, n_obj))
            sphere = U / np.linalg.norm(U, axis=1, keepdims=True)
            for F in (U, U**3, U**8, sphere, 1 - sphere, U / U.sum(axis=1, keepdims=True)):
                yield "random", n_obj, error(F, np.ones(n_obj))


if __name__ == "__main__":
    errors = pd.DataFrame([*study_errors(), *random_errors()], columns=["sets", "m", "error"])
    print(errors.groupby(["sets", "m"]).error.agg(["size", "median", "max"]).to_string(float_format="{:.1e}".format))
    for n_obj in range(2, 8):
        sphere = np.abs(np.random.default_rng(1).normal(size=(3000, n_obj)))
        sphere /= np.linalg.norm(sphere, axis=1, keepdims=True)
        floor = kt.generational_distance(sphere, kt.get_problem("F2").front(n_obj))
        print(f"GD of random points on the true front of F2, m = {n_obj}: {floor:.2g}")
