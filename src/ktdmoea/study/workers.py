"""Other processes for a study's jobs: local ones, or the workers of a Dask cluster.

Both give, for every item, what its task returned, or a `Lost` if the worker could not finish it.
"""

import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import loky

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")  # the cores are taken
FAILURES = (Exception, SystemExit)  # `sys.exit()` in a user's function fails its run, and does not end the study


class Lost(NamedTuple):
    cause: str

    @classmethod
    def because_of(cls, error: BaseException) -> "Lost":
        return cls(f"{type(error).__name__}: {error}")


Task = Callable[[], Any]
Results = Generator[tuple[Any, Any], None, None]
Remote = Callable[[Callable[[Any], Task], list[Any]], Results]


@contextmanager
def workers(n_jobs: int, scheduler: str | None, fresh: bool) -> Iterator[Remote | None]:
    """A function that runs a task for each item, in any order; None if this process is to do the work."""
    if scheduler:
        with _dask_client(scheduler) as client:
            yield partial(_on_dask, client)
    elif n_jobs > 1:
        if fresh:  # earlier workers may hold an earlier version of a module
            _pool(n_jobs).shutdown()
        yield partial(_on_cores, n_jobs)
    else:
        yield None


def _pool(n_jobs: int) -> Any:
    return loky.get_reusable_executor(n_jobs, env=ONE_THREAD)


def _on_cores(n_jobs: int, task_for: Callable[[Any], Task], items: list[Any]) -> Results:
    """A worker that dies takes the whole pool with it. The items then under way are tried again one at a time."""

    def submit(item: Any) -> Any:
        return _pool(n_jobs).submit(task_for(item))  # a new pool, if the last one broke

    under_way: dict[Any, Any] = {}
    try:
        for item, future in _in_turn(submit, items, lambda: n_jobs, under_way):
            broken = isinstance(future.exception(), loky.BrokenProcessPool)
            yield item, _alone(task_for(item)) if broken else future.result()
    finally:
        if under_way:  # after Ctrl-C or an error
            _pool(n_jobs).shutdown(kill_workers=True)


def _in_turn(submit: Callable[[Any], Any], items: list[Any], cores: Callable[[], int], under_way: Any) -> Results:
    """Each item with its finished future. Two per core are `under_way`, since each holds a copy of the user's code."""
    waiting = iter(items)
    while True:
        for item in islice(waiting, max(2 * cores() - len(under_way), 0)):
            under_way[submit(item)] = item
        if not under_way:
            return
        done, _ = loky.wait(under_way, timeout=1, return_when=loky.FIRST_COMPLETED)  # cores may join meanwhile
        for future in done:
            yield under_way.pop(future), future


def _alone(task: Task) -> Any:
    with loky.ProcessPoolExecutor(1, env=ONE_THREAD) as pool:
        try:
            return pool.submit(task).result()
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


def _on_dask(client: Any, task_for: Callable[[Any], Task], items: list[Any]) -> Results:
    def cores() -> int:
        return max(sum(client.nthreads().values()), 1)  # an empty cluster must see work, to grow

    executor = client.get_executor(pure=False)
    for item, future in _in_turn(lambda item: executor.submit(task_for(item)), items, cores, {}):
        error = future.exception()  # such as a job that has killed several workers
        yield item, Lost.because_of(error) if error else future.result()
