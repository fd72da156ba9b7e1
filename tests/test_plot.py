"""`result.plot()` behaves as pandas' plots do."""

import io
import os
import subprocess
import sys

import matplotlib.pyplot as plt
import nbformat
import pandas as pd
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import same_color
from nbclient import NotebookClient

import ktdmoea as kt
from ktdmoea import style

START = "import ktdmoea as kt; result = kt.run('NSGA-II', 'F2', [2, 3], 2, 1, 12, 2, progress=False)\n"
DOLLARS = "Cost ($) at 5% and profit ($)"


@pytest.fixture(autouse=True)
def no_figures():
    plt.close("all")
    yield
    plt.close("all")


def plot(names, name="custom"):
    problem = kt.Problem.from_function(lambda X, m: X[:, :m], 0, [1] * 7, reference=2, name=name, objective_names=names)
    return kt.run("NSGA-II", problem, [2, len(names)], 2, 1, 12, 2).plot()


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


def diagram():
    return kt.rank(pd.DataFrame({"Oak": [0.1, 0.4], "Elm": [0.3, 0.2]}), "HV").plot()


@pytest.mark.parametrize("draw", [diagram, lambda: plot(["cost", "mass"])])
def test_no_file_has_type_3_fonts(draw):
    for save, form in ((draw().savefig, "pdf"), (plt.savefig, "pdf"), (plt.savefig, "eps")):
        save(file := io.BytesIO(), format=form)
        assert b"/Type3" not in file.getvalue() and b"FontType 3 " not in file.getvalue()


def test_a_pdf_of_several_pages_keeps_legible_text():
    import pypdf

    with PdfPages(file := io.BytesIO()) as pages:
        pages.savefig(diagram())
    assert "Mean rank" in pypdf.PdfReader(file).pages[0].extract_text()


def test_nothing_is_black_in_a_dark_style():
    with plt.style.context("dark_background"):
        ranks, axes = diagram().axes[0], plot(["cost", "mass", "size"]).axes[-1]
    colours = [artist.get_color() for artist in (*ranks.texts, *ranks.lines, *axes.collections)]
    assert not any(same_color(colour, "black") for colour in colours)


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
