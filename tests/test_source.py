"""The digest of the library's files."""

import importlib.util
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

import ktdmoea as kt
from ktdmoea import source


@pytest.mark.parametrize("name", ["problems/engineering.json", "report/studies/fronts.parquet"])
def test_other_data_counts_as_other_code(name, tmp_path, monkeypatch):
    (file := tmp_path / name).parent.mkdir(parents=True)
    report = SimpleNamespace(origin=tmp_path / "report" / "__init__.py")
    monkeypatch.setattr(kt, "__file__", str(tmp_path / "__init__.py"))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: report)
    digests = set()
    for content in (b"before", b"after"):
        file.write_bytes(content)
        digests.add(runpy.run_path(source.__file__)["DIGEST"])
    assert len(digests) == 2 and file.name in {Path(name).name for name in source.FILES}
