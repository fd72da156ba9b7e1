"""Small problems such as users bring, and a study and a plot of one."""

import numpy as np
from pymoo.core.problem import ElementwiseProblem

import ktdmoea as kt


def corners(X, n_obj):
    return np.column_stack([((X - corner) ** 2).sum(axis=1) for corner in np.eye(X.shape[1])[:n_obj]])


def problem_of(function, **options):
    return kt.Problem.from_function(function, 0, [1] * 3, **{"reference": 4} | options)


def study(problem, folder, runs=1, algorithms="NSGA-II", **options):
    plan = kt.Study(algorithms, problem, "2,3", 2, runs, 8, 2)
    return kt.run_study(plan, folder, **{"jobs": 1, "progress": False} | options)


class Crates(ElementwiseProblem):
    def _evaluate(self, x, out):
        out["F"] = [x[0] + x[2], 1 - x[0] + x[1], 1 - x[1]][: self.n_obj]


def costs(X, n_obj):
    return np.column_stack([X[:, 0], 5e6 + 10 * X[:, 0] - X[:, 1], X[:, 1] / 1000])[:, :n_obj]


def plot(names, name="custom"):
    problem = kt.Problem.from_function(lambda X, m: X[:, :m], 0, [1] * 7, reference=2, name=name, objective_names=names)
    return kt.run("NSGA-II", problem, [2, len(names)], 2, 1, 12, 2).plot()
