"""Other processes for a study's jobs: local ones, or the workers of a Dask cluster.

Both give, for every item, what its task returned, or a `Lost` if a worker died meanwhile.
"""

import operator
import pickle
import sys
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import loky

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")  # the cores are taken
FAILURES = (Exception, SystemExit)  # `sys.exit()` in a user's function fails its run, and does not end the study
SAME_EVERYWHERE = "install the same commit and Python everywhere, and restart every process that began before an update"


class Lost(NamedTuple):
    cause: str

    @classmethod
    def because_of(cls, error: BaseException) -> "Lost":
        return cls(f"{type(error).__name__}: {error}")


WORKER_DIED = Lost("its worker died")
Task = partial[Any]
Results = Generator[tuple[Any, Any], None, None]


class Remote(NamedTuple):
    map: Callable[[Callable[[Any], Task], list[Any]], Results]  # runs a task for each item, in any order
    share: Callable[[bytes], Any]  # sends bytes once. In a task, what it returns arrives as the bytes or their file


@contextmanager
def workers(n_jobs: int, scheduler: str | None, fresh: bool) -> Iterator[Remote | None]:
    """The workers, for one study; None if this process is to do the work."""
    if scheduler:
        with _dask_client(scheduler) as client:
            say_once = cache(partial(print, file=sys.stderr))
            yield Remote(partial(_on_dask, client, say_once), cache(partial(_in_cluster, client)))
    elif n_jobs > 1:
        if fresh:  # earlier workers may hold an earlier version of a module
            _pool(n_jobs).shutdown()
        with ExitStack() as files:
            yield Remote(partial(_on_cores, n_jobs), cache(partial(_in_file, files)))
    else:
        yield None


def _in_file(files: ExitStack, data: bytes) -> Path:
    file = Path(files.enter_context(TemporaryDirectory(prefix="ktdmoea-")), "parcel")
    file.write_bytes(data)
    return file


def _in_cluster(client: Any, data: bytes) -> Any:
    """As a task's result: unlike scattered data it outlives its worker, and unlike a plugin it ends with the client."""
    with warnings.catch_warnings(action="ignore"):  # of a large task
        return client.submit(bytes, data, pure=False)


def _pool(n_jobs: int) -> Any:
    return loky.get_reusable_executor(n_jobs, env=ONE_THREAD)


def _on_cores(n_jobs: int, task_for: Callable[[Any], Task], items: list[Any]) -> Results:
    """A worker that dies takes the whole pool with it, so all items then under way are lost."""

    def submit(item: Any) -> Any:
        try:
            return _pool(n_jobs).submit(task_for(item))  # a new pool, if the last one broke
        except loky.BrokenProcessPool:  # it broke just now
            return submit(item)

    under_way: dict[Any, Any] = {}
    try:
        for item, future in _in_turn(submit, items, lambda: n_jobs, under_way):
            broken = isinstance(future.exception(), loky.BrokenProcessPool)
            yield item, WORKER_DIED if broken else future.result()
    finally:
        if under_way:  # after Ctrl-C or an error
            _pool(n_jobs).shutdown(kill_workers=True)


def _in_turn(submit: Callable[[Any], Any], items: list[Any], cores: Callable[[], int], under_way: Any) -> Results:
    """Each item with its finished future. Two per core are `under_way`, so that a worker's death concerns few."""
    waiting = iter(items)
    while True:
        for item in islice(waiting, max(2 * cores() - len(under_way), 0)):
            under_way[submit(item)] = item
        if not under_way:
            return
        done, _ = loky.wait(under_way, timeout=1, return_when=loky.FIRST_COMPLETED)  # cores may join meanwhile
        for future in done:
            yield under_way.pop(future), future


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


def _on_dask(client: Any, say: Callable[[str], None], task_for: Callable[[Any], Task], items: list[Any]) -> Results:
    from dask.task_spec import Task as DaskTask
    from distributed import KilledWorker

    def cores() -> int:
        if not (threads := sum(client.nthreads().values())) and items:
            say(f"ktdmoea: waiting for a worker to join the scheduler at {client.scheduler.address}")
        return max(threads, 1)  # an empty cluster must see work, to grow

    def submit(item: Any) -> Any:
        task = task_for(item)
        function = DaskTask(None, pickle.loads, pickle.dumps(task.func))  # or a worker without it would die on receipt
        return client.get_executor(pure=False).submit(operator.call, function, *task.args)  # Dask sees what is shared

    try:
        for item, future in _in_turn(submit, items, cores, {}):
            error = future.exception()
            if error and not isinstance(error, KilledWorker):  # a task catches the errors of its runs
                raise ValueError(f"the cluster cannot run this study ({error!r}); {SAME_EVERYWHERE}") from error
            yield item, WORKER_DIED if error else future.result()
    except Exception as error:
        if client.status == "running" and not isinstance(error, CancelledError | OSError):
            raise
        raise RuntimeError("lost the scheduler; finished runs are stored, and the same command continues") from error
