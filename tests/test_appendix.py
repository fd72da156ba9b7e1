"""The committed notebooks, the HTML file made from them, and the names that copied notebooks use."""

import ast
import importlib
import json
import re
import runpy
import warnings
from pathlib import Path

import nbformat
import pandas as pd
import pypdf
import pytest
from ktdmoea.report import book, claims
from ktdmoea.report.appendix import Appendix
from ktdmoea.report.evidence import experiments
from ktdmoea.report.evidence.comparisons import FIG5
from ktdmoea.report.picture import Picture
from ktdmoea.report.running.checkout import contents
from ktdmoea.report.running.opening import TRIAL_NOTICE
from ktdmoea.report.table import readable
from PIL import Image

import ktdmoea as kt

ROOT = Path(__file__).parents[1]
RELEASED = {
    "appendix": "Appendix",
    "beyond": "advice by_angle lec_beside_published mean_hv on_benchmarks rankings reachable suites",
    "claims": "tally verdicts",
    "comparisons": "FIG5 FIG6 FIG9 FIG10 FIG11 FIG12 FIG13A FIG13B FIG14 response_costs",
    "diagrams": "curves heat_maps rank_figure",
    "experiments": "CONTRACTION EXPANSION directions_found dtaea_coverage hv_over_generations snapshot switch_trials "
    "switch_worth transfer_effect",
    "populations": "archives decision_space first_generations flow_chart pareto_sets transfers",
    "probes": "RECALL SHUFFLED against impossible_gd moead_variants twin_gap unfiltered_sweep without_bias",
    "published": "SOUND agreement gap_maps mean_ranks over_changes pair scatter side_by_side summary_gaps",
    "supplement": "read_counts read_supplement",
    "supplement.probes": "mirror",
    "supplement.steps": "leads_by_step moves pair_steps verdicts_by_step wilcoxon_counts",
    "claims.judging": "Judge by_cause by_claim effects exact_gd fragile side_by_side",
    "evidence.sieve": "OTHER_KINDS ablation aims forty_variables held_out lead_table losses mean_ranks per_run suites",
    "figures.ranks": "beside_published verdict_grid",
    "studies.named": "MOEAD_PROBLEMS READINGS",
    "supplement.authors": "lead_table",
    "evidence.leads": "by_addition convergence_tests distance_ratio",
    "supplement.extract": "additions convergence_tests spread_after_addition",
    "sentences": "Prose amount listing outcome signed standing",
}


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_still_import(module):
    loaded = importlib.import_module(f"ktdmoea.report.{module}")
    assert [name for name in RELEASED[module].split() if not hasattr(loaded, name)] == []


def test_a_misspelt_name_is_not_looked_for_among_the_former_ones():
    assert callable(FIG5.excerpt)
    with pytest.raises(AttributeError, match="a Comparison has no attribute 'rankngs'"):
        FIG5.rankngs  # noqa: B018
    with pytest.raises(AttributeError, match="module 'experiments' has no attribute 'typcal'"):
        experiments.typcal  # noqa: B018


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


def chapter(root, *cells):
    """The part of the page that a notebook with these cells gives."""
    path = root / "notebooks" / "03-example.ipynb"
    path.parent.mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), path)
    return book._chapter(path, [path], root)


def test_only_tables_with_a_caption_get_a_number(tmp_path):
    rows = "| a |\n|---|\n| 1 |"
    text = f"# Heading\n\n*Table: Not above one.*\n\nText.\n\n{rows}\n\n*Table: Some\n`words`.*\n\n{rows}"
    computed = readable(pd.DataFrame({"a": [1]}), caption="x < y").html
    page = chapter(tmp_path, nbformat.v4.new_markdown_cell(text), nbformat.v4.new_markdown_cell(computed))
    captions = re.findall(r"<figcaption>(.*?)</figcaption>", page, re.DOTALL)
    assert captions == ["<b>Table 3.1.</b> Some\n<code>words</code>.", "<b>Table 3.2.</b> x &lt; y"]
    assert page.count("<table") == 3 and page.count("Some") == 1 and "Not above one." in page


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


