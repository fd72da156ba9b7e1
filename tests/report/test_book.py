"""The HTML file that is made from the notebooks."""

import re
import runpy
import subprocess
import sys
import warnings

import nbformat
import pandas as pd
import pytest
from PIL import Image

from report import book
from report.running.opening import TRIAL_NOTICE
from report.table import readable
from tests.helpers.notebooks import chapter
from tests.helpers.paths import ROOT


def test_the_html_file_needs_no_other_file_and_its_links_lead_somewhere():
    page = book.build(ROOT)
    anchors = re.findall(r' id="([^"]+)"', page)
    assert len(anchors) == len(set(anchors))
    assert set(re.findall(r'href="(?!https:)([^"]+)"', page)) <= {f"#{a}" for a in anchors}
    assert page.index("<nav>") < page.index("<section")
    assert "<math" in page and "$$" not in page and "<em>Table: " not in page
    assert page.count(' src="') == page.count(' src="data:image/png') > 30 and "<script" not in page


@pytest.mark.parametrize(("count", "cause"), [(None, "lacks outputs"), (1, "was saved from a trial")])
def test_the_page_takes_no_cleared_notebook_and_no_trial(count, cause, tmp_path):
    notice = nbformat.v4.new_output("display_data", {"text/markdown": f"> **{TRIAL_NOTICE}**"})
    cell = nbformat.v4.new_code_cell("paper", execution_count=count, outputs=[notice] if count else [])
    chapter(tmp_path, cell)
    (tmp_path / "notebooks/contents.txt").write_text("03-example")
    with pytest.raises(ValueError, match=f"03-example.ipynb {cause}; `git restore"):
        book.build(tmp_path)


def test_the_page_replaces_no_other_kind_of_file(tmp_path, monkeypatch):
    (notes := tmp_path / "README.md").write_text("Mine.")
    for target in (notes, tmp_path):
        monkeypatch.setattr("sys.argv", ["book", str(ROOT), str(target)])
        with pytest.raises(SystemExit, match="name an .html file"), warnings.catch_warnings(action="ignore"):
            runpy.run_module(book.__name__, run_name="__main__")
    assert notes.read_text() == "Mine."


def test_a_page_that_cannot_be_written_whole_leaves_the_earlier_one(tmp_path):
    (page := tmp_path / "a.html").write_text("Earlier.")
    command = ["sh", "-c", 'ulimit -f 200; exec "$@"', "sh", sys.executable, "-B", "-m", book.__name__, ROOT, page]
    said = subprocess.run(command, capture_output=True, text=True).stderr
    assert said.startswith("cannot write the page") and page.read_text() == "Earlier."


def test_only_tables_with_a_caption_get_a_number(tmp_path):
    rows = "| a |\n|---|\n| 1 |"
    text = f"# Heading\n\n*Table: Not above one.*\n\nText.\n\n{rows}\n\n*Table: Some\n`words`.*\n\n{rows}"
    computed = readable(pd.DataFrame({"a": [1]}), caption="x < y").html
    page = chapter(tmp_path, nbformat.v4.new_markdown_cell(text), nbformat.v4.new_markdown_cell(computed))
    captions = re.findall(r"<figcaption>(.*?)</figcaption>", page, re.DOTALL)
    assert captions == ["<b>Table 3.1.</b> Some\n<code>words</code>.", "<b>Table 3.2.</b> x &lt; y"]
    assert page.count("<table") == 3 and page.count("Some") == 1 and "Not above one." in page


def test_a_picture_in_the_text_goes_into_the_page(tmp_path):
    Image.new("RGB", (400, 400)).save(tmp_path / "plot.png", dpi=(200, 200))
    page = chapter(tmp_path, nbformat.v4.new_markdown_cell("![A plot](../plot.png)\n\n*Figure: x < y,\nmostly.*"))
    assert 'src="data:image/png' in page and "--true-width: 2.000in" in page
    assert book._plain(page).strip() == "Figure 3.1. x < y,\nmostly."


def test_a_link_to_a_file_gives_its_path_once(tmp_path):
    links = "[`a.py`](../src/a.py), [src/](../src/), [the code](../src/a.py)"
    page = chapter(tmp_path, nbformat.v4.new_markdown_cell(links))
    assert book._plain(page).strip() == "src/a.py, src, the code (src/a.py)"
