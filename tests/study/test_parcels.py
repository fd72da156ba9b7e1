"""How users' code travels to workers, and what cannot."""

import gc
import importlib
import pickle
import sys
import threading
import weakref
from multiprocessing.pool import ThreadPool

import pytest
from pymoo.parallelization import StarmapParallelization

import ktdmoea as kt
from ktdmoea.study import parcels
from tests.helpers.problems import Crates, corners, problem_of, study


def test_copies_with_cycles_do_not_pile_up():
    names = {"__name__": "__main__", "TABLE": bytes(50_000_000)}
    exec("def again(): return again, TABLE", names)
    parcel = parcels.pack(names["again"])
    gc.disable()  # as for objects that have outlived a job
    try:
        copies = [weakref.ref(parcels.unpack(parcel)) for _ in range(8)]
        assert copies[0]() is None
    finally:
        gc.enable()


def test_a_package_that_is_installed_on_the_path_is_not_the_users_own(tmp_path, monkeypatch):
    (tmp_path / "from_a_module_system.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("from_a_module_system")
    assert module in parcels.users_modules()
    (tmp_path / "from_a_module_system-1.0.dist-info").mkdir()
    assert module not in parcels.users_modules()
    del sys.modules[module.__name__]


@pytest.mark.parametrize("per_m", [False, True])
def test_a_pymoo_problem_with_a_thread_pool_runs_and_is_saved(tmp_path, per_m):
    def crates(n_obj):
        return Crates(n_var=3, n_obj=n_obj, xl=0, xu=1, elementwise_runner=parallel)

    with ThreadPool(2) as pool:
        parallel = StarmapParallelization(pool.starmap)
        problem = kt.Problem.from_pymoo(crates if per_m else crates(3), reference=3)
        assert study(problem, tmp_path / "here").equals(study(problem, tmp_path / "workers", jobs=2))
        solver = kt.Solver("NSGA-II", problem, pop_size=8)
        resumed = pickle.loads(pickle.dumps(solver))
        for one in (solver, resumed):
            one.step()
            one.change(3)
    assert (solver.F == resumed.F).all()


def test_what_cannot_be_pickled_is_named_with_its_remedy(tmp_path):
    lock = threading.Lock()
    problem = problem_of(lambda X, m: lock and corners(X, m))
    with pytest.warns(UserWarning, match="problem custom cannot be pickled.*jobs=1"):
        assert len(study(problem, tmp_path, jobs=2)) == 2
    with pytest.raises(pickle.PicklingError, match="solver cannot be pickled.*initial="):
        pickle.dumps(kt.Solver("NSGA-II", problem, pop_size=8))