def test_a_picture_in_the_text_goes_into_the_page(tmp_path):
    Image.new("RGB", (400, 400)).save(tmp_path / "plot.png", dpi=(200, 200))
    page = chapter(tmp_path, nbformat.v4.new_markdown_cell("![A plot](../plot.png)\n\n*Figure: x < y,\nmostly.*"))
    assert 'src="data:image/png' in page and "--true-width: 2.000in" in page
    assert book._plain(page).strip() == "Figure 3.1. x < y,\nmostly."


def test_a_link_to_a_file_gives_its_path_once(tmp_path):
    links = "[`a.py`](../src/a.py), [src/](../src/), [the code](../src/a.py)"
    page = chapter(tmp_path, nbformat.v4.new_markdown_cell(links))
    assert book._plain(page).strip() == "src/a.py, src, the code (src/a.py)"


@pytest.mark.parametrize("path", contents(), ids=lambda path: path.stem)
def test_a_notebook_has_the_tags_that_a_trial_goes_by(path):
    """The comparison pairs the published values with ours problem by problem, and notebook 10 does so for LEC."""
    for cell in nbformat.read(path, 4).cells:
        tags, shown = set(cell.metadata.get("tags", [])), str(cell.get("outputs"))
        assert bool(tags & {"answer", "readme"}) == ("jupyter" in cell.metadata)
        assert ("terms" in tags) == cell.source.startswith("*Terms.*")
        if path.stem not in ("comparison", "10-beyond") and re.search(r"<th>(published|authors)", shown):
            assert "published" in tags
        assert "published" in tags or "movement(" not in cell.source
        assert "Prose(" not in cell.source  # `paper.say` shows it only where it fits


def test_a_readable_table_marks_the_best_and_keeps_text_as_text():
    table = readable(pd.DataFrame({"<a>": [0.1234, -0.0001], "b": [0.2, -1.0]}), 2, "max")
    assert re.findall(r"<td>(.*?)</td>", table._repr_html_()) == ["0.12", "<b>0.20</b>", "<b>0.00</b>", "−1.00"]
    assert "&lt;a&gt;" in table._repr_html_() and table.iloc[0, 0] == 0.1234


def test_a_typical_picture_is_the_stored_run_with_the_median_hv(tmp_path):
    paper = Appendix(ROOT / "results", tmp_path)
    stored = paper.scores(["KTDMOEA-printed"], "2-7-2", [25], ["WFG4"]).query("change == 1 and moment == 'first'")
    shot = experiments.typical(paper, "KTDMOEA-printed", "WFG4", [2, 3])
    assert shot.scores(shot.new.F)["HV"] == pytest.approx(stored.HV.median())


def test_a_missing_diagnostic_is_computed_live(tmp_path, capsys):
    kt.run_study(kt.Study("NSGA-II", "F2", taus=2, runs=4, pop_size=12, warmup=2), tmp_path, jobs=1, progress=False)
    rows = Appendix(tmp_path, tmp_path / "figures").scores(["DTAEA"], "2-3", [25], part="coverage")
    assert set(rows.run) == {1, 2, 3} and "coverage" in rows and "3 live ones" in capsys.readouterr().err


def test_live_runs_give_no_verdict_and_the_opening_says_so(tmp_path):
    kt.run_study(kt.Study("NSGA-II", "F2", taus=2, runs=4, pop_size=12, warmup=2), tmp_path, jobs=1, progress=False)
    paper = Appendix(tmp_path, tmp_path / "figures")
    assert claims.judged(paper, 4, settings=["fitted"]).fitted.item() == "not tested"
    assert "The results lack runs in coverage, so they give no verdict" in paper.answer("Yes.").text


def test_links_to_sections_are_spelt_as_jupyter_needs_them():
    def cells(path):
        return "\n".join("".join(cell["source"]) for cell in json.loads(path.read_text("utf-8"))["cells"])

    texts = {path: cells(path) for path in contents()}
    for text in [*texts.values(), *(path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")])]:
        for name, anchor in re.findall(r"([\w-]+\.ipynb)#([^)]+)\)", text):
            headings = re.findall(r"^#+ (.*)", texts[ROOT / "notebooks" / name], re.MULTILINE)
            assert anchor in [heading.replace(" ", "-") for heading in headings]
