"""Where a study's jobs run: in this process, in local worker processes, or on a Dask cluster.

Each gives, for every item, what the function returned, or a `Lost` if the worker could not finish it.
"""

import pickle
import site
import sys
import sysconfig
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from types import ModuleType
from typing import Any, NamedTuple

import cloudpickle
import loky

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")  # the cores are taken


class Lost(NamedTuple):
    cause: str

    @classmethod
    def because_of(cls, error: BaseException) -> "Lost":
        return cls(f"{type(error).__name__}: {error}")


Work = Callable[[Any], Any]
Map = Callable[[Work, list[Any]], Iterator[tuple[Any, Any]]]
Pack = Callable[[Any], bytes]


@contextmanager
def workers(n_jobs: int, scheduler: str | None, own: dict[str, Any]) -> Iterator[Map]:
    """A function that maps over items, in any order. `own` is the user's code that must reach the workers, by name."""
    pack: Pack = cloudpickle.dumps
    if own and (n_jobs > 1 or scheduler):
        whole = partial(_with_source, _users_modules())
        if not _unsendable(own, whole):
            pack = whole
        elif fault := _unsendable(own, pack):  # by name, the workers would import it from its file
            remedy = "create the pool, lock or file inside the function, or keep the function in a module of its own"
            if scheduler:
                raise ValueError(f"{fault}; {remedy}, or run with jobs=1 and no scheduler")
            warnings.warn(f"{fault}, so the study runs as with jobs=1. To use all cores, {remedy}", stacklevel=2)
            n_jobs = 1
    if scheduler:
        with _dask_client(scheduler) as client:
            yield partial(_on_dask, client, pack)
    elif n_jobs > 1:
        if own:  # earlier workers may hold an earlier version of a module
            _pool(n_jobs).shutdown()
        yield partial(_on_cores, n_jobs, pack)
    else:
        yield lambda work, items: ((item, work(item)) for item in items)


def _users_modules() -> list[ModuleType]:
    """The loaded modules that are not installed, and not ours."""
    installed = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
    found = []
    for name, module in sys.modules.copy().items():
        if type(module) is ModuleType and module.__name__ == name and name.partition(".")[0] != "ktdmoea":
            file = str(vars(module).get("__file__"))
            if file.endswith(".py") and not file.startswith(installed):
                found.append(module)
    return found


def _with_source(modules: list[ModuleType], item: Any) -> bytes:
    """Pickle the code of these modules as it is now in memory, and not just its name."""
    added = [module for module in modules if module.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    for module in added:
        cloudpickle.register_pickle_by_value(module)
    try:
        return cloudpickle.dumps(item)
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)


def _unsendable(own: dict[str, Any], pack: Pack) -> str | None:
    for name, thing in own.items():
        try:
            pickle.loads(pack(thing))
        except Exception as error:
            return f"{name} cannot be pickled and sent to workers ({error})"
    return None


def _unpack_and(work: Work, parcel: bytes) -> Any:
    try:
        item = pickle.loads(parcel)
    except Exception as error:
        return Lost(f"a worker cannot load your code ({Lost.because_of(error).cause}); install what it needs there")
    return work(item)


def _pool(n_jobs: int) -> Any:
    return loky.get_reusable_executor(n_jobs, env=ONE_THREAD)


def _on_cores(n_jobs: int, pack: Pack, work: Work, items: list[Any]) -> Iterator[tuple[Any, Any]]:
    """A worker that dies takes the whole pool with it. The items then under way are tried again one at a time."""
    waiting = iter(items)
    under_way: dict[Any, Any] = {}
    try:
        while True:
            pool = _pool(n_jobs)  # a new one, if the last one broke
            for item in islice(waiting, 2 * n_jobs - len(under_way)):
                under_way[pool.submit(_unpack_and, work, pack(item))] = item
            if not under_way:
                return
            for future in loky.wait(under_way, return_when=loky.FIRST_COMPLETED).done:
                item = under_way.pop(future)
                broken = isinstance(future.exception(), loky.BrokenProcessPool)
                yield item, _alone(work, pack(item)) if broken else future.result()
    finally:
        if under_way:  # after Ctrl-C or an error
            pool.shutdown(kill_workers=True)


def _alone(work: Work, parcel: bytes) -> Any:
    with loky.ProcessPoolExecutor(1, env=ONE_THREAD) as pool:
        try:
            return pool.submit(_unpack_and, work, parcel).result()
        except loky.BrokenProcessPool as error:
            return Lost(f"its worker died ({Lost.because_of(error).cause.strip().splitlines()[0]})")


def _dask_client(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: install the package with its [dask] extra") from None
    client = Client(scheduler, set_as_default=False)
    if (threads := max(client.nthreads().values(), default=1)) > 1:
        warnings.warn(
            f"a Dask worker has {threads} threads, but runs in one process share one core; "
            "start a process per core with `dask worker ADDRESS --nworkers N --nthreads 1`",
            stacklevel=2,
        )
    return client


def _on_dask(client: Any, pack: Pack, work: Work, items: list[Any]) -> Iterator[tuple[Any, Any]]:
    from distributed import as_completed

    futures = {client.submit(_unpack_and, work, pack(item), pure=False): item for item in items}
    for future in as_completed(list(futures), loop=client.loop):
        try:
            result = future.result()
        except Exception as error:  # such as a job that has killed several workers
            result = Lost.because_of(error)
        yield futures.pop(future), result
