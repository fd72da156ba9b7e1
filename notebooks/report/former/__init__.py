"""What only earlier versions of the notebooks call. It is kept so that copies of them still run."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def released(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module that once had the names which are now in this one of ours."""

    def find(name: str) -> Any:
        # The import system asks for names with an underscore, and must not load anything by that.
        if name.startswith("_") or not hasattr(former := import_module(f"{__name__}.{module}"), name):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(former, name)

    return find
