"""The options of a ranking. None may be misread, and whatever an error offers is run and must lead to a ranking."""

import re
import shlex
from itertools import product

import numpy as np
import openpyxl
import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from tests.helpers.scores import LOG

NAMES = ["Oak", "Elm", "Fir"]
LONG = pd.DataFrame(product([2, 5, 8, 13], NAMES, [1, 2, 3]), columns=["problem", "algorithm", "run"])
LONG["IGD"] = np.random.default_rng(3).uniform(0.3, 0.5, len(LONG)).round(4)
MEANS = LONG.pivot_table("IGD", "problem", "algorithm").rename(index="Case{}".format).round(4)
SIZES = pd.MultiIndex.from_product([[50, 90], [0.02, 0.08]], names=["Size", "Density"])
WHOLE = (1000 * MEANS).astype(int).set_axis(SIZES).replace(int(1000 * MEANS.Elm.iloc[3]), 0)
RUNS = LONG.pivot_table("IGD", ["problem", "run"], "algorithm").rename(index="Case{}".format, level=0)
WIDE = pd.DataFrame({"problem": list("ABC"), "DE": [0.61, 0.32, 0.44], "PSO": [0.5, 0.3, 0.4]})


def long(table=LONG, **columns):
    return table.assign(**columns).to_csv(index=False)


def with_rows_below(table, row):
    return re.sub(r"(\d)\n", rf"\1\n{row}\n", table.to_csv())


def targets():
    """As IOHanalyzer writes it, with one target that was never reached."""
    table = LONG.query("run == 1").set_axis(["funcId", "ID", "runs", "mean"], axis=1).assign(DIM=5)
    table["mean"] = (1000 * table["mean"]).mask(table.index == 3)
    return long(table, sd=table["mean"] / 9, ERT=table["mean"].fillna(np.inf))


# A table, the options that the user began with, and what the first error says.
STOPS = [
    (MEANS.astype(object).replace(MEANS.Elm.iloc[2], "crash").to_csv(), "", "'crash' is not a finite number"),
    (long(LONG.query("algorithm != 'Elm' or problem != 5")), "", "Elm has no value for problem 5"),
    (
        long(LONG.rename(columns={"problem": "graph"}), IGD=LONG.IGD.mask(LONG.problem == 13)),
        "--block-columns graph",
        "graph 13",
    ),
    (long(LONG.assign(dim=5)[["dim", *LONG]], IGD=LONG.IGD.mask(LONG.problem == 5)), "", "dim 5, problem 5"),
    (long(LONG[["run", "problem", "algorithm"]], IGD=LONG.IGD.astype(object).mask(LONG.index == 1, "x")), "", "'x'"),
    (long(LONG.query("problem == 2").assign(run=range(9))), "", "share no run"),
    (long(pd.concat([LONG, LONG.tail(1)])), "", "repeats a run"),
    (RUNS.droplevel("problem").to_csv(), "", "repeats a run"),
    (long(pd.concat(LONG.rename(columns={"IGD": "value"}).assign(metric=m) for m in ("GD", "EP"))), "", "indicators"),
    (long(LONG.rename(columns={"IGD": "a"}), b=LONG.IGD / 2), "", "several columns hold numbers"),
    (long(LONG.rename(columns={"algorithm": "who", "IGD": "value"})), "", "found no algorithms"),
    (long(LONG.rename(columns={"algorithm": "who"}).replace("Elm", "EP")), "", "found no algorithms"),
    (long(LONG.rename(columns={"run": "go"}), problem="Case" + LONG.problem.astype(str)), "", "go has several values"),
    (targets(), "", "pass --algorithm-column ID"),
    (targets(), "--algorithm-column ID", "pass --value-column ERT"),
    (MEANS.rename(index={"Case2": "Best", "Case5": "Worst"}).to_csv(), "", "named like summaries"),
    (WHOLE.to_csv(), "", "the column Density holds fractions"),
    (WHOLE.reset_index("Density")[[*NAMES, "Density"]].to_csv(), "", "the column Density holds fractions"),
    (RUNS.rename_axis(["problem", "go"]).assign(cities=70).to_csv(), "--run-columns go", "cities holds whole numbers"),
    (with_rows_below(MEANS, ",0.01,0.02,0.01"), "", "line 3, column problem: the label is missing"),
    (with_rows_below(MEANS, ",(0.01),(0.02),(0.01)"), "--block-columns problem", "the label is missing"),
    (with_rows_below(RUNS, ",,0,0,0"), "", "the label is missing"),
    (LONG.pivot_table(["IGD"], "problem", "algorithm", margins=True).to_csv(), "", "the row All equals the mean"),
    (long(LONG.assign(GD=LONG.IGD).pivot_table(["GD", "IGD"], "problem", "algorithm").reset_index()), "", "indicators"),
    (MEANS.assign(p_value=[0.03, 0.2, 0.5, 0.01]).to_csv(), "", "p_value is named like a statistic"),
    (LONG.groupby(["problem", "algorithm"]).IGD.agg(["min", "median", "max"]).to_csv(), "", "--value-column median"),
    ("Problem,Oak,Rank,Elm,Rank\nP,0.1,1,0.2,2\nQ,0.4,2,0.3,1", "", "has the column 'rank' twice"),
    (long(LONG.rename(columns={"algorithm": "name"})), "", "pass --algorithm-column name"),
    (long(pop_size=np.where(LONG.algorithm == "Elm", 91, 100)), "", "pass --ignore-columns pop_size"),
    (MEANS.add_suffix("_IGD").join(MEANS.add_suffix("_HV")).to_csv(), "--metric IGD", "Elm_IGD,Fir_IGD,Oak_IGD\n"),
    ("problem;Oak;Elm\nP;1,234;5\nQ;2;3", "", "is ambiguous"),
]


