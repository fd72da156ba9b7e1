"""The text of CSV files with three algorithms and four problems. The order of the algorithms is always the same."""

from itertools import product

NAMES = ("Ant", "Bee", "Cod")
WIDE = "Problem,Ant,Bee,Cod\nP1,0.9,0.8,0.7\nP2,0.6,0.5,0.4\nP3,0.8,0.7,0.6\nP4,0.5,0.4,0.3\n"


def long(header, runs=(1, 2, 3), indicator=""):
    cells = product(enumerate(NAMES), range(1, 5), runs)
    rows = (f"{a},P{p},{indicator}{r},{0.1 * p - 0.01 * i + 1e-4 * r:.5f}" for (i, a), p, r in cells)
    return "\n".join([header, *rows]) + "\n"


def with_column(name, values, at=1):
    rows = [line.split(",") for line in WIDE.splitlines()]
    return "\n".join(",".join([*row[:at], str(v), *row[at:]]) for row, v in zip(rows, [name, *values], strict=True))
