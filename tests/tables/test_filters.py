"""Which rows of a table are ranked, and which are left out."""

import io

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.tables.reader import read_csv
from tests.helpers.layouts import LONG, MEANS, SPREADS, holds_the_means


def test_a_problem_that_is_a_number_can_be_left_out(rank):
    text = LONG.assign(Problem=LONG.Problem.str[4:]).to_csv(index=False)
    assert ": 5 blocks" in rank(text, "--ignore-rows 2")[1]


def test_a_number_is_left_out_of_the_column_that_is_named(rank):
    text = LONG.assign(Problem=LONG.Problem.str[4:], dim=2)[["dim", *LONG]].to_csv(index=False)
    assert ": 5 blocks" in rank(text, "--ignore-rows Problem=2")[1]


@pytest.mark.parametrize("index", [False, True])
def test_unlabelled_spreads_are_averaged_in_only_on_request(index, rank, tmp_path):
    both = pd.concat([MEANS.reset_index(), SPREADS.reset_index(drop=True)]).sort_index(kind="stable")
    status, said = rank(both.reset_index(drop=True).to_csv(index=index), "--block-columns Problem --metric IGD")
    assert status == 2 and "line 3, column Problem: the label is missing" in said
    path, blocks = tmp_path / "scores.csv", ["Problem"]
    assert holds_the_means(read_csv(path, "IGD", block_columns=blocks, ignore_rows=["unlabelled"]).table)
    averaged = read_csv(path, "IGD", block_columns=blocks, keep_rows=["unlabelled"]).table
    assert averaged.to_numpy() == pytest.approx((MEANS + SPREADS).to_numpy() / 2)


def test_metric_and_moment_columns_select_rows(tmp_path):
    rows = [
        f"{a},{p},{moment},{metric},{i}"
        for i, (a, p, moment, metric) in enumerate(
            (a, p, m, k) for a in "AB" for p in "PQ" for m in ("first", "last") for k in ("HV", "GD")
        )
    ]
    (path := tmp_path / "scores.csv").write_text("\n".join(["method,instance,moment,metric,value", *rows]))
    table, metric, *_ = read_csv(path, "gd", "first")
    assert metric == "GD" and table.to_numpy().tolist() == [[1, 9], [5, 13]]


IGD, HV = (table.to_csv(header=False) for table in (MEANS, 1 - MEANS))
STACKED = {
    "titles": f"Problem,Oak,Elm,Fir\n{IGD}\nHV\nProblem,Oak,Elm,Fir\n{HV}",
    "no titles": f"Problem,Oak,Elm,Fir\n{IGD}Problem,Oak,Elm,Fir\n{HV.replace('Case', 'Other')}",
    "corners": f"IGD,Oak,Elm,Fir\n{IGD}HV,Oak,Elm,Fir\n{HV}",
    "sections": f"Problem,Oak,Elm,Fir\nIGD,,,\n{IGD}HV,,,\n{HV}",
    "other columns": f"Problem,Oak,Elm,Fir\n{IGD}HV,Fir,Elm,Ash\n{HV}",
}


@pytest.mark.parametrize("form", STACKED)
def test_stacked_tables_stop_whatever_is_left_out(form, rank):
    for options in ("--metric IGD", "--metric IGD --ignore-rows HV"):
        status, said = rank(STACKED[form], options)
        assert status == 2 and "starts another table" in said and "--" not in said
    with pytest.raises(ValueError, match="starts another table"):
        kt.rank(pd.read_csv(io.StringIO(STACKED[form])), "IGD")


def test_a_setting_beside_merged_names_is_offered_for_the_blocks(rank):
    text = "Problem,taut,Oak,Elm\nDF1,5,0.11,0.21\n,10,0.05,0.13\nDF2,5,0.31,0.42\n,10,0.2,0.3\n"
    assert "--block-columns Problem,taut;" in rank(text, name="MIGD.csv")[1]
    assert ": 4 blocks" in rank(text, "--block-columns Problem,taut", name="MIGD.csv")[1]
