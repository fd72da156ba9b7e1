"""Statistics, diagrams, tables and the rules of the verdicts."""

import csv
import shutil
import subprocess
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
from ktdmoea.report import claims
from ktdmoea.report.appendix import Appendix
from ktdmoea.report.evidence.comparisons import response_costs
from ktdmoea.report.evidence.experiments import snapshot
from scipy import stats

import ktdmoea as kt
from ktdmoea import style
from ktdmoea.ranking import diagram, statistics, tables
from ktdmoea.ranking.rank_sum import marked, rank_sum

ODD_NAMES = ["=1+1", "50% & $x_1$ #2", r"\input{x} ~^<|>", "[θ=4] 方法 é", "*{a}"]


def noisy(seed, blocks=25, k=6):
    values = np.random.default_rng(seed).normal(size=(blocks, k)) + 0.4 * np.arange(k)
    return pd.DataFrame(values.round(1), columns=list("abcdefgh")[:k])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    study = kt.Study(["NSGA-II", "DTAEA"], ["F2", "F3"], taus=2, runs=3, pop_size=12, warmup=2)
    kt.run_study(study, folder := tmp_path_factory.mktemp("results"), jobs=1, progress=False)
    return folder


def test_friedman_worked_by_hand():
    # Rank sums 5, 8 and 11 over 4 blocks: chi-square = 12 / (4 * 3 * 4) * (25 + 64 + 121) - 48 = 4.5.
    table = pd.DataFrame([[3, 2, 1], [3, 2, 1], [3, 1, 2], [2, 3, 1]], columns=list("abc"))
    ranking = statistics.friedman(table)
    assert ranking.mean_ranks.to_dict() == {"a": 1.25, "b": 2, "c": 2.75}
    assert (ranking.statistic, ranking.kendall_w, ranking.effect("a", "b")) == (4.5, 4.5 / 8, (0.75, 1))
    assert ranking.critical_difference == pytest.approx(2.343 * np.sqrt(12 / 24), abs=1e-3)  # Demšar's q for k = 3
    assert list(statistics.friedman(table, higher_is_better=False).mean_ranks.index) == ["c", "b", "a"]


def test_two_algorithms_and_all_ties():
    assert statistics.friedman(pd.DataFrame({"a": [1] * 8 + [0, 0], "b": [0] * 9 + [1]})).statistic == pytest.approx(
        49 / 9
    )
    assert statistics.friedman(pd.DataFrame(np.ones((5, 3)))).p_value == 1


@pytest.mark.parametrize("seed", range(4))
def test_tests_and_bars_agree_with_scipy_and_scikit_posthocs(seed):
    ranking = statistics.friedman(table := noisy(seed))
    assert ranking.p_value == pytest.approx(stats.friedmanchisquare(*table.to_numpy().T).pvalue)
    p, ranks = ranking.nemenyi(), ranking.mean_ranks
    assert p.to_numpy() == pytest.approx(scikit_posthocs.posthoc_nemenyi_friedman(table).to_numpy(), abs=1e-9)
    drawn = diagram.draw_ranks(ranking, style.grid(1, 1, (5, 2))[1][0, 0])
    bars = [line.get_xdata() for (line,) in drawn["crossbars"]]
    for a, b in combinations(table, 2):
        joined = any(min(bar) <= min(ranks[[a, b]]) and max(ranks[[a, b]]) <= max(bar) for bar in bars)
        assert joined == (p[a][b] >= 0.05) == (abs(ranks[a] - ranks[b]) <= ranking.critical_difference)


