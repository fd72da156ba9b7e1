"""KTDMOEA: dynamic multi-objective optimisation with a changing number of objectives.

    import ktdmoea as kt

    result = kt.run("KTDMOEA", "WFG4", sequence=[2, 3, 4, 3, 2], tau=25, seed=1)
    print(result.scores)

To read the method, start at `algorithms/transfer.py`; `algorithms/table.py` lists every algorithm.
"""

import sys
from importlib import import_module
from typing import Any

from ktdmoea.moved import Redirect

__version__ = "0.1.0"
sys.meta_path.append(Redirect())

# Names load on first use, so that importing the package does not wait for numba or pandas.
_HOMES = {
    "Algorithm": "algorithms.table",
    "Change": "algorithms.change",
    "EvaluationError": "problems.returned",
    "Optimiser": "algorithms.optimisers",
    "Problem": "problems.base",
    "Restart": "algorithms.responses",
    "Sieve": "algorithms.sieve",
    "Solver": "algorithms.solver",
    "Study": "study.plan",
    "Transfer": "algorithms.transfer",
    "generational_distance": "metrics.distance",
    "get_algorithm": "algorithms.table",
    "get_problem": "problems.table",
    "hypervolume": "metrics.hypervolume",
    "load_results": "study.store",
    "maximum_spread": "metrics.distance",
    "rank": "ranking.statistics",
    "run": "study.single",
    "run_study": "study.runner",
    "verify": "study.verify",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ktdmoea' has no attribute {name!r}")
    return getattr(import_module(f"ktdmoea.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
