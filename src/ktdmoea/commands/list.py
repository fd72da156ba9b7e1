"""`ktdmoea list`."""

from argparse import Namespace

from ktdmoea.algorithms.table import GROUPS
from ktdmoea.problems.benchmarks import BENCHMARKS, MATCHED, PROBES
from ktdmoea.problems.engineering import CONSTRAINED, ENGINEERING
from ktdmoea.problems.table import PROBLEMS
from ktdmoea.sequences import SCHEDULES
from ktdmoea.study.paper import JUMPS, ONE_BY_ONE, STUDIES


def main(given: Namespace) -> None:
    for group, rows in GROUPS.items():
        print(f"algorithms, {group}:")
        for row, description in rows.items():
            print(f"  {row.name:23} {description}")
    print("\nproblems:")
    print("  the paper's:", *BENCHMARKS)
    print("  engineering:", *ENGINEERING, *CONSTRAINED)
    print("  fixed pools:", *(name for name in PROBLEMS if name.startswith("Minus")))
    print("  altered:", *MATCHED, *PROBES)
    print("  F2-rot30 is F2 rotated by 30 degrees; Minus-DTLZ2-M6 has a pool of 6 objectives, not 10")
    print("\nsequences:", *ONE_BY_ONE, *JUMPS, *SCHEDULES, "or your own, such as 2,4,3")
    print("studies:", *(STUDIES | given.studies))
