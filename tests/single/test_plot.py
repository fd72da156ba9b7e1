"""`result.plot()` behaves as pandas' plots do."""

import io
import os
import subprocess
import sys

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from nbclient import NotebookClient

import ktdmoea as kt
from ktdmoea import style
from tests.helpers.problems import costs, plot

pytestmark = pytest.mark.usefixtures("no_figures")

START = "import ktdmoea as kt; result = kt.run('NSGA-II', 'F2', [2, 3], 2, 1, 12, 2, progress=False)\n"
DOLLARS = "Cost ($) at 5% and profit ($)"


def test_pyplot_has_the_figure_and_no_other():
    before = dict(plt.rcParams)
    figure = plot(["cost", "mass"])
    style.grid(1, 1, (2, 2))
    assert plt.gcf() is figure and len(plt.get_fignums()) == 1
    assert (plt.gca().get_xlabel(), plt.gca().get_ylabel()) == ("cost", "mass")
    assert dict(plt.rcParams) == before


@pytest.mark.parametrize("n_obj", [2, 3, 7])
def test_names_stay_text_and_keep_apart(n_obj):
    figure = plot([f"$%{j}$ {DOLLARS} in the first ten years" for j in range(n_obj)], name=DOLLARS * 5)
    for save in (plt.savefig, figure.savefig):
        for form in ("png", "svg", "pdf"):
            save(io.BytesIO(), format=form, bbox_inches="tight")
    figure.canvas.draw()
    boxes = [label.get_window_extent() for label in plt.gca().get_xticklabels()]
    assert not any(a.overlaps(b) for a, b in zip(boxes, boxes[1:], strict=False))
    title = figure.texts[0].get_window_extent()
    assert title.x0 >= 0 and title.x1 <= figure.bbox.x1


def test_the_command_needs_no_backend(tmp_path):
    command = "-m ktdmoea run nsga2 F2 --sequence 2,3 --tau 2 --pop-size 9 --warmup 1 --plot run.png"
    absent = os.environ | {"MPLBACKEND": "module://absent"}
    subprocess.run([sys.executable, *command.split()], env=absent, cwd=tmp_path, check=True)
    assert plt.imread(tmp_path / "run.png").std() > 0.05


def test_a_log_scale_still_gets_its_formulas():
    plot(["cost", "mass"])
    plt.yscale("log")
    assert all(label.get_parse_math() for label in plt.gca().get_yticklabels())


@pytest.mark.parametrize("configured", ["", "backend: TkAgg"])
def test_it_needs_no_display(tmp_path, configured):
    (tmp_path / "matplotlibrc").write_text(configured)
    bare = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY", "MPLBACKEND")}
    code = START + "result.plot(); import matplotlib.pyplot as plt; plt.savefig('run.png')"
    subprocess.run([sys.executable, "-c", code], env=bare, cwd=tmp_path, check=True)
    assert plt.imread(tmp_path / "run.png").std() > 0.05


@pytest.mark.parametrize("first", ["result.plot()", "figure = result.plot()"])
def test_a_notebook_shows_it_once(first, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    cells = [
        (START + first, 1),  # before anything else has used pyplot
        ("import io, matplotlib.pyplot as plt", 0),
        ("result.plot()", 1),
        ("figure = result.plot()", 1),
        ("figure", 1),
        ("result.plot(); plt.show()", 1),
        ("result.plot().savefig(io.BytesIO())", 1),
        ("result.plot(); result.plot()", 2),
        ("display(result.plot()); plt.savefig(file := io.BytesIO())", 1),
        ("assert plt.imread(io.BytesIO(file.getvalue())).std() > 0.05", 0),
        ("plt.plot([1, 2]);", 1),
        ("from ktdmoea import style; unshown = style.grid(1, 1, (2, 2))", 0),
        ("%matplotlib agg\nresult.plot()", 1),
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code, _ in cells])
    NotebookClient(notebook, kernel_name="python3").execute()
    shown = [(c.source, sum("image/png" in out.get("data", ()) for out in c.outputs)) for c in notebook.cells]
    assert shown == cells
    assert not [out for cell in notebook.cells for out in cell.outputs if out.output_type == "error"]


def small_run(sequence, **options):
    problem = kt.Problem.from_function(costs, 1, [2, 2], maximise=[False, True, False], name="$5 beam$", **options)
    return kt.run("NSGA-II", problem, sequence, 3, 1, 12, 3)


def test_a_plot_has_the_users_units_and_signs():
    result = small_run([3, 2])
    (ax,) = result.plot().axes
    assert (ax.collections[0].get_offsets() == result.stages[-1].last.F).all() and ax.get_ylabel() == "f2 (max)"
    result = small_run([2, 3], reference=[3, 5e6, 1], ideal=[0, 6e6, 0])
    hv, ax = result.plot().axes
    F = result.stages[-1].last.F
    assert len({text.get_text() for text in ax.texts}) == 6
    assert hv.lines[1].get_ydata() == result.scores.HV.iloc[-1]
    assert [float(text.get_text()) for text in ax.texts] == pytest.approx(np.c_[F.min(0), F.max(0)].ravel(), rel=1e-3)


def test_a_plot_shows_in_a_notebook_without_pyplot_and_without_a_feasible_solution():
    with pytest.warns(UserWarning, match="feasible"):
        figure = small_run([2, 3], constraints=lambda X, n_obj: X[:, 0]).plot()
    assert "image/png" in DisplayFormatter().format(figure)[0] and "none is feasible" in figure.axes[0].get_title()
    assert figure.get_suptitle() == "NSGA-II on $5 beam$"
