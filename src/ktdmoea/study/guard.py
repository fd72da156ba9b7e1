"""More cores must never change the answer.

So with each result, a worker reports what the user's code does there. The result counts only if the code does
the same in this process. Otherwise this process takes over, or, if the workers are a cluster's, refuses the study.
A worker that has another Python, or other code of this library or of the study's measure, is always refused.
"""

import socket
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import lru_cache, partial
from pathlib import Path
from sysconfig import get_python_version
from typing import Any, NamedTuple

from ktdmoea.source import DIGEST, digest_of
from ktdmoea.study.identity import Part, entry
from ktdmoea.study.parcels import pack, pack_without, unpack, unpack_with, users_modules
from ktdmoea.study.plan import Study
from ktdmoea.study.signatures import ONE_AT_A_TIME, behaviour
from ktdmoea.study.workers import FAILURES, SAME_EVERYWHERE, Lost, Remote, Task

SENDABLE = (
    "drop any pool of its own, and create any lock, file or functools.cache inside the function; "
    "or define it with def in a module that workers can import, with its settings saved in the file"
)
SEEDABLE = (
    "let no call depend on an earlier one, and draw noise from np.random.normal and its like, "
    "called by that full name, or in a response from change.rng"
)


class Fault(NamedTuple):
    what: str
    remedy: str


class Observation(NamedTuple):
    """What a problem or algorithm does in one worker."""

    digest: str
    noisy: bool
    worker: str


class Guard:
    """Spreads work over the `remote` workers for as long as they can be trusted with the user's `own` code."""

    def __init__(self, remote: Remote | None, cluster: bool, own: list[Part], studies: list[Study]) -> None:
        self.remote, self.cluster, self.own, self.studies = remote, cluster, own, studies
        self.token, self.parcel = uuid.uuid4().hex, b""
        self.build = _build({study.measure.rows.__module__.rpartition(".")[0] for study in studies} - {""})
        self.here: dict[int, str] = {}  # the digests in this process, by position in `own`
        self.drawn_by: dict[str, str] = {}  # the worker that gave each noisy digest
        if remote and own:
            try:
                self.parcel = pack((own, studies))
            except Exception as error:
                culprit = next(filter(_unpicklable, own), own[0])
                self._give_up(culprit, Fault(f"cannot be pickled and sent to workers ({error})", SENDABLE))

    def map(self, work: Callable[[Any], Any], items: list[Any]) -> Iterator[tuple[Any, Any]]:
        """Each item with `work(item)`, in any order; or with a `Lost`, if it kills a worker when nothing else runs."""
        left = {id(item): item for item in items}
        if self.remote:
            with closing(self.remote.map(partial(self._task, self.remote, work), items)) as results:
                for item, answer in results:
                    if isinstance(answer, str):
                        raise ValueError(f"a worker on {answer}, so it could give other scores; {SAME_EVERYWHERE}")
                    if isinstance(answer, Lost) and len(items) > 1:  # another item may be to blame
                        continue
                    observations, result = ({}, answer) if isinstance(answer, Lost) else answer
                    if not self._accepts(observations):
                        break
                    yield left.pop(id(item)), result
        for item in left.values():
            yield from self.map(work, [item]) if self.remote else [(item, work(item))]

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        [(_, result)] = self.map(lambda given: function(*given), [arguments])
        return result

    def _task(self, remote: Remote, work: Callable[[Any], Any], item: Any) -> Task:
        packed, used = pack_without(self.own, partial(work, item))
        return partial(_in_worker, self.build, self.token, remote.share(self.parcel) if used else b"", used, packed)

    def _accepts(self, observations: dict[int, Observation | Fault]) -> bool:
        for i, observation in observations.items():
            if fault := (observation if isinstance(observation, Fault) else self._compare(i, observation)):
                self._give_up(self.own[i], fault)
                return False
        return True

    def _compare(self, i: int, observation: Observation) -> Fault | None:
        """Only now is the code called here, since it has not crashed its worker."""
        if observation.noisy:
            shared = self.drawn_by.setdefault(observation.digest, observation.worker) != observation.worker
            return Fault("is noisy, and two workers draw the same noise", SEEDABLE) if shared else None
        try:
            self.here[i] = self.here.get(i) or behaviour(self.own[i], self.studies)
        except FAILURES as error:
            return Fault(f"works in a worker, but not in this process ({error!r})", "make it work here too")
        same = observation.digest == self.here[i]
        return None if same else Fault("does not do in a worker what it does in this process", SENDABLE)

    def _give_up(self, part: Part, fault: Fault) -> None:
        cause = f"{entry(part)} {fault.what}"
        if self.cluster:
            raise ValueError(f"{cause}. Run with jobs=1 and no scheduler; or, to use the cluster, {fault.remedy}")
        warnings.warn(f"{cause}, so the study runs as with jobs=1. To use all cores, {fault.remedy}", stacklevel=2)
        self.remote = None


def _unpicklable(part: Part) -> bool:
    try:
        pack(part)
    except Exception:
        return True
    return False


def _build(packages: Iterable[str]) -> dict[str, str]:
    """What a worker must share with the study's process. `packages` are those that define its measure."""
    return {"Python": get_python_version(), "ktdmoea": DIGEST} | {name: digest_of(name) for name in packages}


@lru_cache(maxsize=32)
def _observations(token: str) -> dict[int, Observation | Fault]:
    """What this process, as a worker, has found so far in a recent study, by position."""
    return {}


def _in_worker(build: dict[str, str], token: str, parcel: bytes | Path, used: list[int], packed: bytes) -> Any:
    """Examine the code that a task uses, once in each study and worker, and do the task unless that is in vain.

    The task comes as bytes, since another Python would crash on loading it. Such a worker answers with a text.
    """
    ours = _build(build.keys() - {"Python", "ktdmoea"})
    if other := [name for name in build if ours[name] != build[name]]:
        return f"{socket.gethostname()} has another version of {other[0]} than this process"
    with ONE_AT_A_TIME:  # unpickling may import a module that seeds the global generators
        observations = {i: _observations(token).get(i) or _examine(parcel, i) for i in used}
        _observations(token).update(observations)
        if any(isinstance(observation, Fault) for observation in observations.values()):
            return observations, None
        return observations, unpack_with(unpack(parcel)[0] if used else [], packed)()


def _examine(parcel: bytes | Path, i: int) -> Observation | Fault:
    """Here each job has a fresh copy of the code, but with jobs=1 all have the same one. That must not matter."""

    def of_a_copy(used_before: bool) -> str:
        own, studies = unpack(parcel)
        return behaviour(own[i], studies, used_before)

    try:
        used, fresh = of_a_copy(True), of_a_copy(False)
        noisy = used != fresh
        if noisy and of_a_copy(False) == fresh:
            return Fault("has a generator or other state of which every job would get the same copy", SEEDABLE)
    except FAILURES as error:
        return Fault(f"fails in a worker ({error!r})", f"mend that, or install there what it needs; or {SENDABLE}")
    if noisy and (files := users_modules()):
        return Fault(f"is noisy, which may hide that a worker runs {files[0].__file__} as it is on disk", SEEDABLE)
    return Observation(used, noisy, uuid.uuid4().hex)
