"""What is saved of an executed notebook, and what it writes into the README."""

import re
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from report.running import saving
from report.running.outcome import Outcome
from report.running.saving import write_readme
from report.runs import FULL_SIZE
from tests.helpers.notebooks import write_notebook


@pytest.mark.parametrize("old", ["", "\n", "Old.\n"])
def test_the_readme_is_rewritten_whole_or_not_at_all(old, tmp_path, monkeypatch):
    (readme := tmp_path / "README.md").write_text(
        f"<!-- written by a -->\n{old}<!-- end -->\nKept.\n<!-- written by b -->\nB\n<!-- end -->"
    )
    write_readme(readme, "a", "A")
    assert re.findall(r"^\w.*", text := readme.read_text(), re.MULTILINE) == ["A", "Kept.", "B"]

    def write_half(path, content, encoding):
        path.write_bytes(content[:10].encode())
        raise OSError("No space left on device")

    monkeypatch.setattr(Path, "write_text", write_half)
    with pytest.raises(OSError, match="No space"):
        write_readme(readme, "b", "New")
    assert readme.read_text() == text


def test_a_trial_has_a_report_in_place_of_prose_and_none_of_the_readers_settings(listed, tmp_path, monkeypatch):
    (startup := tmp_path / "ipython/profile_default/startup").mkdir(parents=True)
    (startup / "mine.py").write_text("startup = 1")
    (tmp_path / "matplotlibrc").write_text("font.family: serif")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.setenv("MATPLOTLIBRC", str(tmp_path / "matplotlibrc"))
    assert saving.execute(listed, target := tmp_path / "trial/a.ipynb", {}).tested == {"Pigs fly": False}
    title, report, heading, code = nbformat.read(target, 4).cells
    assert "“Pigs fly”" in report.source and "](../notebooks/01-a.ipynb)" in report.source
    assert heading.source == "## Heading" and [output.text for output in code.outputs] == ["['sans-serif'] False\n"]


def test_a_trial_shows_its_own_picture_and_links_to_the_committed_files_for_the_rest():
    notebook = nbformat.v4.new_notebook(cells=[new_markdown_cell("![](../figures/a.png) ![](../figures/b.png) [](#c)")])
    saving._as_trial(notebook, Outcome(Path(), FULL_SIZE, 1, 0.05, written=["a.png"]), "../../notebooks")
    assert notebook.cells[0].source == "![](../figures/a.png) ![](../../notebooks/../figures/b.png) [](#c)"


def test_an_answer_may_be_printed(tmp_path):
    summary = new_markdown_cell("Old.", metadata={"tags": ["summary"]})
    path = write_notebook(tmp_path / "a.ipynb", summary, new_code_cell("print('Yes.')", metadata={"tags": ["answer"]}))
    saving.execute(path, path, {})
    assert nbformat.read(path, 4).cells[0].source.endswith("-->\nYes.")
