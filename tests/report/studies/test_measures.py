"""The measures besides the paper's scores: what they record, and which problems they take."""

import json

import numpy as np
import pyarrow.parquet as pq
import pytest

import ktdmoea as kt
from report.studies.measures import COVERAGE, MEASURES, OTHER_CHOICES, REAL_IGD_PLUS, RESPONSE, swept_area
from report.studies.named import NAMED
from tests import twins


def run(folder, measure):
    study = kt.Study("DTAEA", "F2", "2-3-2", 4, 1, 12, 5, measure=measure)
    return kt.run_study(study, folder, jobs=1, progress=False)


@pytest.mark.parametrize("measure", ["scores", "generations", *(one for one in MEASURES if one != REAL_IGD_PLUS)])
def test_every_measure_follows_the_same_run_and_verifies(measure, tmp_path):
    rows, plain = run(tmp_path, measure), kt.run("DTAEA", "F2", "2-3-2", 4, 1, 12, 5).scores
    assert set(rows.evaluations) & set(plain.evaluations) and kt.verify(tmp_path, own=MEASURES).ok
    same = rows.replace({"moment": {"0": "first", "3": "last"}}).merge(plain, on=["change", "moment", "evaluations"])
    kept = np.float32 if measure in (COVERAGE, OTHER_CHOICES) else float
    assert len(same) and ("HV" not in rows or np.array_equal(same.HV_x, same.HV_y.astype(kept)))
    header = json.loads(pq.read_schema(next(tmp_path.glob("*.parquet"))).metadata[b"ktdmoea"])
    assert header["format_version"] == (1 if measure == "scores" else 2)


def test_every_named_study_builds():
    assert all(study() for study in NAMED.values())


def test_the_library_alone_opens_such_runs_but_does_not_repeat_them(tmp_path):
    run(tmp_path, RESPONSE)
    assert len(kt.load_results(tmp_path)) == 2 and kt.verify(tmp_path).skipped == {"the measure 'response'"}


def test_measures_do_not_mix_in_a_folder(tmp_path):
    run(tmp_path, "scores")
    with pytest.raises(ValueError, match="settings differ: measure"):
        run(tmp_path, RESPONSE)


def test_the_sweep_is_hv_unless_a_point_is_dominated():
    front = np.array([[0.0, 1.5], [0.5, 1.0], [1.0, 0.0]])
    assert swept_area(front, 2) == pytest.approx(twins.hypervolume(front, [2, 2]))
    # Heights 1, 3/4, 1/2 and 1/4, at widths 1/2, 1/4, 3/4 and 1: the second step is backwards.
    assert swept_area(np.vstack([front, [1.5, 0.5]]), 2) == 1 / 2 - 3 / 16 + 1 / 4 + 1 / 16
