"""The headings that tell what a column is for."""

import re
from collections.abc import Iterable

from ktdmoea.checks import fold

ALGORITHM = {"algorithm", "algo", "alg", "method", "optimizer", "optimiser", "solver", "approach", "classifier"}
METRIC = {"metric", "indicator", "measure", "qualityindicator"}
VALUE = {"value", "score", "result", "mean", "indicatorvalue", "metricvalue"}
RUN = {"run", "seed", "trial", "rep", "repeat", "repetition", "replicate", "replication", "execution", "fold"}
RUN |= {"randomseed", "randomstate", "independentrun"}
BLOCK = {"problem", "prob", "instance", "dataset", "benchmark", "function", "func", "task", "case", "block", "name"}
BLOCK |= {"sequence", "tau", "τ", "change"}
SIZE = {"m", "d", "n", "size", "maxfe", "nobj", "nvar", "dim", "dimension", "objectives", "variables"}
SIZE |= {"nobjs", "nobjectives", "numobj", "numobjs", "numobjectives", "numberofobjectives"}
ROW_NUMBER = {"", "id", "no", "index", "row", "unnamed0"}
_COUNTER = re.compile(
    r"t|(n|num|total|function|elapsed|wall|clock|cpu|run)*"
    r"(gen|generation|eval|evaluation|fe|fev|feval|iter|iteration|step|epoch|checkpoint|time|timestamp|second|elapsed)"
    r"(s|ms|count|seconds)?"
)


def named(name: str, known: set[str]) -> bool:
    """Whether a heading is one of these words, perhaps with `name`, `id` or `number` after it."""
    return any(fold(name).removesuffix(end) in known for end in ("", "name", "id", "no", "number", "index"))


def find(columns: Iterable[str], known: set[str]) -> str | None:
    return next((name for name in columns if named(name, known)), None)


def is_counter(name: str) -> bool:
    """Whether a column counts how far a run has come, as `generation`, `n_evals` and `wall_time` do."""
    return bool(_COUNTER.fullmatch(fold(name)))
