"""Excel workbooks: their sheets, and text among their numbers."""

import openpyxl
import pandas as pd
import pytest

from ktdmoea.cli import main
from ktdmoea.tables.reader import read_csv
from tests.helpers.layouts import holds_the_means, platemo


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
    table.to_excel(path := tmp_path / "scores.xlsx")
    assert read_csv(path).table.to_dict("list") == {"Oak": [1.234, 3.5, -12.125], "Elm": [1.234e-7, 2, 999.999]}
    pd.DataFrame({"Oak": [1.234, "1,234"], "Elm": [2, 3]}, ["P", "Q"]).to_excel(path)
    with pytest.raises(ValueError, match="'1,234' is ambiguous"):
        read_csv(path)
