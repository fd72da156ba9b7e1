"""The README and the docs: their examples run, and their links and answers agree with the files."""

import re
import shlex

import pytest

from ktdmoea.cli import main
from report.running.checkout import contents
from tests.helpers.paths import ROOT


@pytest.mark.parametrize("page", ["README.md", "docs/your-own.md", "docs/studies.md", "docs/command.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    """Python blocks run in order, a block with a file name is saved, and `ktdmoea` lines must succeed."""
    (tmp_path / "results").symlink_to(ROOT / "results")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.MULTILINE | re.DOTALL)
    assert blocks
    names = {"__name__": "example"}
    for language, file, text in blocks:
        if file:
            (tmp_path / file).write_text(text)
        elif language == "python":
            exec(text, names)
        for line in re.findall(r"^ktdmoea (.*)", text, re.MULTILINE):
            assert main(shlex.split(line, comments=True)) == 0


def test_links_in_the_docs_and_notebooks_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *contents()]:
        for target in re.findall(r"\]\((?!http)([\w./-]+)[#)]", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
