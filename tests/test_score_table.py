"""What a study's scores give for a paper: the table of means, the diagram, and the warnings on both."""

import shutil
import subprocess
import warnings
from itertools import product
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from ktdmoea.report.running import kernel
from scipy import stats

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.ranking.budgets import unequal_budgets, unequal_settings
from ktdmoea.ranking.statistics import friedman
from ktdmoea.ranking.tables import MOST_ROWS, Bold

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
MEANS = {"P": {"Oak": 0.5, "Elm": 0.7, "Fir": 0.501}, "Q": {"Oak": 0.6, "Elm": 0.3, "Fir": 0.4}}


def made_up(runs=5, taus=(25,)):
    """Five runs have the MEANS, with a standard deviation of 0.0158. The changes lie 0.1 to either side."""
    keys = product(["Oak", "Elm", "Fir"], MEANS, ["2-3-2"], taus, range(1, runs + 1), [1, 2], ["first", "last"])
    s = pd.DataFrame(keys, columns=["algorithm", "problem", "sequence", "tau", "run", "change", "moment"])
    value = [MEANS[p][a] for p, a in zip(s.problem, s.algorithm, strict=True)] + (s.run - 3) / 100
    value = (value + 0.2 * (s.change - 1.5)).where(s.moment == "last", 0.1)
    return s.assign(n_obj=4 - s.change, HV=value, GD=value)


def study(folder, algorithms, problem="F2", sequence="2-4-2", taus=5, **settings):
    plan = kt.Study(algorithms, problem, sequence, taus, 2, **{"pop_size": 12, "warmup": 10} | settings)
    return kt.run_study(plan, folder, jobs=1, progress=False)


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


@pytest.mark.parametrize("better", ["higher", "lower"])
def test_inf_is_last_in_either_direction(better):
    scores = made_up()
    scores.loc[scores.algorithm == "Fir", "GD"] = np.inf
    cells = kt.score_table(scores, "GD", against="Oak", better=better).cells[:-1]
    bold = cells.map(lambda cell: isinstance(cell, Bold))
    assert set(cells.Fir) == {"inf +"} and not bold.Fir.any() and bold.any(axis=1).all()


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


