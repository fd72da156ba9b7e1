"""Where a study's jobs run: in this process, in local worker processes, or on a Dask cluster.

Each gives, for every item, what the function returned, or a `Lost` if the worker could not finish it.
"""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import cloudpickle
import joblib
from joblib.externals.loky.process_executor import BrokenProcessPool


class Lost(NamedTuple):
    cause: str


Map = Callable[[Callable[[Any], Any], list[Any]], Iterator[tuple[Any, Any]]]


def cause_of(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


@contextmanager
def workers(n_jobs: int, scheduler: str | None, own: dict[str, Any]) -> Iterator[Map]:
    """A function that maps over items, in any order. `own` is what must reach the workers, by name."""
    if (n_jobs > 1 or scheduler) and (fault := _unsendable(own)):
        remedy = "create the pool, lock or file inside the function, or keep the function in a module of its own"
        if scheduler:
            raise ValueError(f"{fault}; {remedy}, or run with jobs=1 and no scheduler")
        warnings.warn(f"{fault}, so the study runs as with jobs=1. To use all cores, {remedy}", stacklevel=2)
        n_jobs = 1
    if not scheduler:
        yield partial(_on_cores, n_jobs) if n_jobs > 1 else lambda work, items: ((i, work(i)) for i in items)
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: install the package with its [dask] extra") from None
    with Client(scheduler, set_as_default=False) as client:
        if (threads := max(client.nthreads().values(), default=1)) > 1:
            warnings.warn(
                f"a Dask worker has {threads} threads, but runs in one process share one core; "
                "start a process per core with `dask worker ADDRESS --nworkers N --nthreads 1`",
                stacklevel=2,
            )
        yield partial(_on_dask, client)


def _unsendable(own: dict[str, Any]) -> str | None:
    for name, thing in own.items():
        try:
            cloudpickle.loads(cloudpickle.dumps(thing))
        except Exception as error:
            return f"{name} cannot be pickled and sent to workers ({error})"
    return None


def _numbered(work: Callable[[Any], Any], number: int, item: Any) -> tuple[int, Any]:
    return number, work(item)


def _on_cores(n_jobs: int, work: Callable[[Any], Any], items: list[Any]) -> Iterator[tuple[Any, Any]]:
    """A worker that dies takes the whole pool with it. The items then under way are tried again one at a time."""
    waiting, started = iter(enumerate(items)), {}

    def tasks(numbered: Any) -> Iterator[Any]:
        for number, item in numbered:
            started[number] = item
            yield joblib.delayed(_numbered)(work, number, item)

    def run(numbered: Any) -> Iterator[tuple[Any, Any]]:
        size = max(min(n_jobs, len(items)), 2)  # with 1, joblib would use this process
        parallel = joblib.Parallel(size, return_as="generator_unordered", max_nbytes=None, batch_size=1)
        for number, result in parallel(tasks(numbered)):
            yield started.pop(number), result

    while items:
        try:
            yield from run(waiting)
            return
        except BrokenProcessPool:
            for number, item in list(started.items()):
                try:
                    yield from run([(number, item)])
                except BrokenProcessPool as error:
                    reason = str(error).strip().splitlines()[0]
                    yield started.pop(number), Lost(f"its worker died ({type(error).__name__}: {reason})")


def _on_dask(client: Any, work: Callable[[Any], Any], items: list[Any]) -> Iterator[tuple[Any, Any]]:
    from distributed import as_completed

    futures = {client.submit(work, item, pure=False): item for item in items}
    for future in as_completed(list(futures), loop=client.loop):
        try:
            result = future.result()
        except Exception as error:  # such as a job that has killed several workers
            result = Lost(cause_of(error))
        yield futures.pop(future), result
