"""What only earlier versions of the notebooks call. It is kept so that copies of them still run."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def released(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module that once had the names which are now in this one of ours."""

    def find(name: str) -> Any:
        if name.startswith("_"):  # the import system asks for such names
            raise AttributeError(name)
        return getattr(import_module(f"{__name__}.{module}"), name)

    return find
