"""The few aggregates of the authors' tables that the notebooks show without the PDF: `published.json`.

The comparison notebook computes them. This module only writes and reads them.
"""

import hashlib
import io
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from ktdmoea.ranking.statistics import HIGHER_IS_BETTER, Ranking

from ..appendix import Appendix
from .reader import SOURCE

FILE = Path(__file__).with_name("published.json")
CREDIT = f"Computed from the supplementary tables of Ruan, Minku, Menzel, Sendhoff and Yao: {SOURCE}"


def write(paper: Appendix, supplement: str, tables: Mapping[str, pd.DataFrame]) -> None:
    """Any other run than that of the stored study writes beside its figures, and leaves the committed file alone."""
    content = {
        "format_version": 2,
        "credit": CREDIT,
        "sha256": hashlib.sha256(Path(supplement).read_bytes()).hexdigest(),
        "alpha": paper.alpha,
        "tables": {
            name: {"labels": rows.index.nlevels, "csv": rows.to_csv(float_format="%.5g").splitlines()}
            for name, rows in tables.items()
        },
    }
    path = FILE if paper.is_stored_study else paper.path(FILE.name)
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", "utf-8")


def table(name: str) -> pd.DataFrame:
    """One of the tables in the last section of the comparison notebook."""
    entry = _read()["tables"][name]
    return pd.read_csv(io.StringIO("\n".join(entry["csv"])), index_col=list(range(entry["labels"])))


def gaps(metric: str) -> pd.Series:
    """KTDMOEA's lead over DTAEA in 2-7-2 and 7-2-7, for each moment, kind of change, τ and problem."""
    return table("gaps").loc[metric].rename_axis(columns="problem").stack()


def mean_ranks(figure: str, metric: str) -> pd.DataFrame:
    """For each algorithm: its `mean rank` on the authors' means, and the `best` and `worst` that rounding allows."""
    return table("mean ranks").query("figure == @figure and metric == @metric").droplevel(["figure", "metric"])


def ranking(figure: str, metric: str) -> Ranking:
    """The paper's test on the authors' own means. Its table has only the right shape."""
    ranks = mean_ranks(figure, metric)["mean rank"].sort_values(kind="stable")
    blocks, *test = table("rank tests").loc[figure, metric]
    empty = pd.DataFrame(index=range(int(blocks)), columns=ranks.index)
    return Ranking(empty, HIGHER_IS_BETTER[metric], _read()["alpha"], ranks, *test)


@cache
def _read() -> dict[str, Any]:
    return json.loads(FILE.read_text("utf-8"))
