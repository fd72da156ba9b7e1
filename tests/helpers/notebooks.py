"""Small notebooks, their outcomes, and their reruns."""

import runpy
from pathlib import Path

import nbformat

from report import book
from report.appendix import Appendix
from report.running import differences, recompute
from report.running.outcome import Outcome
from report.runs import FULL_SIZE
from tests.helpers.paths import ROOT

TWO_PROBLEMS = FULL_SIZE._replace(problems=["F2", "WFG4"])
RERUN = runpy.run_path(str(ROOT / "notebooks" / "rerun.py"))


def chapter(root, *cells):
    """The part of the page that a notebook with these cells gives."""
    path = root / "notebooks" / "03-example.ipynb"
    path.parent.mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), path)
    return book._chapter(path, [path], root)


def outcome(extent=TWO_PROBLEMS, **statements):
    return Outcome(Path(), extent, 1, 0.05, tested=statements)


def write_notebook(path, *cells):
    notebook = nbformat.v4.new_notebook(cells=list(cells))
    notebook.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": "Python 3"}
    nbformat.write(notebook, path)
    return path


def computed(paper, tmp_path, **sizes):
    wanted = recompute.look_up(paper.read, paper, extent := paper.extent._replace(**sizes))
    fresh = recompute.compute(wanted, tmp_path / "runs", jobs=1, progress=False)
    recompute.lay_out(wanted, fresh, tmp_path / "new", extent)
    return wanted, differences.paired(wanted, fresh), Appendix(tmp_path / "new", tmp_path)