@pytest.fixture
def follow(capsys):
    def call(path, options, patience=2):
        """What the command says. A remedy may uncover one more doubt, whose remedies are followed in turn."""
        status, said = main(["rank", str(path), *shlex.split(options)]), "".join(capsys.readouterr())
        if status:
            offers = re.findall(r"--[a-z-]+ (?:'[^']*'|[^\s;]+)|--accept-incomplete", said)
            assert status == 2 and offers and patience, f"{options}: {said}"
            for offer in offers:
                assert call(path, f"{options} {offer}", patience - 1) != said
        return said

    return call


@pytest.mark.parametrize(("text", "options", "cause"), STOPS, ids=[cause for *_, cause in STOPS])
def test_every_offer_leads_to_a_ranking(text, options, cause, follow, tmp_path):
    (path := tmp_path / "scores.csv").write_text(text)
    said = follow(path, f"--better lower {options}")
    assert "error" in said and cause in said


@pytest.mark.parametrize("axes", [("algorithm", "problem"), ("problem", "algorithm")])
def test_margins_are_left_out(axes, follow, tmp_path):
    LONG.pivot_table("IGD", *axes, margins=True).to_csv(path := tmp_path / "IGD.csv")
    said = follow(path, "")
    assert "algorithms: Elm, Fir, Oak (" in said and "4 blocks" in said


def test_every_sheet_on_offer_is_ranked(follow, tmp_path):
    book = openpyxl.Workbook()
    for page in (book.active, book.create_sheet("run time")):
        for row in [["problem", *MEANS], *MEANS.itertuples()]:
            page.append(row)
    book.save(path := tmp_path / "scores.xlsx")
    assert "several sheets" in follow(path, "")


def follow_in_python(frame, options, patience=3):
    """The same for `kt.rank`. Returns how many remedies were followed."""
    try:
        kt.rank(frame, **options)
        return 0
    except ValueError as error:
        offers = re.findall(r"\w+=(?:\[.*?\]|'.*?')", said := str(error))
        assert "--" not in said and offers and patience, f"{options}: {said}"
    return sum(1 + follow_in_python(frame, options | eval(f"dict({offer})"), patience - 1) for offer in offers)


@pytest.mark.parametrize(
    "frame",
    [
        LONG.pivot_table(["IGD"], "problem", "algorithm", margins=True),
        LONG.query("algorithm != 'Elm' or problem != 5"),
        LONG.rename(columns={"algorithm": "who", "IGD": "value"}),
        LONG.rename(columns={"IGD": "a"}).assign(b=LONG.IGD / 2),
        MEANS.rename(index={"Case2": "Best", "Case5": "Worst"}),
        MEANS.assign(p_value=[0.03, 0.2, 0.5, 0.01]),
        WHOLE,
    ],
)
def test_every_offer_of_kt_rank_is_python_that_works(frame):
    assert follow_in_python(frame, {"better": "lower"})


def test_kt_rank_refuses_an_option_that_it_does_not_know():
    with pytest.raises(ValueError, match="did you mean 'keep_rows'"):
        kt.rank(MEANS, keep_row="Variance")


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_keyword_in_other_letters_is_heeded():
    assert not kt.rank(WIDE, "HV", Better="lower").higher_is_better
    assert len(kt.rank(LOG, Block_Columns=["problem", "generation", "seed"]).table) == 96


def test_ignore_rows_leaves_out_a_column_of_that_name():
    wide = WIDE.assign(GA=0.1)
    assert list(kt.rank(wide, "HV", ignore_rows=["PSO"]).table) == ["DE", "GA"]
    turned = wide.set_index("problem").T.rename_axis("algorithm")
    assert list(kt.rank(turned, "HV", ignore_rows=["B"]).table.index) == ["A", "C"]


def test_advice_lists_every_candidate():
    final = LOG.query("generation == 12 and seed == 1")[["problem", "algorithm", "HV"]]
    with pytest.raises(ValueError, match="algorithm_column='Fn' or algorithm_column='who'"):
        kt.rank(final.set_axis(["Fn", "who", "value"], axis=1))
    with pytest.raises(ValueError, match="value_column='error' or value_column='effort'"):
        kt.rank(final.rename(columns={"HV": "error"}).assign(effort=final.HV * 3))
