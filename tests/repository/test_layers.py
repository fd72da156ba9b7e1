"""Imports go one way between the library's folders, and none leads to the notebooks' code."""

import re
from graphlib import TopologicalSorter

import pytest

from tests.helpers.paths import ROOT

FOLDERS = ["operators", "problems", "metrics", "algorithms", "single", "study", "ranking", "tables", "commands"]
LIBRARY = ROOT / "src" / "ktdmoea"


def named_by(paths):
    text = "".join(path.read_text("utf-8") for path in paths)
    return set(re.findall(r"ktdmoea\.(\w+)", text)) & set(FOLDERS)


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_imports_only_those_before_it(folder):
    assert named_by((LIBRARY / folder).glob("*.py")) <= set(FOLDERS[: FOLDERS.index(folder) + 1])


def test_no_two_files_import_each_other():
    def imported(path):
        found = re.findall(r"^ *from (ktdmoea[\w.]*) import ([\w, ]*)", path.read_text("utf-8"), re.MULTILINE)
        return {name for module, names in found for name in (module, *(f"{module}.{n}" for n in names.split(", ")))}

    files = {".".join(path.relative_to(LIBRARY.parent).with_suffix("").parts): path for path in LIBRARY.rglob("*.py")}
    list(TopologicalSorter({name: imported(path) for name, path in files.items()}).static_order())  # raises on a circle
    assert "ktdmoea.single.plot" in imported(files["ktdmoea.single.run"])  # also an import within a function is seen


def test_the_files_beside_the_folders_import_none_of_them():
    assert not named_by(path for path in LIBRARY.glob("*.py") if path.name != "cli.py")


def test_the_library_does_not_name_the_notebooks_code():
    for path in LIBRARY.rglob("*.py"):
        assert not re.search(r"(from|import) report|[\"'`]report[./]|notebooks/|appendix", path.read_text("utf-8")), (
            path
        )
