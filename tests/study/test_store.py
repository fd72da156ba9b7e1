"""A results folder: damaged and hidden files, and every released format."""

import json

import pandas as pd
import pyarrow.parquet as pq
import pytest

import ktdmoea as kt
from ktdmoea.study import store
from tests.helpers.paths import DATA
from tests.helpers.studies import STUDY, extend, run, study


def rewrite(path, scores=lambda table: table, **header):
    table = pq.read_table(path)
    metadata = {"ktdmoea": json.dumps(json.loads(table.schema.metadata[b"ktdmoea"]) | header)}
    pq.write_table(scores(table).replace_schema_metadata(metadata), path)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:-50]), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: pd.read_parquet(path).to_parquet(path), "damaged"),
        (lambda path: rewrite(path, lambda table: table.set_column(8, "HV", table["MS"])), "edited"),
        (lambda path: rewrite(path, format_version=99), "format version 99; upgrade"),
    ],
)
def test_a_damaged_file_is_named(folder, damage, cause):
    damage(path := folder / store.file_name("DTAEA"))
    for act in (kt.load_results, kt.verify, lambda folder: run(STUDY, folder)):
        with pytest.raises(ValueError, match=f"{path.name}.*{cause}"):
            act(folder)


def test_format_version_1_opens():
    """The fixture is frozen: later releases must read it as it is."""
    scores = kt.load_results(DATA / "format-1")
    assert scores.iloc[0, :8].tolist() == ["NSGA-II", "F2", "2-3", 2, 1, 1, 3, "first"]
    assert scores.evaluations.tolist() == [84, 96] and scores[["HV", "GD", "MS"]].gt(0).all(axis=None)


def test_hidden_files_in_a_results_folder_are_not_read(tmp_path):
    study(tmp_path)
    (tmp_path / "parts").mkdir()
    for folder in (tmp_path, tmp_path / "parts"):
        (folder / "._KTDMOEA.parquet").write_bytes(b"0" * 80)
    assert study(tmp_path, runs=2).run.max() == 2


def test_format_version_3_opens_and_continues(tmp_path):
    """The fixture is frozen: later releases must read it as it is."""
    (path,) = (DATA / "format-3").glob("*.parquet")
    assert store.read(path).settings["algorithm mine"]["own"]
    (tmp_path / path.name).write_bytes(path.read_bytes())
    assert extend(tmp_path, lambda change: change.X, 2).run.tolist() == [1, 1, 2, 2]


def test_format_version_2_opens():
    """The fixture is frozen: later releases must read it as it is."""
    rows = kt.load_results(DATA / "format-2")
    assert rows.moment.tolist() == ["CA and DA", "DA", "first", "old"] and rows.coverage.between(0.01, 1).all()
