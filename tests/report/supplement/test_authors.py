"""Our rules on the authors' means and marks, with made-up tables."""

from itertools import product
from unittest.mock import Mock

import pandas as pd
import pytest

from report.claims import stated
from report.claims.comparisons import Comparison
from report.claims.rules import FAILS, HOLDS, OPEN
from report.supplement import authors
from report.supplement.authors import rank_ranges


@pytest.mark.parametrize("metric", ["HV", "GD"])
@pytest.mark.parametrize(
    ("lead", "mark", "verdict"),
    [(1, 0, HOLDS), (0, 0, "cannot tell"), (-1, 0, FAILS), (0, 1, HOLDS), (0, -1, FAILS), (1, -1, HOLDS)],
)
def test_means_that_print_alike_decide_nothing_but_their_marks_do(metric, lead, mark, verdict, monkeypatch):
    leads = {"KTDMOEA": lead, "DTAEA": 0} | dict.fromkeys(("NSGA-II", "DNSGA-II", "MOEA/D", "MOEA/D-KF"), -300)
    rows = pd.DataFrame(product(range(99), leads), columns=["change", "algorithm"])
    rows["mean"] = 0.5 + rows.algorithm.map(leads) / (1000 if metric == "HV" else -1000)
    rows["mark"] = mark * (rows.algorithm == "DTAEA")
    rows = rows.assign(sequence="2-7-2", moment="last", metric=metric, problem="F2", tau=5)
    name = f"last {metric}, 2-7-2"
    monkeypatch.setattr(authors, "FOR_MEANS", {name: stated.CLAIMS[name]})
    monkeypatch.setattr(authors, "FOR_MARKS", {})
    paper = Mock(alpha=0.05, problems=["F2"], lacks=None)
    assert authors.verdicts(paper, rows) == {name: verdict}


@pytest.mark.parametrize(
    ("marks", "verdict"), [([-1, -1, -1, 1], HOLDS), ([-1, -1, 0, 0], OPEN), ([1, 1, 1, 0], FAILS)]
)
def test_a_concession_is_judged_by_the_authors_marks_alone(marks, verdict, monkeypatch):
    sequences = [(12, "2-7-2"), (15, "7-2-7")]
    rows = [
        {"table": table, "sequence": sequence, "tau": tau, "algorithm": name, "mark": mark * (name == "DTAEA")}
        for (table, sequence), name in product(sequences, ["DTAEA", "KTDMOEA"])
        for tau, mark in zip([5, 25, 50, 200], marks, strict=True)
    ]
    tables = pd.DataFrame(rows).assign(moment="last", metric="HV", problem="F4", change="all", mean=0.5)
    monkeypatch.setattr(authors, "FOR_MARKS", {"loss on F4": stated.CLAIMS["loss on F4"]})
    paper = Mock(alpha=0.05, problems=["F4"], lacks=None)
    assert authors.by_marks(paper, tables)["loss on F4"].verdict == verdict


def test_a_mark_settles_a_tie_in_the_range_of_ranks():
    """The means print alike on all four problems. The subject wins two by its marks, loses one, and one is open."""
    rows = [
        {"problem": problem, "algorithm": algorithm, "mark": mark if algorithm == "DTAEA" else 0}
        for problem, mark in zip("PQRS", [1, 1, -1, 0], strict=True)
        for algorithm in ("DTAEA", "KTDMOEA")
    ]
    tables = pd.DataFrame(rows).assign(sequence="2-7-2", moment="last", tau=25, change=1, metric="HV", mean=0.5)
    one = Comparison("example", ("DTAEA", "KTDMOEA"), "2-7-2", main=True)
    # The subject's ranks are 1, 1, 2, and then 1 or 2.
    assert rank_ranges(tables, one, "HV") == {"KTDMOEA": [5 / 4, 6 / 4], "DTAEA": [6 / 4, 7 / 4]}