@pytest.mark.parametrize("k", [2, 3, 6])
def test_the_better_half_of_the_names_is_on_the_left(k):
    ranking = statistics.friedman(noisy(0, k=k))
    labels = diagram.draw_ranks(ranking, style.grid(1, 1, (5, 2))[1][0, 0])["labels"]
    assert len({label.get_position() for label in labels}) == k
    on_the_left = [label for label in labels if label.get_position()[0] < 1]
    assert [label.get_text().split()[0] for label in on_the_left] == list(ranking.mean_ranks.index[: (k + 1) // 2])


def test_no_bar_where_p_rounds_to_zero():
    ranking = statistics.friedman(pd.DataFrame(np.tile([3, 2, 1], (5000, 1)), columns=list("abc")))
    assert ranking.p_value == 0 and not diagram.draw_ranks(ranking, style.grid(1, 1, (5, 2))[1][0, 0])["crossbars"]


def test_an_incomplete_table_is_an_error(folder):
    scores = kt.load_results(folder)
    assert len(kt.rank(scores).table) == 20
    with pytest.raises(ValueError, match="incomplete: DTAEA has no finite value for problem F2.*run 1, change 1"):
        kt.rank(scores.drop(index=1))
    with pytest.raises(ValueError, match="incomplete: 6 runs are missing"):
        Appendix(folder).scores(["DTAEA", "KTDMOEA"], "2-7-2", part=".")


def test_wilcoxon_marks():
    index = pd.MultiIndex.from_product([["P"], range(6)], names=["problem", "run"])
    low = np.arange(6.0)
    table = pd.DataFrame({"low": low, "near": low + 10.5, "high": low + 20, "ours": low + 10}, index)
    tests = rank_sum(table, "ours", True, 0.05)
    assert tests.p[0] == pytest.approx(2 / 924)  # the two most extreme of all ways to choose 6 of 12
    shown = marked(tests, "ours", ".1f").to_numpy().tolist()
    assert shown[0] == ["P", "2.5 (1.9e+00) +", "13.0 (1.9e+00) =", "22.5 (1.9e+00) -", "12.5 (1.9e+00)"]
    assert shown[1] == ["+/-/=", "1/0/0", "0/0/1", "0/1/0", ""]
    assert rank_sum(table, "ours", False, 0.05)["reference is"][0] == "worse"


def test_names_stay_text_in_csv_and_plots(tmp_path):
    tables.write_csv(pd.DataFrame({"name": ODD_NAMES, "value": -1.5}), tmp_path / "t.csv")
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8").splitlines()))[1:]
    assert rows == [[name, "-1.5"] for name in ["'=1+1", *ODD_NAMES[1:]]]
    figure = diagram.rank_figure({"$": statistics.friedman(noisy(0, k=2).set_axis([r"$\nothing$", "_b"], axis=1))})
    style.save(figure, tmp_path / "a.pdf")
    assert any(r"$\nothing$" in text.get_text() for text in figure.axes[0].texts)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_with_any_name(tmp_path):
    import pypdf

    tables.write_latex(pd.DataFrame({"a_b": ODD_NAMES, "c": 1}), tmp_path / "t.tex", "100% {")
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "t.tex"], cwd=tmp_path, check=True)
    assert "50% &" in pypdf.PdfReader(tmp_path / "t.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("claimed", "found", "verdict"),
    [
        ([1, 1], [1, 1], "holds"),
        ([1, 0], [1, 1], "holds"),
        ([1, -1], [1, -1], "holds"),
        ([1, 1], [1, 0], "partly"),
        ([1, 0], [1, -1], "does not hold"),
        ([1, 1], [0, -1], "does not hold"),
    ],
)
def test_the_rule_for_ranked_claims(claimed, found, verdict):
    assert claims.judge_relations(claimed, found) == verdict


def test_the_rule_for_other_claims():
    assert [claims.judge_cases(c) for c in ([1, 1], [1, 0], [0, 0])] == ["holds", "partly", "does not hold"]


def test_coverage_of_a_front_and_of_one_edge(folder):
    shot = snapshot(Appendix(folder), "DTAEA", "WFG4", [2, 3])
    assert shot.coverage(shot.front * 2) == 1
    assert shot.coverage(shot.front[shot.front[:, 0] == 0]) == 9 / 45


def test_response_costs(folder):
    costs = response_costs(kt.load_results(folder))
    assert costs.loc["NSGA-II"].tolist() == [12, 12] and costs.loc["DTAEA", "m rises"] == 24


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [({"problems": "F9"}, "problem"), ({"taus": 7}, "tau"), ({"runs": 4}, "runs"), ({"alpha": 5}, "alpha")],
)
def test_notebook_parameters_are_checked(folder, parameters, cause):
    with pytest.raises(ValueError, match=cause):
        Appendix(folder, **parameters)
