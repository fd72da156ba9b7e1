"""The kept answer to whether this code gives the stored runs."""

import pytest
from pyarrow import compute, parquet

import ktdmoea as kt
from ktdmoea import source
from report.running import verified
from report.studies import coverage
from report.studies.measures import LAST_CHANGE


def test_the_answer_for_some_results_does_not_pass_others(tmp_path, monkeypatch):
    monkeypatch.setattr(verified, "ANSWERS", tmp_path / "answers")
    study = kt.Study("DTAEA", "F2", "2-3", 2, 1, 30, 5)
    kt.run_study(study, results := tmp_path / "results", jobs=1, progress=False)
    assert verified.doubt(results) == ""
    table = parquet.read_table(path := next(results.glob("*.parquet")))
    halved = compute.divide(table["HV"], 2.0)
    parquet.write_table(table.set_column(table.column_names.index("HV"), "HV", halved), path)
    with pytest.raises(ValueError, match="damaged, edited"):
        verified.doubt(results)


def test_verification_is_kept_for_the_exact_code_and_sees_an_edit_to_a_measure(tmp_path, monkeypatch):
    monkeypatch.setattr(verified, "ANSWERS", tmp_path / "answers")
    study = kt.Study("DTAEA", "F2", "2-3", 2, 1, 30, 5, measure=LAST_CHANGE)
    kt.run_study(study, results := tmp_path / "results", jobs=1, progress=False)
    assert verified.doubt(results) == ""
    monkeypatch.setattr(coverage, "SECTORS", 450)
    assert verified.doubt(results) == ""  # the files are the same, so nothing is run
    monkeypatch.setattr(source, "DIGEST", "another")
    assert "DIFFERENT" in (found := verified.doubt(results))
    for answer in verified.ANSWERS.iterdir():
        answer.write_text("")  # as a full disk leaves it
    assert verified.doubt(results) == found  # the sample's seed is in it, and is the same
    monkeypatch.setattr(source, "FILES", {})
    with pytest.raises(ValueError, match="edited after this process began"):
        verified.doubt(results)
