"""Former names of groups of algorithms and problems."""

from ktdmoea.algorithms.table import PROBE_ALGORITHMS

from ..studies.named import BOTH_KTDMOEAS, REVERSED_WEIGHTS

READINGS = BOTH_KTDMOEAS
# Probes that the matched setting has superseded. They are not stored, and run live if they are asked for.
TRUE_DIRECTIONS, RANDOM_TIES = "KTDMOEA-recall, true directions", "NSGA-II, random ties"
MOEAD_PROBES = [name for name in PROBE_ALGORITHMS if name.startswith("MOEA/D, ") and name != REVERSED_WEIGHTS]
MOEAD_PROBLEMS = ("F2", "WFG4", "WFG6")
KALMAN_PROBES = [name for name in PROBE_ALGORITHMS if name.startswith("MOEA/D-KF, ")]
