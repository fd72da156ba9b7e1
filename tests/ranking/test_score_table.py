"""`kt.score_table`: the table of means, as text, CSV and LaTeX."""

import shutil
import subprocess
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import ktdmoea as kt
from ktdmoea.ranking.export import MOST_ROWS, Bold
from tests.helpers.paths import ROOT
from tests.helpers.scores import MEANS, made_up

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def test_the_table_worked_by_hand(tmp_path):
    table = kt.score_table(made_up(), against="oak")
    assert table.cells.drop(columns=["sequence", "tau"]).to_numpy().tolist() == [
        ["P", "0.700 (1.6e-02) -", "0.501 (1.6e-02) =", "0.500 (1.6e-02)"],
        ["Q", "0.300 (1.6e-02) +", "0.400 (1.6e-02) +", "0.600 (1.6e-02)"],
        ["+/-/=", "1/1/0", "1/0/1", ""],
    ]
    assert "Oak is better than (+)" in table.caption and "5 runs" in table.caption and "Too few" not in table.caption
    assert "*0.700" in str(table) and "<b>0.600 (1.6e-02)</b>" in table._repr_html_()
    table.to_latex(str(tmp_path / "t.tex"))
    assert (tmp_path / "t.tex").read_text().count(r"\textbf") == 2
    lower = kt.score_table(made_up(), "GD", against="Oak")
    assert list(lower.cells.iloc[-1, 3:]) == ["1/1/0", "0/1/1", ""] and "*0.300" in str(lower)


def test_the_csv_file_agrees_with_scipy_on_stored_runs(tmp_path):
    scores = kt.load_results(ROOT / "results", algorithms=["KTDMOEA", "DTAEA"], problems=["WFG4"])
    kt.score_table(scores, "GD", "first", against="DTAEA").to_csv(tmp_path / "t.csv")
    rows = pd.read_csv(tmp_path / "t.csv").query("algorithm == 'KTDMOEA'")
    assert len(rows) == scores.groupby(["sequence", "tau"]).ngroups > 4
    for row in rows.itertuples():
        cell = scores.query("sequence == @row.sequence and tau == @row.tau and moment == 'first'")
        runs = cell.pivot_table("GD", "run", "algorithm")
        p = stats.mannwhitneyu(runs.KTDMOEA, runs.DTAEA, method="exact").pvalue
        assert (row.mean, row.std, row.p) == pytest.approx((runs.KTDMOEA.mean(), runs.KTDMOEA.std(), p))


@pytest.mark.parametrize("runs", [1, 3, 4])
def test_too_few_runs_for_a_mark(runs):
    table = kt.score_table(made_up(runs))
    assert ("Too few runs: a + or - needs at least 4" in table.caption) == (runs < 4)  # 2/20 > 0.05 > 2/70
    assert table.tests.iloc[:, -1].eq("same").all() == (runs < 4) and "nan" not in str(table)


def test_small_and_infinite_scores_show():
    scores = made_up().eval("GD = GD / 1e6")
    scores.loc[(scores.algorithm == "Fir") & (scores.problem == "Q"), "GD"] = np.inf
    assert list(kt.score_table(scores, "GD", against="Oak").cells.Fir[:2]) == ["5.0100e-07 (1.6e-08) =", "inf +"]


@pytest.mark.parametrize(("better", "failure"), [("higher", -np.inf), ("lower", np.inf)])
def test_an_infinite_failure_is_last(better, failure):
    scores = made_up()
    scores.loc[scores.algorithm == "Fir", "GD"] = failure
    cells = kt.score_table(scores, "GD", against="Oak", better=better).cells[:-1]
    bold = cells.map(lambda cell: isinstance(cell, Bold))
    assert set(cells.Fir) == {f"{failure} +"} and not bold.Fir.any() and bold.any(axis=1).all()


def test_names_stay_text(tmp_path):
    scores = made_up().replace({"Oak": "=<i>_$a$", "P": "<p>&"})
    table = kt.score_table(scores, against="=<i>_$a$")
    table.to_csv(tmp_path / "t.csv")
    table.to_latex(tmp_path / "t.tex")
    assert "<i>" not in table._repr_html_() and "<p>" not in table._repr_html_()
    assert ",=" not in (tmp_path / "t.csv").read_text() and "$a$" not in (tmp_path / "t.tex").read_text()
    kt.rank(scores).plot(r"5% of $ and \ $").savefig(tmp_path / "t.png")
    plt.close()


