"""A picture and its caption, in a notebook and in the HTML file."""

import nbformat
from PIL import Image

from report import book
from report.picture import Picture
from tests.helpers.notebooks import chapter


def test_a_picture_has_its_true_width_and_its_caption_once_and_as_text(tmp_path, monkeypatch):
    outputs = []

    def display(data, raw, metadata=None):
        outputs.append(nbformat.v4.new_output("display_data", data, metadata=metadata or {}))

    monkeypatch.setattr("IPython.display.display", display)
    Image.new("RGB", (1300, 400)).save(tmp_path / "plot.png", dpi=(200, 200))
    caption = r"Costs: *$5* or _$6_, <b> [a](b) `c` &amp; \(d\)"
    Picture(tmp_path / "plot.png", caption)._ipython_display_()
    assert outputs[0].metadata == {"image/png": {"width": 832}}
    assert book._plain(book.markdown(outputs[1].data["text/markdown"])).strip() == f"Figure: {caption}"

    page = chapter(tmp_path, nbformat.v4.new_code_cell(outputs=outputs))
    assert "--true-width: 6.500in" in page
    assert book._plain(page).count("Costs") == 1 and f"Figure 3.1. {caption}" in book._plain(page)
