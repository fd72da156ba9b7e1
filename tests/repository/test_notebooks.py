"""The committed notebooks and figures: their openings, captions, tags and links."""

import ast
import json
import re

import nbformat
import pypdf
import pytest

from report.running.checkout import contents
from tests.helpers.paths import ROOT


@pytest.mark.parametrize("path", contents(), ids=lambda path: path.stem)
def test_a_notebook_opens_with_its_computed_answer(path):
    answer = "".join(json.loads(path.read_text("utf-8"))["cells"][1]["source"])
    assert answer.startswith("<!-- Written by the cell") and not re.search(r"\bnan\b|[{}]", answer)


@pytest.mark.parametrize("path", contents(), ids=lambda path: path.stem)
def test_every_figure_and_table_has_a_caption(path):
    for cell in nbformat.read(path, 4).cells:
        shown = [output.get("data", {}) for output in cell.get("outputs", [])]
        captions = [data for data in shown if data.get("text/markdown", "").startswith("*Figure: ")]
        assert len(captions) == sum("image/png" in data for data in shown)
        assert all("<caption" in data["text/html"] for data in shown if "text/html" in data)


@pytest.mark.parametrize("path", contents(), ids=lambda path: path.stem)
def test_the_label_of_a_check_does_not_lean_on_the_one_before(path):
    code = ast.parse("\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"))
    calls = (node for node in ast.walk(code) if isinstance(node, ast.Call) and ast.unparse(node.func) == "paper.check")
    for label in (ast.unparse(call.args[0]).lstrip("f").strip("'\"") for call in calls):
        assert len(label.split()) > 4 and not re.match(r"(It|But|So|That|Those|There|Fig)\b", label), label


@pytest.mark.parametrize("path", sorted(ROOT.glob("figures/*.pdf")), ids=lambda path: path.stem)
def test_a_figure_fits_a_page_with_no_text_under_seven_points(path):
    [page] = pypdf.PdfReader(path).pages
    sizes = re.findall(rb"([\d.]+) Tf", page.get_contents().get_data())
    assert page.mediabox.width <= 6.5 * 72 and min(map(float, sizes)) >= 7


@pytest.mark.parametrize("path", contents(), ids=lambda path: path.stem)
def test_a_notebook_has_the_tags_that_a_trial_goes_by(path):
    for cell in nbformat.read(path, 4).cells:
        tags = set(cell.metadata.get("tags", []))
        assert bool(tags & {"answer", "readme"}) == ("jupyter" in cell.metadata)
        assert ("terms" in tags) == cell.source.startswith("*Terms.*")
        assert "published" in tags or not re.search(r"\b(movement|lead_by_change|records)\(", cell.source)
        assert "Prose(" not in cell.source  # `paper.say` shows it only where it fits


def test_the_openings_only_word_what_is_computed_and_checked_above():
    cells = [cell for path in contents() for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    folded = "\n".join(cell.source for cell in cells if {"answer", "readme"} & set(cell.metadata.get("tags", [])))
    assert "paper.check" not in folded and "paper.scores" not in folded
    assert len(folded) < sum(len(cell.source) for cell in cells) / 5


def test_links_to_sections_are_spelt_as_jupyter_needs_them():
    def cells(path):
        return "\n".join("".join(cell["source"]) for cell in json.loads(path.read_text("utf-8"))["cells"])

    texts = {path: cells(path) for path in contents()}
    for text in [*texts.values(), *(path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")])]:
        for name, anchor in re.findall(r"([\w-]+\.ipynb)#([^)]+)\)", text):
            headings = re.findall(r"^#+ (.*)", texts[ROOT / "notebooks" / name], re.MULTILINE)
            assert anchor in [heading.replace(" ", "-") for heading in headings]
