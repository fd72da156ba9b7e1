"""KTDMOEA: dynamic multi-objective optimisation with a changing number of objectives.

    import ktdmoea as kt

    result = kt.run("KTDMOEA", "WFG4", sequence=[2, 3, 4, 3, 2], tau=25, seed=1)
    print(result.scores)

To read the method, start at `algorithms/transfer.py`; `algorithms/table.py` lists every algorithm.

Each folder imports only from those above it:

    operators/   compiled steps of selection and variation
    problems/    the benchmarks, and the user's own
    metrics/     HV, GD, MS and IGD
    algorithms/  optimisers, responses, and the solver that joins them
    single/      one run, and its plot

Those are the small module of algorithms and problems. The rest runs and compares many runs:

    study/       their plan, the runner and the store
    ranking/     from scores to tests, a diagram and LaTeX
    tables/      from other tools' tables to scores
    commands/    the `ktdmoea` command
"""

import lazy_loader

__version__ = "0.2.0"

# The public names are in __init__.pyi. Each loads on first use, so that the import does not wait for numba or pandas.
__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
