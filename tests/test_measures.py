"""The measures besides the paper's scores, and format version 2, which stores their further columns."""

import json
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest
from ktdmoea.report.studies.coverage import reaches_boundary
from ktdmoea.report.studies.exact import EXACT, exact_distances
from ktdmoea.report.studies.measures import MEASURES
from scipy.spatial import KDTree

import ktdmoea as kt


def run(folder, measure):
    study = kt.Study("DTAEA", "F2", "2-3-2", 4, 1, 12, 5, measure=measure)
    return kt.run_study(study, folder, jobs=1, progress=False)


@pytest.mark.parametrize("name", EXACT)
@pytest.mark.parametrize("n_obj", [2, 3])
def test_exact_distances_are_just_under_those_to_a_dense_front(name, n_obj):
    problem = kt.get_problem(name)
    F = problem.evaluate(np.random.default_rng(0).random((30, 10)) * problem.upper, n_obj)
    excess = KDTree(problem.front(n_obj)).query(F)[0] - exact_distances(name, F)
    assert excess.min() > -1e-9 and excess.max() < 0.01


@pytest.mark.parametrize("name", EXACT)
def test_exact_distances_have_no_floor(name):
    assert exact_distances(name, kt.get_problem(name).front(7)[::50]).max() < 1e-12


def test_only_a_bound_that_the_transfer_reached_counts():
    old, box = np.array([[0.0, 0.5], [1.0, 0.5]]), (np.zeros(2), np.ones(2))
    assert reaches_boundary(np.array([[0.3, 1.0]]), old, 2, *box)
    assert not reaches_boundary(np.array([[0.0, 0.99]]), old, 2, *box) and not reaches_boundary(old, old, 1, *box)


@pytest.mark.parametrize("measure", [name for name in MEASURES if "IGD" not in name])  # that needs a real problem
def test_every_measure_follows_the_same_run_and_verifies(measure, tmp_path):
    rows, plain = run(tmp_path, measure), kt.run("DTAEA", "F2", "2-3-2", 4, 1, 12, 5).scores
    assert set(rows.evaluations) & set(plain.evaluations) and kt.verify(tmp_path).ok
    same = rows.replace({"moment": {"0": "first", "3": "last"}}).merge(plain, on=["change", "moment", "evaluations"])
    assert len(same) and ("HV" not in rows or same.HV_x.equals(same.HV_y))
    header = json.loads(pq.read_schema(next(tmp_path.glob("*.parquet"))).metadata[b"ktdmoea"])
    assert header["format_version"] == (1 if measure == "scores" else 2)


def test_measures_do_not_mix_in_a_folder(tmp_path):
    run(tmp_path, "scores")
    with pytest.raises(ValueError, match="settings differ: measure"):
        run(tmp_path, "response")


def test_format_version_2_opens():
    """The fixture is frozen: later releases must read it as it is."""
    rows = kt.load_results(Path(__file__).parent / "data" / "format-2")
    assert rows.moment.tolist() == ["CA and DA", "DA", "first", "old"] and rows.coverage.between(0.01, 1).all()
