"""The benchmarks as pymoo and optproblems compute them, and points at which to compare."""

import numpy as np
from optproblems import wfg as peer_wfg
from pymoo.problems import get_problem as peer_problem


def sample(problem, size=40):
    return problem.lower + np.random.default_rng(0).random((size, problem.n_var)) * (problem.upper - problem.lower)


def peer(name, X, n_obj):
    if name.startswith("F"):
        return peer_problem(f"dtlz{name[1]}", n_var=X.shape[1], n_obj=n_obj).evaluate(X)
    function = getattr(peer_wfg, name)(n_obj, X.shape[1], n_obj - 1).objective_function
    return np.array([function(x) for x in X.tolist()])
