"""Reads the result tables of the authors' supplementary PDF. The table's number says what it holds."""

import logging
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from ktdmoea.checks import choose
from ktdmoea.names import ALGORITHM_ALIASES
from ktdmoea.problems.benchmarks import BENCHMARKS
from ktdmoea.sequences import parse_sequence
from ktdmoea.study.paper import JUMPS, ONE_BY_ONE, TAUS

from ..studies.named import METRICS

SOURCE = "https://github.com/ganrandom/Supplementary-File-for-KTDMOEA"
SIX = ("NSGA-II", "MOEA/D", "DNSGA-II", "MOEA/D-KF", "DTAEA", "KTDMOEA")  # in the order of the columns
_NUMBER = r"-?\d\.\d+E[-+]\d+"
_CELL = re.compile(rf"({_NUMBER})\s*\(\s*({_NUMBER})\s*\)?\s*([†‡]?)")  # one cell lacks its closing bracket
MARKS = {"†": 1, "": 0, "‡": -1}


def layout(table: int) -> dict[str, Any]:
    """What table 6 to 143 holds. Several captions are wrong, so they are not read."""
    block = list(product(("first", "last"), ONE_BY_ONE))
    change: int | str = "all"
    taus: tuple[int, ...] = TAUS if table <= 137 else (25,)
    algorithms: tuple[str, ...] = SIX
    if table <= 17:
        (moment, sequence), metric = block[(table - 6) // 3], METRICS[(table - 6) % 3]
    elif table <= 137:
        (moment, sequence), metric = block[(table - 18) // 30], METRICS[(table - 18) % 30 // 10]
        change = (table - 18) % 10 + 1
    elif table <= 140:
        moment, sequence, metric = "last", "2-7-2", METRICS[table - 138]
        algorithms = ("DTAEAv1", "DTAEA", "KTDMOEAv1", "KTDMOEA")
    elif table <= 142:
        moment, sequence, metric = "last", JUMPS[table - 141], "HV"
    else:
        moment, sequence, metric = "last", "2-7-2", "HV"
        algorithms = (*SIX[:5], "KTDMOEA-1", "KTDMOEA-2", "KTDMOEA-4")
    n_obj = parse_sequence(sequence)[change] if isinstance(change, int) else None
    place = {"table": table, "sequence": sequence, "moment": moment, "metric": metric, "change": str(change)}
    return place | {"n_obj": n_obj, "taus": taus, "algorithms": algorithms}


def read_supplement(path: str | Path) -> pd.DataFrame:
    """A row per cell of the tables found. `change` is 1 to 10 or `all`; `spread` is the figure in brackets.

    `mark` is the authors' rank-sum test on the runs: 1 where KTDMOEA beats that rival, and -1 where it loses.
    In Tables 138 to 140 it is about the algorithm with transfer. Table 143 has no marks.
    """
    rows, seen = [], set()
    for table, text in _tables(Path(path), range(6, 144)):
        place = layout(table)
        keys = list(product(BENCHMARKS, place.pop("taus"), place.pop("algorithms")))
        cells = _CELL.findall(re.split(r"\n\s*\+\s*/?\s*-\s*/?\s*=", text)[0])  # a summary row holds a stray value
        if not cells or table in seen:  # a mention in the text
            continue
        names = [name.replace("DTLZ", "F") for name in re.findall(r"\b(?:DTLZ|WFG|F)\d", text)]
        if len(cells) != len(keys) or tuple(names[: len(BENCHMARKS)]) != BENCHMARKS:
            raise ValueError(
                f"table {table} of {path} has {len(cells)} values, not {len(keys)} for the 13 problems in order; "
                f"is this the supplement from {SOURCE}?"
            )
        seen.add(table)
        for (problem, tau, algorithm), (mean, spread, mark) in zip(keys, cells, strict=True):
            cell = {
                "problem": problem,
                "tau": tau,
                "algorithm": algorithm,
                "mean": float(mean),
                "spread": float(spread),
                "mark": MARKS[mark],
            }
            rows.append(place | cell)
    if not rows:
        raise ValueError(f"{path} holds none of the result tables 6 to 143; get the supplement from {SOURCE}")
    return pd.DataFrame(rows)


def read_counts(path: str | Path) -> pd.DataFrame:
    """Tables 2 to 5: in how many cases KTDMOEA is better, worse and level by Wilcoxon's test, per rival and metric."""
    rows = []
    for table, text in _tables(Path(path), range(2, 6)):
        moment, sequence = list(product(("first", "last"), ONE_BY_ONE))[table - 2]
        for name, counts in re.findall(r"^(\S+)((?: +\d+/\d+/\d+){3})", text, re.MULTILINE):
            for metric, cell in zip(METRICS, counts.split(), strict=True):
                rows.append(
                    (
                        sequence,
                        moment,
                        metric,
                        choose("algorithm", name, SIX, ALGORITHM_ALIASES),
                        *map(int, cell.split("/")),
                    )
                )
    return pd.DataFrame(rows, columns=["sequence", "moment", "metric", "algorithm", "better", "worse", "level"])


def _tables(path: Path, numbers: range) -> Iterator[tuple[int, str]]:
    for page in _pages(path, path.stat().st_mtime_ns if path.exists() else 0):
        parts = re.split(r"TABLE\s+(\d+)\b", page.replace("−", "-"))
        yield from ((int(n), text) for n, text in zip(parts[1::2], parts[2::2], strict=True) if int(n) in numbers)


@lru_cache(maxsize=1)
def _pages(path: Path, modified: int) -> list[str]:
    try:
        import pypdf
    except ImportError:
        raise ValueError("reading the supplement needs pypdf: install the package with its [pdf] extra") from None
    logging.getLogger("pypdf").setLevel(logging.ERROR)
    try:
        return [page.extract_text() for page in pypdf.PdfReader(path).pages]
    except (OSError, pypdf.errors.PyPdfError) as error:
        raise ValueError(f"cannot read {path} as a PDF ({error}); get the supplement from {SOURCE}") from None
