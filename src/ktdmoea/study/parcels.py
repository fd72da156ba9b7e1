"""How users' code travels to workers: pickled once, before anything calls it, and unpickled anew for each task."""

import gc
import io
import itertools
import os
import pickle
import site
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from ktdmoea.algorithms.solver import pickled

_copies = itertools.count(1)


def users_modules() -> list[ModuleType]:
    """The imported modules that are not installed, and not ours."""
    folders = [sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages()]
    folders += [folder for folder in sys.path if folder and any(Path(folder).glob("*.dist-info"))]  # as on PYTHONPATH
    installed = tuple(os.path.join(folder, "") for folder in folders)
    found = []
    for name, module in sys.modules.copy().items():
        ours_or_script = name.partition(".")[0] in ("ktdmoea", "__main__", "__mp_main__")
        if type(module) is ModuleType and module.__name__ == name and not ours_or_script:
            file = str(vars(module).get("__file__"))
            if file.endswith(".py") and not file.startswith(installed):
                found.append(module)
    return found


def pack(thing: Any) -> bytes:
    """With the user's modules as they are now in memory; failing that, with their names, for a worker to import."""
    added = [m for m in users_modules() if m.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    for module in added:
        cloudpickle.register_pickle_by_value(module)
    try:
        return pickled(thing)
    except Exception:
        pass  # a module may hold a lock, say
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)
    return pickled(thing)


def unpack(parcel: bytes | Path) -> Any:
    """A fresh copy of what was packed. Earlier ones are freed every 300 MB, since Python does not count bytes."""
    size = parcel.stat().st_size if isinstance(parcel, Path) else len(parcel)
    if next(_copies) % (1 + 300_000_000 // size) == 0:
        gc.collect()
    with parcel.open("rb") if isinstance(parcel, Path) else io.BytesIO(parcel) as file:
        return pickle.load(file)


def pack_without(parts: Sequence[Any], task: Any) -> tuple[bytes, list[int]]:
    """Pickle a task with only the positions of the `parts` that it holds. Also returns those positions."""
    positions, held = {id(part): i for i, part in enumerate(parts)}, set()

    class Pickler(cloudpickle.Pickler):
        def persistent_id(self, thing: Any) -> int | None:
            if id(thing) in positions:
                held.add(positions[id(thing)])
            return positions.get(id(thing))

    Pickler(file := io.BytesIO()).dump(task)
    return file.getvalue(), sorted(held)


def unpack_with(parts: Sequence[Any], packed: bytes) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, position: int) -> Any:
            return parts[position]

    return Unpickler(io.BytesIO(packed)).load()
