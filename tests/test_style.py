"""The fonts and colours of all figures."""

import io

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import same_color

import ktdmoea as kt
from tests.helpers.problems import plot

pytestmark = pytest.mark.usefixtures("no_figures")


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
