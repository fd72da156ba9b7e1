"""KTDMOEA: dynamic multi-objective optimisation with a changing number of objectives.

    import ktdmoea as kt

    result = kt.run("KTDMOEA", "WFG4", sequence=[2, 3, 4, 3, 2], tau=25, seed=1)
    print(result.scores)

To read the method, start at `algorithms/transfer.py`; `algorithms/table.py` lists every algorithm.
"""

import sys

import lazy_loader

from ktdmoea.moved import Redirect

__version__ = "0.1.0"
sys.meta_path.append(Redirect())

# The public names are in __init__.pyi. Each loads on first use, so that the import does not wait for numba or pandas.
__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