def test_the_command_writes_the_table(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    scores, open_figures = study("runs", ["NSGA-II", "DTAEA"], taus=[2, 3]), plt.get_fignums()
    assert main(["rank", "runs", "--out", "out", "--against", "nsga2"]) == 0
    assert "Too few runs" in capsys.readouterr().out and plt.get_fignums() == open_figures
    kt.score_table(scores, against="NSGA-II").to_latex("own.tex")
    assert Path("out/means.tex").read_text() == Path("own.tex").read_text()
    assert len(pd.read_csv("out/means.csv")) == 4
    assert main(["rank", "runs", "--against", "DTAEA"]) == 2
    assert main(["rank", "runs", "--against", "Oak", "--out", "none"]) == 2 and not list(Path().glob("none/*"))


def test_the_command_and_python_agree_on_every_option_of_the_table(tmp_path, monkeypatch):
    """Elm wins most changes narrowly, and Oak every run."""
    scores = made_up().query("algorithm != 'Fir'")
    scores = pd.concat([scores, scores.query("change == 2").assign(change=3)])
    scores["HV"] = scores.run / 1000 + (scores.algorithm == "Elm") * np.where(scores.change == 1, -0.3, 0.01) + 0.5
    monkeypatch.setattr("ktdmoea.study.shared.shared_runs", lambda *_: (scores, []))
    monkeypatch.chdir(tmp_path)
    cases = [({}, "Elm", "worse"), ({"alpha": 0.001}, "Elm", "same"), ({"better": "lower"}, "Oak", "worse")]
    for (options, against, outcome), blocks in zip(cases, ["run", "change", "problem"], strict=True):
        given = [f"--{name}={value}" for name, value in options.items()]
        assert main(["rank", ".", "--out", "out", "--blocks", blocks, *given]) == 0
        assert pd.read_csv("out/means.csv")[f"{against} is"][0] == outcome
        kt.score_table(scores, **options).to_latex("means-fragment.tex", fragment=True)
        assert Path("out/means-fragment.tex").read_text() == Path("means-fragment.tex").read_text()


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
@pytest.mark.parametrize("style", ["llncs", "IEEEtran", "article"])
@pytest.mark.parametrize("rows", [MOST_ROWS - 1, 48])  # the counts of the marks are one more
def test_no_float_is_higher_than_a_page(style, rows, tmp_path):
    if subprocess.run(["kpsewhich", f"{style}.cls"], capture_output=True).returncode:
        pytest.skip(f"needs {style}.cls")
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


def test_a_grouper_forms_blocks_and_evaluations_may_be_text():
    wanted = kt.rank(made_up(), by="problem").table
    assert kt.rank(made_up(), by=[pd.Grouper(level="problem")]).table.equals(wanted)
    for text in ("1200", "unknown"):
        assert kt.rank(made_up().assign(evaluations=text), by="problem").table.equals(wanted)


@pytest.mark.parametrize(("k", "n"), list(product([2, 3, 6], range(1, 6))))
def test_blocks_are_too_few_if_even_full_agreement_is_not_significant(k, n):
    ranking = friedman(pd.DataFrame([range(k)] * n, columns=list("abcdef"[:k])))
    q = {2: 1.960, 3: 2.343, 6: 2.850}[k]  # Demšar (2006), Table 5
    too_few = k - 1 <= q * np.sqrt(k * (k + 1) / (6 * n)) or stats.chi2.sf(n * (k - 1), k - 1) >= 0.05
    assert ("--blocks run" in str(ranking)) == too_few == (ranking.relation("abcdef"[k - 1], "a") == 0)
    assert not (too_few and "tied" in str(ranking))


def test_the_advice_on_too_few_blocks_helps():
    scores = made_up().query("problem == 'Q'")
    assert 'by=["problem", "run"]' in str(kt.rank(scores))
    assert kt.rank(scores, by=["problem", "run"]).relation("Oak", "Elm") == 1


def test_pyplot_has_the_diagram(tmp_path):
    figure = kt.rank(made_up()).plot()
    assert plt.gcf() is figure and figure.axes[0].get_title().startswith("HV\n")
    plt.savefig(tmp_path / "ranks.png")
    assert plt.imread(tmp_path / "ranks.png").std() > 0
    assert figure.get_tightbbox().x0 >= 0  # no text is cut off
    plt.close(figure)


def test_a_notebook_shows_the_diagram_once(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    start = "import pandas as pd, ktdmoea as kt; r = kt.rank(pd.DataFrame({'a': [.1, .2], 'b': [.3, .4]}), 'HV')\n"
    cells = [start + "r.plot()", "r.plot()", "f = r.plot()", "f", "r.plot().savefig('a.png')"]
    cells += ["import matplotlib.pyplot as plt; r.plot(); plt.show()", "plt.plot([1, 2]);"]
    source = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    source.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": "Python 3"}
    nbformat.write(source, tmp_path / "a.ipynb")
    done = kernel.run(tmp_path / "a.ipynb", {}).notebook
    assert [sum("image/png" in out.get("data", {}) for out in cell.outputs) for cell in done.cells] == [1] * len(cells)


@pytest.mark.parametrize("other", [{"pop_size": 20}, {"warmup": 200}, {"pop_size": 20, "equal_evaluations": True}])
def test_joined_studies_with_other_settings_get_a_warning(other, tmp_path):
    scores = pd.concat([study(tmp_path / "a", "KTDMOEA"), study(tmp_path / "b", "NSGA-II", **other)])
    for use in (kt.rank, kt.score_table):
        with pytest.warns(UserWarning, match="settings seem to differ.*load_results"):
            use(scores)


@pytest.mark.parametrize(
    ("equal", "warmup", "sequence"), list(product([False, True], [0, 9], ["2,3", "2-3-2", "4,2,4"]))
)
def test_one_study_gets_no_warning(equal, warmup, sequence, tmp_path):
    costly = kt.Algorithm("Costly", "archive", kt.Sieve(budget_size=300))
    algorithms = ["KTDMOEA", "DTAEA", "DTAEAv1", "NSGA-II", "MOEA/D-KF", "LEC", "Sieve", "Sieve-HV", costly]
    with warnings.catch_warnings(action="ignore"):  # of an HV of 0
        scores = study(tmp_path, algorithms, "F2", sequence, [1, 5, 9], equal_evaluations=equal, warmup=warmup)
    for pair in product(scores.algorithm.unique(), ["NSGA-II", "DTAEA"]):
        assert not unequal_settings(scores[scores.algorithm.isin(pair)])
    for part in ("moment == 'last'", "change == change.max()", "run == 2"):
        kt.rank(scores.query(part))


def test_a_constrained_problem_gets_no_warning(tmp_path):
    problem = kt.Problem.from_function(
        lambda X, m: X[:, :m], 0, [1] * 40, reference=2, constraints=lambda X, m: 0.5 - X[:, 0]
    )
    kt.rank(study(tmp_path, ["KTDMOEA", "DTAEA", "MOEA/D", "Sieve-HV"], problem, "2,6,2"))


@pytest.mark.parametrize("folder", sorted({p.parent for p in ROOT.glob("results/**/*.parquet")}), ids=lambda p: p.name)
def test_no_stored_study_gets_a_warning(folder):
    assert not unequal_settings(kt.load_results(folder))


def with_costs(per_change, taus=(25,)):
    """After a warm-up of 5,000, a response costs Elm `per_change[tau]` and the others 100. A search costs 400."""
    scores = made_up(taus=taus)
    response = scores.tau.map(per_change).where(scores.algorithm == "Elm", 100)
    return scores.assign(evaluations=5000 + scores.change * (response + 400) - 400 * (scores.moment == "first"))


def test_unequal_budgets_are_stated_beside_the_ranks_and_the_marks(tmp_path, monkeypatch, capsys):
    scores = with_costs({25: 400}).query("problem == 'P'")  # the first score is at 5,100; Elm ends at 6,600
    wanted = "unequal numbers of evaluations. Per run, from the first score on: Elm 1,500; Fir 900; Oak 900."
    table = kt.score_table(scores, against="Elm")
    assert all(wanted in text for text in (str(kt.rank(scores)), str(table), table._repr_html_()))
    monkeypatch.setattr("ktdmoea.study.shared.shared_runs", lambda *_: (scores, []))
    assert main(["rank", str(tmp_path)]) == 0
    assert f"note: The algorithms spent {wanted}" in (said := capsys.readouterr().out) and "warning" not in said
    assert main(["rank", str(tmp_path), "--out", str(tmp_path)]) == 0
    assert [wanted in path.read_text() for path in tmp_path.glob("*.tex")] == [True] * 4


def test_a_case_with_equal_budgets_does_not_hide_one_without():
    scores = with_costs({5: 400, 25: 100}, taus=(5, 25))
    assert "most of all on P, 2-3-2, tau 5. Per run, from the first score on: Elm 1,500;" in kt.rank(scores).budgets


@pytest.mark.parametrize(("part", "spent"), [("change == 1", "Elm 700; Fir 400"), ("moment == 'last'", "Elm 1,100")])
def test_budgets_are_stated_for_a_part_of_the_scores(part, spent):
    assert spent in kt.rank(with_costs({25: 400}).query(part)).budgets


def test_budgets_within_a_tenth_get_no_note():
    assert "evaluations" not in str(kt.rank(with_costs({25: 140})))  # 980 against 900
    assert "evaluations" in str(kt.rank(with_costs({25: 150})))
    assert not kt.rank(with_costs({25: 140}).query("change == 2 and moment == 'last'")).budgets


@pytest.mark.parametrize("equal", [False, True])
def test_equal_evaluations_end_the_note(equal, tmp_path):
    scores = study(tmp_path, ["Sieve", "NSGA-II"], taus=25, equal_evaluations=equal)
    assert bool(unequal_budgets(scores)) != equal
