"""KTDMOEA: dynamic multi-objective optimisation with a changing number of objectives.

    import ktdmoea as kt

    result = kt.run("KTDMOEA", "WFG4", sequence=[2, 3, 4, 3, 2], tau=25, seed=1)
    print(result.scores)

To read the method, start at `algorithms/transfer.py`; `algorithms/table.py` lists every algorithm.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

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
    "score_table": "ranking.score_table",
    "verify": "study.verify",
}

if TYPE_CHECKING:  # the same names for editors and type checkers; a test keeps the two lists in step
    from ktdmoea.algorithms.change import Change as Change
    from ktdmoea.algorithms.optimisers import Optimiser as Optimiser
    from ktdmoea.algorithms.responses import Restart as Restart
    from ktdmoea.algorithms.sieve import Sieve as Sieve
    from ktdmoea.algorithms.solver import Solver as Solver
    from ktdmoea.algorithms.table import Algorithm as Algorithm
    from ktdmoea.algorithms.table import get_algorithm as get_algorithm
    from ktdmoea.algorithms.transfer import Transfer as Transfer
    from ktdmoea.metrics.distance import generational_distance as generational_distance
    from ktdmoea.metrics.distance import maximum_spread as maximum_spread
    from ktdmoea.metrics.hypervolume import hypervolume as hypervolume
    from ktdmoea.problems.base import Problem as Problem
    from ktdmoea.problems.returned import EvaluationError as EvaluationError
    from ktdmoea.problems.table import get_problem as get_problem
    from ktdmoea.ranking.score_table import score_table as score_table
    from ktdmoea.ranking.statistics import rank as rank
    from ktdmoea.study.plan import Study as Study
    from ktdmoea.study.runner import run_study as run_study
    from ktdmoea.study.single import run as run
    from ktdmoea.study.store import load_results as load_results
    from ktdmoea.study.verify import verify as verify
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'ktdmoea' has no attribute {name!r}")
        return getattr(import_module(f"ktdmoea.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*_HOMES, "__version__"]