def test_further_columns_form_blocks_and_rows():
    assert kt.rank(made_up(), by=["problem", "n_obj"]).table.loc[("P", 3), "Elm"] == pytest.approx(0.6)
    assert len(kt.score_table(made_up(taus=[5, 25]), by="n_obj").cells) == 2 * 2 * 2 + 1
    with pytest.raises(ValueError, match="did you mean 'problem'"):
        kt.rank(made_up(), by="problems")
    with pytest.raises(ValueError, match="must be a study's"):
        kt.score_table(pd.DataFrame(MEANS))


@pytest.mark.parametrize("outlier", [0.3, 0.31])
def test_rounding_noise_gets_no_mark(outlier):
    scores = made_up(9).query("algorithm != 'Fir' and change == 1")
    scores["HV"] = np.where(scores.algorithm == "Oak", 0.1 + 0.2, 0.3)
    scores.loc[(scores.run == 1) & (scores.algorithm == "Oak"), "HV"] = outlier
    assert set(kt.score_table(scores, against="Oak").tests["Oak is"]) == {"same"}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("packages", ["", r"\usepackage{graphicx}"])
def test_the_fragment_goes_into_a_paper_with_two_columns(packages, tmp_path):
    import pypdf

    names = ["50% & $x_1$ #2", r"\input{x}", "[θ] 方 é", *"ABCDEFG"]
    keys = product(names, [f"Case{i:02}" for i in range(70)], ["2-3"], [5], [1, 2], [1], ["last"])
    scores = pd.DataFrame(keys, columns=["algorithm", "problem", "sequence", "tau", "run", "change", "moment"])
    kt.score_table(scores.assign(HV=scores.run / 3), against=names[2]).to_latex(tmp_path / "t.tex", fragment=True)
    body = r"\begin{document}Text.\input{t}\begin{table}\caption{Next}\end{table}\end{document}"
    (tmp_path / "paper.tex").write_text(r"\documentclass[twocolumn]{article}" + packages + body)
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper"], cwd=tmp_path, check=True)
    text, log = "".join(p.extract_text() for p in pypdf.PdfReader(tmp_path / "paper.pdf").pages), tmp_path / "paper.log"
    assert b"too large" not in log.read_bytes() and not (packages and b"Overfull" in log.read_bytes())
    assert all(part in text for part in ("50% &", "[U+65B9]", "Wilcoxon", "Continued"))
    assert text.count("Case69") == 2 and text.count("Table 2") == 1 and text.count("0.500") == 70 * 11


@pytest.mark.parametrize(("algorithms", "floats"), [(2, 1), (7, 1), (8, 1), (9, 2), (15, 2), (16, 3)])
def test_every_float_has_the_reference(algorithms, floats, tmp_path):
    names = [f"Method{i:02}" for i in range(algorithms)]
    scores = pd.concat(made_up().query("algorithm == 'Oak'").assign(algorithm=name) for name in names)
    kt.score_table(scores, against="Method01").to_latex(tmp_path / "t.tex", fragment=True)
    headers = [line for line in (tmp_path / "t.tex").read_text().splitlines() if line.startswith("problem &")]
    assert len(headers) == floats and all("Method01" in header for header in headers)
    assert all("".join(headers).count(name) == 1 for name in names if name != "Method01")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize(("style", "font"), [("llncs", "cmr10"), ("IEEEtran", "ptmr7t"), ("article", "cmr10")])
@pytest.mark.parametrize("rows", [MOST_ROWS - 1, 48])  # the counts of the marks are one more
def test_no_float_is_higher_than_a_page(style, font, rows, tmp_path):
    if subprocess.run(["kpsewhich", f"{style}.cls", f"{font}.tfm"], capture_output=True).returncode:
        pytest.skip(f"needs {style}.cls and its font, {font}")
    names = ["KTDMOEA-printed", "KTDMOEA", "DTAEA", "NSGA-II", "DNSGA-II", "MOEA/D", "MOEA/D-KF", "Half restart"]
    keys = product(names, [f"Case{i}" for i in range(rows)], ["2-7-2"], [200], [1, 2], [1, 2], ["last"])
    scores = pd.DataFrame(keys, columns=["algorithm", "problem", "sequence", "tau", "run", "change", "moment"])
    scores = scores.assign(HV=scores.run / 3, evaluations=scores.change * scores.algorithm.map(len) * 50_000)
    table = kt.score_table(scores, against=names[0])
    assert "Too few runs" in table.caption and "evaluations" in table.caption  # the longest caption
    table.to_latex(tmp_path / "t.tex", fragment=True)
    (tmp_path / "paper.tex").write_text(rf"\documentclass{{{style}}}\begin{{document}}Text.\input{{t}}\end{{document}}")
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper"], cwd=tmp_path, check=True)
    assert b"too large" not in (tmp_path / "paper.log").read_bytes()
