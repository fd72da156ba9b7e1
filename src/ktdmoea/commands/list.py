"""`ktdmoea list`."""

from argparse import Namespace

from ktdmoea.algorithms.table import ALGORITHMS
from ktdmoea.problems.table import PROBLEMS
from ktdmoea.sequences import SCHEDULES
from ktdmoea.study import named


def main(given: Namespace) -> None:
    print("algorithms (optimiser + response):")
    for name, row in ALGORITHMS.items():
        response = getattr(row.response, "__name__", type(row.response).__name__).lower()
        print(f"  {name:18} {row.optimiser} + {response}")
    print("problems:", *PROBLEMS)
    print("  F2-rot30 is F2 rotated by 30 degrees; Minus-DTLZ2-M6 has a pool of 6 objectives, not 10")
    print("sequences:", *named.ONE_BY_ONE, *named.JUMPS, *SCHEDULES, "or your own, such as 2,4,3")
    print("studies:", *named.NAMED)
