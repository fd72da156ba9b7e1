"""The measures besides the paper's scores: what they record, and which problems they take."""

import json

import numpy as np
import pyarrow.parquet as pq
import pytest
from ktdmoea.report.studies.measures import MEASURES, NEEDS, swept_area
from ktdmoea.report.studies.named import NAMED
from ktdmoea.report.studies.real import real_problem, unscaled

import ktdmoea as kt
from ktdmoea.problems.benchmarks import CODES
from tests import twins


def run(folder, measure):
    study = kt.Study("DTAEA", "F2", "2-3-2", 4, 1, 12, 5, measure=measure)
    return kt.run_study(study, folder, jobs=1, progress=False)


@pytest.mark.parametrize("measure", [name for name in MEASURES if "IGD" not in name])  # that needs a real problem
def test_every_measure_follows_the_same_run_and_verifies(measure, tmp_path):
    rows, plain = run(tmp_path, measure), kt.run("DTAEA", "F2", "2-3-2", 4, 1, 12, 5).scores
    assert set(rows.evaluations) & set(plain.evaluations) and kt.verify(tmp_path).ok
    same = rows.replace({"moment": {"0": "first", "3": "last"}}).merge(plain, on=["change", "moment", "evaluations"])
    kept = np.float32 if measure in ("scores and coverage", "other choices") else float
    assert len(same) and ("HV" not in rows or np.array_equal(same.HV_x, same.HV_y.astype(kept)))
    header = json.loads(pq.read_schema(next(tmp_path.glob("*.parquet"))).metadata[b"ktdmoea"])
    assert header["format_version"] == (1 if measure == "scores" else 2)


def own(**options):
    return kt.Problem.from_objectives([lambda X, j=j: X[:, j] for j in range(3)], 0, [1] * 3, **options)


def simplex(objectives):
    return np.eye(objectives if isinstance(objectives, int) else len(objectives))


CONSTRAINED = own(reference=2, front=simplex, constraints=lambda X: X[:, 0] - 0.5)


@pytest.mark.parametrize(
    ("measure", "problem", "sequence", "need"),
    [
        ("scores and IGD+", "F2", "2-3-2", "stored front"),
        ("scores and IGD+", "RE34", "2-3-2", "stored front"),  # the library's Crashworthiness
        ("scores and IGD+", own(name="RE34", reference=2), "2-3-2", "an ideal"),
        ("scores and IGD+", own(name="RE34", reference=2, ideal=0), [2, [0, 2]], "first m objectives"),
        ("scores and sweep", "Minus-DTLZ2", "2-3-2", "origin"),
        ("scores and sweep", own(front=simplex), "2-3-2", "reference point"),
        ("scores and sweep", own(reference=[2, 2, 3]), [2, [0, 2]], "same reference point"),
        ("scores and sweep", own(reference=-1, maximise=True), "2-3-2", "minimised"),
        ("generations", own(front=simplex), "2-3-2", "reference point"),
        ("last change", "F2-rot30", "2-3", "true front"),
        ("last change", own(front=lambda m: -simplex(m)), "2-3", "no negative value"),
        ("other choices", "F2-rot30", "2-3", "benchmarks"),
        ("exact GD", "WFG1", "2-3", "formula"),
        ("exact GD", own(name="F2", reference=2), "2-3-2", "pool"),
        *((name, CONSTRAINED, "2-3-2", "without constraints") for name in ("response", "generations", "last change")),
        ("scores and sweep", CONSTRAINED, "2-3-2", "without constraints"),
    ],
)
def test_a_measure_refuses_a_problem_that_it_cannot_serve(measure, problem, sequence, need):
    with pytest.raises(ValueError, match=f"cannot be taken on .* needs .*{need}"):
        kt.Study("DTAEA", problem, [sequence], equal_evaluations="IGD" in measure, measure=measure)


@pytest.mark.parametrize("measure", [name for name in MEASURES if name != "scores"])
def test_a_measure_refuses_a_budget_that_it_would_ignore(measure):
    wanted = "IGD" in measure
    with pytest.raises(ValueError, match=f"set equal_evaluations={wanted}"):
        kt.Study("DTAEA", real_problem("RE41") if wanted else "F2", "2-3-2", 4, 1, 12, 5, not wanted, measure)
    assert measure in NEEDS


@pytest.mark.parametrize(
    ("measure", "problem", "sequence", "equal_evaluations"),
    [
        ("scores and IGD+", unscaled("RE41").with_reference([50, 5, 14], 0), "2-3-2", True),
        ("scores and sweep", own(reference=2, ideal=0), [2, [0, 2]], False),
        ("scores and sweep", CONSTRAINED, "2-3", False),
        ("response", "F2", "2-3", True),
        ("generations", own(reference=-1, ideal=1, maximise=True), "2-3", False),
        ("last change", own(front=simplex), "2-3", True),
        ("seconds", CONSTRAINED, "2-3", False),
    ],
)
def test_a_measure_takes_what_it_can(measure, problem, sequence, equal_evaluations, tmp_path):
    study = kt.Study("NSGA-II", problem, [sequence], 2, 1, 12, 2, equal_evaluations, measure)
    assert not np.isinf(kt.run_study(study, tmp_path, jobs=1, progress=False).select_dtypes(float)).any(axis=None)


def test_the_sweep_takes_every_benchmark_and_every_named_study_builds():
    kt.Study("DTAEA", list(CODES), ["2-3-2", "3-2", "3-4", [2, 2]], measure="scores and sweep")
    assert all(study() for study in NAMED.values())


def test_measures_do_not_mix_in_a_folder(tmp_path):
    run(tmp_path, "scores")
    with pytest.raises(ValueError, match="settings differ: measure"):
        run(tmp_path, "response")


def test_the_sweep_is_hv_unless_a_point_is_dominated():
    front = np.array([[0.0, 1.5], [0.5, 1.0], [1.0, 0.0]])
    assert swept_area(front, 2) == pytest.approx(twins.hypervolume(front, [2, 2]))
    # Heights 1, 3/4, 1/2 and 1/4, at widths 1/2, 1/4, 3/4 and 1: the second step is backwards.
    assert swept_area(np.vstack([front, [1.5, 0.5]]), 2) == 1 / 2 - 3 / 16 + 1 / 4 + 1 / 16
