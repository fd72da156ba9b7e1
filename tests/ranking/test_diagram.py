"""Critical-difference diagrams: their bars and names, and how they are shown."""

from itertools import combinations

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
from scipy import stats

import ktdmoea as kt
from ktdmoea import style
from ktdmoea.ranking import diagram, statistics
from report.running import kernel
from tests.helpers.scores import made_up, noisy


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


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_pyplot_has_the_diagram(tmp_path):
    figure = kt.rank(made_up()).plot()
    assert plt.gcf() is figure and figure.axes[0].get_title().startswith("HV\n")
    plt.savefig(tmp_path / "ranks.png")
    assert plt.imread(tmp_path / "ranks.png").std() > 0
    assert figure.get_tightbbox().x0 >= 0  # no text is cut off
    plt.close(figure)


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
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
