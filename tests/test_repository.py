"""The package lists, the Makefile's guards, and the examples in the docs."""

import re
import runpy
import shlex
import subprocess
import tomllib
from importlib import metadata
from pathlib import Path

import nbformat
import pytest
from ktdmoea.report.running.checkout import contents
from ktdmoea.report.running.saving import write_readme
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from ktdmoea.cli import main

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def test_environment_yml_lists_what_pyproject_does():
    listed = re.findall(
        r"^ *- (\S+)$", (ROOT / "environment.yml").read_text().partition("dependencies:")[2], re.MULTILINE
    )
    others = {"python>=3.11,<3.15", "pip", "pip:"}
    assert {*PROJECT["dependencies"], *EXTRAS["notebooks"]} == set(listed) - others


def test_requirements_pin_everything_by_name_and_version_only():
    lines = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = dict(line.lower().split("==") for line in lines)
    wanted = [*PROJECT["dependencies"], *(r for extra in EXTRAS.keys() - {"bench"} for r in EXTRAS[extra])]
    assert all(pins[r.name] in r.specifier for r in map(Requirement, wanted))


def test_every_pin_allows_every_supported_python():
    """Only an environment with the pins can tell."""
    supported = runpy.run_path(str(ROOT / "notebooks/environment.py"))["SUPPORTED"]
    pins = (ROOT / "requirements.txt").read_text().lower().split()
    for package in metadata.distributions():
        if f"{package.name}=={package.version}".lower() in pins:
            allowed = SpecifierSet(package.metadata.get("Requires-Python", ""))
            assert all(f"{version}.0" in allowed for version in supported), package.name


def test_a_misspelt_parameter_fails():
    done = subprocess.run(["make", "-n", "all", "RUNZ=3"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode and "unknown parameter RUNZ" in done.stderr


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


def test_the_readmes_answers_begin_as_the_notebooks_do():
    rows = re.findall(r"\((notebooks/\S+)\) \| .*\? \| (\w+)", (ROOT / "README.md").read_text("utf-8"))
    assert len(rows) == 12
    for notebook, word in rows:
        assert re.match(rf"<!--.*-->\n{word}\b", nbformat.read(ROOT / notebook, 4).cells[1].source), notebook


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
