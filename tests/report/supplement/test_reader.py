"""Reading the authors' supplement, on a PDF with its layout and made-up values."""

import pytest

from report.supplement import read_counts, read_supplement
from tests.helpers import mock_supplement as mock


def test_the_whole_file_is_read_by_table_number(tmp_path):
    mock.write(tmp_path / "whole.pdf")
    cells = read_supplement(tmp_path / "whole.pdf")
    assert len(cells) == 132 * 312 + 3 * 52 + 2 * 78 + 104
    cells = cells.set_index(["table", "problem", "tau", "algorithm"])
    for key, row, column, meaning in [
        ((10, "F1", 5, "NSGA-II"), 0, 0, ["7-2-7", "first", "GD", "all"]),
        ((12, "WFG9", 200, "KTDMOEA"), 51, 5, ["2-7-2", "last", "HV", "all"]),
        ((63, "F1", 200, "DNSGA-II"), 3, 2, ["7-2-7", "first", "GD", "6"]),
        ((137, "F2", 25, "MOEA/D"), 5, 1, ["7-2-7", "last", "MS", "10"]),
        ((139, "WFG1", 25, "KTDMOEAv1"), 4, 2, ["2-7-2", "last", "GD", "all"]),
        ((142, "F4", 25, "DTAEA"), 3, 4, ["7-5-3-2-3-5-7", "last", "HV", "all"]),
        ((143, "F3", 25, "KTDMOEA-4"), 2, 7, ["2-7-2", "last", "HV", "all"]),
    ]:
        assert cells.loc[key, ["sequence", "moment", "metric", "change"]].tolist() == meaning
        assert cells.loc[key, "mean"] == mock.value(key[0], row, column)
    written = [mock.mark(63, row, column) for row in range(52) for column in range(6)]
    assert cells.loc[63, "mark"].tolist() == written and set(written) == {1, 0, -1}


def test_a_wrong_file_gets_a_clear_error(tmp_path):
    (tmp_path / "text.pdf").write_text("hello")
    mock.write(tmp_path / "other.pdf", [["TABLE 6", "Another paper"]])
    mock.write(tmp_path / "cut.pdf", [mock.lines_of(6)[:20]])
    causes = {
        "text": "cannot read",
        "absent": "cannot read",
        "other": "none of the result tables",
        "cut": "table 6 .* not 312",
    }
    for name, cause in causes.items():
        with pytest.raises(ValueError, match=cause):
            read_supplement(tmp_path / f"{name}.pdf")


def test_the_wilcoxon_counts(tmp_path):
    mock.write(tmp_path / "counts.pdf", [mock.counts_of(table) for table in range(2, 6)])
    counts = read_counts(tmp_path / "counts.pdf").set_index(["sequence", "moment", "metric", "algorithm"])
    assert len(counts) == 60 and counts.loc["7-2-7", "first", "HV", "MOEA/D"].tolist() == [41, 3, 8]
