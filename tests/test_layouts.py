"""Tables in the layouts of public result files, against pandas and scipy."""

import re
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.ranking.reader import read_csv

NAMES = ["Oak", "Elm", "Fir"]
MEANS = pd.DataFrame(
    np.random.default_rng(3).uniform(0.3, 0.5, (6, 3)).round(4) + [0, 0.1, 0.2],
    pd.Index([f"Case{i}" for i in range(1, 7)], name="Problem"),
    NAMES,
).round(4)
SPREADS = (0.1 - MEANS / 10).round(4)  # in the opposite order
RUNS = pd.concat({run: MEANS + shift for run, shift in enumerate([-0.01, 0, 0.01], 1)}, names=["run"])
LONG = RUNS.reset_index().melt(["Problem", "run"], var_name="algorithm", value_name="IGD")


def spread_rows(mean, spread):
    return pd.concat({mean: MEANS, spread: SPREADS}, names=["Statistic"]).swaplevel().sort_index().to_csv()


def spread_columns(mean, spread):
    return MEANS.rename(columns=mean.format).join(SPREADS.rename(columns=spread.format)).sort_index(axis=1).to_csv()


def platemo():
    rows = [["Problem", "M", "D", *NAMES]]
    for i, values in enumerate(MEANS.to_numpy()):
        name = None if i % 2 else f"DTLZ{i}"
        rows.append([name, 3 + 2 * (i % 2), 12, *(f"{value:.4e} (1.00e-3) -" for value in values)])
    return [*rows, ["+/-/=", None, None, "0/6/0", "1/5/0", None]]


LAYOUTS = {
    "Mean and SD rows": spread_rows("Mean", "SD"),
    "one of them spelt otherwise": spread_rows("Mean", "SD").replace("Mean", "mean.", 1),
    "Median and IQR rows": spread_rows("Median", "IQR"),
    "_aver and _var": spread_columns("{}_aver", "{}_var"),
    "mean (A) and std (A)": spread_columns("mean ({})", "std ({})"),
    "a column per problem": MEANS.rename(index=lambda name: name.replace("Case", "ZDT")).T.to_csv(),
    "PlatEMO": "\n".join("\t".join(str(cell or "") for cell in row) for row in platemo()),
    "a lost run": LONG.drop(index=7).to_csv(index=False),
    "an empty run": LONG.assign(IGD=LONG.IGD.mask(LONG.index == 7)).to_csv(index=False),
    "fewer runs of one": LONG.query("algorithm != 'Elm' or run == 2").to_csv(index=False),
}


def holds_the_means(table):
    return np.allclose(table[NAMES].to_numpy(), MEANS, atol=1e-9) and len(table.columns) == 3


@pytest.fixture
def rank(tmp_path, capsys):
    def call(text, options="", name="scores.csv"):
        (path := tmp_path / name).write_text(text, "utf-8")
        return main(["rank", str(path), *shlex.split(options)]), "".join(capsys.readouterr())

    return call


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_means_are_ranked(layout, rank, tmp_path):
    status, said = rank(LAYOUTS[layout], "--metric IGD")
    assert status == 0 and f"p = {stats.friedmanchisquare(*MEANS.to_numpy().T).pvalue:.2g}," in said, said
    assert holds_the_means(read_csv(tmp_path / "scores.csv", "IGD").table)
    assert ("unequal numbers of runs" in said) == ("run" in layout)


def test_a_workbook_and_its_sheets(tmp_path, capsys):
    book, path = openpyxl.Workbook(), tmp_path / "export.xlsx"
    book.active.title = "IGD"
    for row in platemo():
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(path)
    assert holds_the_means(read_csv(path).table) and read_csv(path).metric == "IGD"
    book.copy_worksheet(book.active).title = "run time"
    book.save(path)
    assert main(["rank", str(path)]) == 2 and "--sheet IGD or --sheet 'run time'" in capsys.readouterr().err
    assert main(["rank", str(path), "--sheet", "run time"]) == main(["rank", str(path), "--metric", "igd"]) == 0


def test_names_that_only_look_like_statistics_or_indicators(rank):
    assert (
        "algorithms: Median, VAR, Fir (" in rank(LONG.replace({"Oak": "Median", "Elm": "VAR"}).to_csv(index=False))[1]
    )
    assert ": 6 blocks" in rank(MEANS.rename_axis(None).to_csv() + "Average rank,1,2,3")[1]


def test_the_files_name_gives_the_direction(rank):
    said = rank(MEANS.to_csv(), name="Median-IGD.csv")[1]
    assert "lower is better" in said and "Median-IGD is only guessed" in said
    assert "warning" not in rank(MEANS.to_csv(), name="IGD.csv")[1]


@pytest.mark.parametrize("name", ["SD", "S.D.", "var", "variance", "Standard deviation", "Std. Err.", "90% CI", "Max"])
def test_rows_of_spreads_are_no_problems(rank, name):
    said = rank(f"{MEANS.to_csv()}Mean,0.3,0.2,0.1\n{name},0.01,0.02,0.03", "--better lower")[1]
    assert f": {len(MEANS)} blocks" in said and f"left out the row {name}," in said


