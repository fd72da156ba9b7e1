"""Excel workbooks: their sheets, and text among their numbers."""

import re
from zipfile import ZipFile

import openpyxl
import pandas as pd
import pytest

from ktdmoea.cli import main
from ktdmoea.tables.reader import read_csv
from tests.helpers.layouts import LONG, MEANS, holds_the_means, platemo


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


def test_a_text_cell_leaves_a_workbooks_numbers_alone(tmp_path):
    table = pd.DataFrame({"Oak": [1.234, "3,5", -12.125], "Elm": [1.234e-7, 2, 999.999]}, ["P", "Q", "R"])
    table.to_excel(path := tmp_path / "HV.xlsx")
    assert read_csv(path).table.to_dict("list") == {"Oak": [1.234, 3.5, -12.125], "Elm": [1.234e-7, 2, 999.999]}
    pd.DataFrame({"Oak": [1.234, "1,234"], "Elm": [2, 3]}, ["P", "Q"]).to_excel(path)
    with pytest.raises(ValueError, match="'1,234' is ambiguous"):
        read_csv(path)


def test_merged_labels_are_read_as_in_a_csv_file(tmp_path):
    both = pd.concat({"low": LONG, "high": LONG.eval("IGD = 2 * IGD")}, names=["noise"]).reset_index("noise")
    means = both.groupby(["Problem", "noise", "algorithm"]).IGD.mean()
    means.to_excel(path := tmp_path / "scores.xlsx")
    assert read_csv(path).table.to_numpy() == pytest.approx(means.unstack().to_numpy())


def test_a_hidden_sheet_is_ranked_only_if_it_is_named(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "scores.xlsx", engine="openpyxl") as writer:
        MEANS.to_excel(writer, sheet_name="Final")
        (2 * MEANS).to_excel(writer, sheet_name="HV")
        writer.book["HV"].sheet_state = "hidden"
    assert holds_the_means(read_csv(path, "HV").table) and holds_the_means(read_csv(path, sheet="HV").table / 2)


@pytest.mark.parametrize("stored", ["", "0", "0.75"])
def test_a_formula_needs_a_value(stored, tmp_path):
    MEANS.assign(Fir="=0.5+0.25").to_excel(draft := tmp_path / "draft.xlsx", engine="openpyxl")
    with ZipFile(draft) as source, ZipFile(path := tmp_path / "HV.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(r"<v ?/>|<v></v>", f"<v>{stored}</v>", source.read(name).decode()))
    if stored == "0.75":
        assert set(read_csv(path).table.Fir) == {0.75}
    else:
        with pytest.raises(ValueError, match="the formula in D2 has no value"):
            read_csv(path)
