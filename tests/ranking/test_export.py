"""Names stay text in CSV, LaTeX and plots."""

import csv
import shutil
import subprocess

import pandas as pd
import pytest

from ktdmoea import style
from ktdmoea.ranking import diagram, export, statistics
from tests.helpers.scores import noisy

ODD_NAMES = ["=1+1", "50% & $x_1$ #2", r"\input{x} ~^<|>", "[θ=4] 方法 é", "*{a}"]


def test_names_stay_text_in_csv_and_plots(tmp_path):
    export.write_csv(pd.DataFrame({"name": ODD_NAMES, "value": -1.5}), tmp_path / "t.csv")
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8").splitlines()))[1:]
    assert rows == [[name, "-1.5"] for name in ["'=1+1", *ODD_NAMES[1:]]]
    figure = diagram.rank_figure({"$": statistics.friedman(noisy(0, k=2).set_axis([r"$\nothing$", "_b"], axis=1))})
    style.save(figure, tmp_path / "a.pdf")
    assert any(r"$\nothing$" in text.get_text() for text in figure.axes[0].texts)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_with_any_name(tmp_path):
    import pypdf

    export.write_latex(pd.DataFrame({"a_b": ODD_NAMES, "c": 1}), tmp_path / "t.tex", "100% {")
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "t.tex"], cwd=tmp_path, check=True)
    assert "50% &" in pypdf.PdfReader(tmp_path / "t.pdf").pages[0].extract_text()


def test_a_heading_stays_text_in_csv(tmp_path):
    export.write_csv(pd.DataFrame({"=1+1": [1], "@A": [2], "B": [3]}), tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text().splitlines()[0] == "'=1+1,'@A,B"