@pytest.mark.parametrize("name", ["Standard Error", "stderr", "SD.1", "95% CI", "SE", "MAD"])
def test_a_column_of_spreads_is_not_ranked_unnoticed(rank, name):
    said = rank(MEANS.assign(**{name: MEANS.iloc[:, 0] / 3}).to_csv(), "--better lower")[1]
    assert f"{name} is named like a" in said


def test_what_describe_adds_is_left_out_but_a_dev_split_is_not(rank):
    described = pd.concat([MEANS, MEANS.describe()]).rename_axis("problem")
    splits = pd.concat(dict.fromkeys(["train", "dev", "test"], MEANS), names=["split"])
    assert f": {len(MEANS)} blocks" in rank(described.to_csv(), "--better lower")[1]
    assert f": {3 * len(MEANS)} blocks" in rank(splits.to_csv(), "--better lower")[1]


@pytest.mark.parametrize("turned", [False, True], ids=["row", "column"])
def test_a_problem_that_is_named_like_a_spread_is_not_dropped_unnoticed(rank, turned):
    table = MEANS.rename(index={MEANS.index[1]: "SE"})
    text = (table.T.rename_axis("algorithm") if turned else table).to_csv()
    assert re.search("warning: left out the .* SE.*--keep-rows SE", rank(text, "--better lower")[1])
    assert f": {len(MEANS)} blocks" in rank(text, "--better lower --keep-rows SE")[1]


def test_a_problem_that_is_a_number_can_be_left_out(rank):
    text = LONG.assign(Problem=LONG.Problem.str[4:]).to_csv(index=False)
    assert ": 5 blocks" in rank(text, "--ignore-rows 2")[1]


def test_a_number_is_left_out_of_the_column_that_is_named(rank):
    text = LONG.assign(Problem=LONG.Problem.str[4:], dim=2)[["dim", *LONG]].to_csv(index=False)
    assert ": 5 blocks" in rank(text, "--ignore-rows Problem=2")[1]


@pytest.mark.parametrize("index", [False, True])
def test_unlabelled_spreads_are_averaged_in_only_on_request(index, rank, tmp_path):
    both = pd.concat([MEANS.reset_index(), SPREADS.reset_index(drop=True)]).sort_index(kind="stable")
    status, said = rank(both.reset_index(drop=True).to_csv(index=index), "--block-columns Problem")
    assert status == 2 and "line 3, column Problem: the label is missing" in said
    path, blocks = tmp_path / "scores.csv", ["Problem"]
    assert holds_the_means(read_csv(path, block_columns=blocks, ignore_rows=["unlabelled"]).table)
    averaged = read_csv(path, block_columns=blocks, keep_rows=["unlabelled"]).table
    assert averaged.to_numpy() == pytest.approx((MEANS + SPREADS).to_numpy() / 2)


def test_a_text_cell_leaves_a_workbooks_numbers_alone(tmp_path):
    table = pd.DataFrame({"Oak": [1.234, "3,5", -12.125], "Elm": [1.234e-7, 2, 999.999]}, ["P", "Q", "R"])
    table.to_excel(path := tmp_path / "scores.xlsx")
    assert read_csv(path).table.to_dict("list") == {"Oak": [1.234, 3.5, -12.125], "Elm": [1.234e-7, 2, 999.999]}
    pd.DataFrame({"Oak": [1.234, "1,234"], "Elm": [2, 3]}, ["P", "Q"]).to_excel(path)
    with pytest.raises(ValueError, match="'1,234' is ambiguous"):
        read_csv(path)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("better", ["lower", "higher"])
@pytest.mark.parametrize("spelling", ["Inf", "inf", "+Infinity", "∞", "Inf (NaN) -"])
def test_inf_ranks_last(spelling, better, rank, tmp_path):
    never = MEANS.rank(axis=1).eq(1) | (MEANS > 0.55)
    text = MEANS.astype(object).mask(never, spelling).to_csv()
    status, said = rank(text, f"--better {better}")
    assert status == 0 and "Inf ranks last" in said and never.sum(axis=1).max() > 1
    expected = MEANS.mask(never).rank(axis=1, ascending=better == "lower", na_option="bottom").mean()
    ranking = kt.rank(read_csv(tmp_path / "scores.csv").table, better=better)
    assert ranking.mean_ranks.to_dict() == pytest.approx(expected.to_dict())


def test_one_run_at_inf_puts_its_block_last():
    ranking = kt.rank(LONG.assign(IGD=LONG.IGD.mask((LONG.algorithm == "Oak") & (LONG.run == 1), np.inf)))
    assert ranking.mean_ranks["Oak"] == 3


def test_another_format_is_named(rank):
    assert "this is LaTeX" in rank("\\begin{tabular}{lr}\nOak & 1,2 \\\\\n\\end{tabular}")[1]


@pytest.mark.parametrize("frame", [MEANS, MEANS.reset_index(), MEANS.reset_index(drop=True), LONG])
def test_a_plain_dataframe(frame):
    assert kt.rank(frame, better="lower").mean_ranks.to_dict() == pytest.approx(MEANS.rank(axis=1).mean().to_dict())


def test_a_dataframe_without_a_direction_gets_a_warning():
    with pytest.warns(UserWarning, match="better='lower'"):
        assert kt.rank(MEANS).higher_is_better
    assert not kt.rank(LONG).higher_is_better
