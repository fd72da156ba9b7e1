"""Tables as pandas writes them, with several header rows."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.tables.reader import read_csv

RUNS = pd.DataFrame(
    product(["Arch", "Beam", "Cable", "Dome"], [3, 5], ["Yew", "Ash", "Box"], [1, 2, 3]),
    columns=["problem", "M", "algorithm", "run"],
)
RUNS[["IGD", "HV", "effort"]] = np.random.default_rng(5).uniform(0.1, 0.9, (len(RUNS), 3))
RUNS["function"] = RUNS.problem.map({"Arch": 2, "Beam": 3, "Cable": 7, "Dome": 11})
BY_PROBLEM, BY_SIZE = RUNS.groupby(["problem", "algorithm"]), RUNS.groupby(["problem", "M", "algorithm"])
SPREAD = ["mean", "std"]

PER_PROBLEM = {
    "agg": BY_PROBLEM.agg({"IGD": SPREAD}),
    "agg of means": BY_PROBLEM.agg({"HV": ["mean"], "IGD": ["mean"]}),
    "agg with counts": BY_PROBLEM.agg({"IGD": ["min", "mean", "count"]}),
    "agg of two indicators": BY_PROBLEM.agg({"HV": SPREAD, "IGD": SPREAD}),
    "agg beside an unknown measure": BY_PROBLEM.agg({"effort": SPREAD, "IGD": SPREAD}),
    "agg, index reset": BY_PROBLEM.agg({"IGD": SPREAD}).reset_index(),
    "describe": BY_PROBLEM[["IGD"]].describe(),
    "pivot": RUNS.pivot_table(["IGD"], "problem", "algorithm"),
    "pivot, index reset": RUNS.pivot_table(["IGD"], "problem", "algorithm").reset_index(),
    "pivot with a remark": RUNS.pivot_table(["IGD"], "problem", "algorithm"),
    "pivot of three measures": RUNS.pivot_table(["HV", "IGD", "effort"], "problem", "algorithm"),
    "pivot with spreads": RUNS.pivot_table("IGD", "problem", "algorithm", SPREAD),
    "pivot of two with spreads": RUNS.pivot_table(["HV", "IGD"], "problem", "algorithm", SPREAD),
    "a column per problem": RUNS.pivot_table(["IGD"], "algorithm", "problem"),
    "a column per numbered function": RUNS.pivot_table(["HV", "IGD"], "algorithm", "function"),
    "a row per run": RUNS.pivot_table("IGD", "run", ["problem", "algorithm"]),
    "a column per run": RUNS.pivot_table("IGD", "problem", ["algorithm", "run"]),
    "unstack": BY_PROBLEM.agg({"IGD": SPREAD}).unstack(),
    "unstack, algorithms on top": BY_PROBLEM.IGD.agg(SPREAD).unstack().swaplevel(axis=1).sort_index(axis=1),
    "concat": pd.concat({a: g.groupby("problem").IGD.agg(SPREAD) for a, g in RUNS.groupby("algorithm")}, axis=1),
    "no names": RUNS.pivot_table(["HV", "IGD"], "problem", "algorithm").rename_axis(index=None, columns=[None, None]),
}
PER_SIZE = {
    "agg by size": BY_SIZE.agg({"IGD": SPREAD}),
    "unstack by size": BY_SIZE.agg({"HV": SPREAD, "IGD": SPREAD}).unstack(),
    "sizes in the header": RUNS.pivot_table("IGD", "algorithm", ["problem", "M"]),
    "three named levels": RUNS.pivot_table("IGD", "run", ["M", "problem", "algorithm"]),
}
PER_PROBLEM["pivot with a remark"]["remark", ""] = "checked"
TABLES = PER_PROBLEM | PER_SIZE


def saved(frame, path):
    frame.to_csv(path) if path.suffix == ".csv" else frame.to_excel(path)
    return path


def assert_holds_the_means(table, name):
    means = (BY_SIZE if name in PER_SIZE else BY_PROBLEM).IGD.mean().unstack()
    assert sorted(table) == list(means)
    assert table[list(means)].sort_values("Ash").to_numpy() == pytest.approx(means.sort_values("Ash").to_numpy())


@pytest.mark.parametrize("file", ["table.csv", "table.xlsx"])
@pytest.mark.parametrize("name", TABLES)
def test_a_saved_table_gives_the_means(name, file, tmp_path):
    assert_holds_the_means(read_csv(saved(TABLES[name], tmp_path / file), "IGD").table, name)


@pytest.mark.parametrize("name", TABLES)
def test_the_dataframe_itself_gives_the_means(name):
    assert_holds_the_means(kt.rank(TABLES[name], "IGD").table, name)


@pytest.mark.parametrize("file", ["table.csv", "table.xlsx"])
@pytest.mark.parametrize("name", ["agg", "pivot", "unstack"])
def test_the_header_names_the_indicator(name, file, tmp_path):
    assert read_csv(saved(TABLES[name], tmp_path / file)).metric == "IGD"


def test_merged_cells_typed_by_hand_under_a_title(tmp_path):
    (path := tmp_path / "table.csv").write_text(
        "Spring results\n\nProblem,Yew,,Ash,\n,mean,sd,mean,sd\nArch,0.5,0.9,0.25,0.1\nBeam,0.75,0.8,0.5,0.2\n"
    )
    assert read_csv(path, "IGD").table.to_dict("list") == {"Yew": [0.5, 0.75], "Ash": [0.25, 0.5]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RUNS[["algorithm", "problem", "IGD", "HV"]].to_csv(header=False, index=False), "line 1 holds numbers"),
        (BY_PROBLEM[["IGD", "HV"]].mean().rename_axis([None, None]).to_csv(), "the header has the column '' twice"),
    ],
)
def test_a_row_of_scores_is_never_the_header(text, cause, tmp_path):
    (path := tmp_path / "table.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        read_csv(path)
