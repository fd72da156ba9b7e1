from .algorithms.change import Change as Change
from .algorithms.optimisers import Optimiser as Optimiser
from .algorithms.responses import Restart as Restart
from .algorithms.sieve import Sieve as Sieve
from .algorithms.solver import Solver as Solver
from .algorithms.table import Algorithm as Algorithm
from .algorithms.table import get_algorithm as get_algorithm
from .algorithms.transfer import Transfer as Transfer
from .metrics.distance import generational_distance as generational_distance
from .metrics.distance import igd as igd
from .metrics.distance import igd_plus as igd_plus
from .metrics.distance import maximum_spread as maximum_spread
from .metrics.hypervolume import hypervolume as hypervolume
from .problems.base import Problem as Problem
from .problems.returned import EvaluationError as EvaluationError
from .problems.table import get_problem as get_problem
from .ranking.score_table import score_table as score_table
from .single.run import run as run
from .study.plan import Study as Study
from .study.runner import run_study as run_study
from .study.store import load_results as load_results
from .study.verify import verify as verify
from .tables.rank import rank as rank

__version__: str
