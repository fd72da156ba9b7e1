"""Runs from before and after an edit to the library never mix."""

import runpy
import shutil
from pathlib import Path

import pytest

import ktdmoea as kt
from ktdmoea.algorithms import expansion, table
from ktdmoea.algorithms.table import ALGORITHMS
from ktdmoea.problems import benchmarks
from ktdmoea.problems.table import PROBLEMS
from ktdmoea.study import agreement, corrections, signatures, store
from ktdmoea.study.agreement import StoreError
from ktdmoea.study.identity import provenance
from tests.helpers.paths import DATA
from tests.helpers.studies import study

MINE = kt.Algorithm("Mine", "nsga2", kt.Transfer())
NEW = kt.Algorithm("New", "moead", kt.Restart(0.3))


@pytest.fixture
def shorten_steps(monkeypatch):
    whole = expansion.step_along

    def edit(share=0.1):
        monkeypatch.setattr(expansion, "step_along", lambda X, D, shares, *box: whole(X, D, share * shares, *box))

    return edit


@pytest.fixture
def shift_f2(monkeypatch):
    objectives, f2 = benchmarks._objectives, benchmarks.CODES["F2"]

    def edit():
        monkeypatch.setattr(benchmarks, "_objectives", lambda code, X, m: objectives(code, X, m) + 0.01 * (code == f2))

    return edit


@pytest.fixture
def add_row(monkeypatch):
    def add(row):
        monkeypatch.setitem(table.ALGORITHMS, row.name, row)
        monkeypatch.setattr(signatures, "ROWS", [row, *signatures.ROWS])

    return add


@pytest.fixture
def older(tmp_path):
    """Folders from before files held signatures; `edited` and `new-row` have the mark of that time. They are frozen."""
    return shutil.copytree(DATA / "before-signatures", tmp_path / "older")


@pytest.mark.parametrize("algorithm", ["KTDMOEA", "KTDMOEA-printed", "DTAEAv1 (theta=3)", MINE])
def test_a_study_does_not_continue_after_an_edit(algorithm, tmp_path, shorten_steps, monkeypatch):
    before = study(tmp_path, algorithm)
    shorten_steps()
    with pytest.raises(StoreError, match="code for it is edited in one of them. Keep the runs of each version"):
        study(tmp_path, algorithm, runs=2)
    assert kt.load_results(tmp_path).equals(before)
    monkeypatch.undo()
    assert study(tmp_path, algorithm, runs=2).run.max() == 2


def test_an_edited_study_continues_with_that_edit_only(tmp_path, shorten_steps):
    shorten_steps()
    study(tmp_path)
    assert study(tmp_path, runs=2).run.max() == 2 and kt.verify(tmp_path, sample=2).ok
    shorten_steps(0.2)
    with pytest.raises(StoreError, match="edited"):
        study(tmp_path, runs=3)


@pytest.mark.parametrize("problem", ["F2", "F2-rot15", "Minus-DTLZ2-M6"])
def test_runs_on_an_edited_problem_are_not_ranked_beside_others(problem, tmp_path, shift_f2):
    study(tmp_path / "before", "DTAEA", problem)
    shift_f2()
    study(tmp_path / "after", "KTDMOEA", problem)
    with pytest.raises(StoreError, match=f"problem {problem} is not the same .* edited"):
        kt.load_results(tmp_path / "before", tmp_path / "after")


def test_an_edit_elsewhere_or_another_release_or_platform_stops_nothing(tmp_path, shorten_steps, shift_f2):
    study(tmp_path, "DTAEA", "WFG4")
    batch = store.read(path := tmp_path / store.file_name("DTAEA"))
    store.write(path, batch._replace(provenance=[provenance() | {"ktdmoea": "0.0.1", "platform": "Darwin arm64"}]))
    shorten_steps()
    shift_f2()
    assert study(tmp_path, "DTAEA", "WFG4", runs=2).run.max() == 2


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_recording_again_hides_no_edit(tmp_path, shorten_steps, monkeypatch, capsys):
    study(tmp_path)
    shorten_steps()
    record = Path(signatures.__file__).with_suffix(".json")
    before = record.read_bytes()
    monkeypatch.setattr("ktdmoea.problems.table.PROBLEMS", ["F2"])  # the others take seconds
    runpy.run_module("ktdmoea.study.signatures", run_name="__main__")
    assert "record: algorithm KTDMOEA, " in capsys.readouterr().out and record.read_bytes() == before
    monkeypatch.setitem(agreement.RECORD, "algorithm KTDMOEA", signatures._signature(kt.get_algorithm("KTDMOEA")))
    with pytest.raises(StoreError, match="edited"):
        study(tmp_path, runs=2)


def test_last_bits_are_no_edit(tmp_path):
    study(tmp_path / "here")
    batch = store.read(tmp_path / "here" / store.file_name("KTDMOEA"))
    for name in ("algorithm KTDMOEA", "problem F2"):
        batch.settings[name]["signature"] *= 1 + 1e-12
    store.write(tmp_path / "there" / store.file_name("KTDMOEA"), batch)
    assert len(kt.load_results(tmp_path / "here", tmp_path / "there")) == 2
    assert study(tmp_path / "there", runs=2).run.max() == 2


@pytest.mark.parametrize("row_at_first", [True, False])
def test_a_new_row_needs_no_record_and_its_edits_are_noticed(tmp_path, add_row, shorten_steps, row_at_first):
    if not row_at_first:
        study(tmp_path, MINE)
    add_row(MINE)
    assert [study(tmp_path, "Mine", runs=runs).run.max() for runs in (1, 2)] == [1, 2]
    assert kt.verify(tmp_path, sample=1).ok and "edited" not in str(store.merge(store.read_folder(tmp_path)).settings)
    shorten_steps()
    with pytest.raises(StoreError, match="edited"):
        study(tmp_path, "Mine", runs=3)


def test_so_does_a_new_benchmark(tmp_path, monkeypatch, shift_f2):
    monkeypatch.setitem(benchmarks.CODES, "F5", benchmarks.CODES["F2"])
    monkeypatch.setattr("ktdmoea.problems.table.PROBLEMS", ["F5"])
    assert [study(tmp_path, problem="F5", runs=runs).run.max() for runs in (1, 2)] == [1, 2]
    assert kt.verify(tmp_path, sample=1).ok
    shift_f2()
    assert kt.verify(tmp_path, sample=1).edited == {"problem F5"}


def test_a_problem_with_two_objectives_at_most_has_a_signature():
    assert all("signature" in signatures.signatures(kt.get_problem(name, 2)) for name in ("F2", "WFG4", "F2-rot30"))


def test_older_files_verify_rank_and_continue(older, tmp_path, add_row):
    folder, problems = older / "plain", [kt.get_problem("F2", 24), "WFG4-rot15"]
    files = {path: path.read_bytes() for path in store.files_in(folder)}
    assert kt.verify(folder, sample=4, own=[MINE]).ok
    study(tmp_path / "new", "DTAEA", problems)
    assert kt.load_results(folder, tmp_path / "new").algorithm.nunique() == 3
    add_row(MINE)
    study(folder, ["KTDMOEA (theta=3)", MINE], problems)
    assert files == {path: path.read_bytes() for path in files}  # there was nothing to add
    assert study(folder, ["KTDMOEA (theta=3)", MINE], problems, 2).run.max() == 2
    assert "signature" in store.read(folder / store.file_name("Mine")).settings["algorithm Mine"]


def test_an_edit_is_noticed_against_older_files(older, tmp_path, shorten_steps, shift_f2, add_row):
    add_row(MINE)
    shorten_steps()
    for algorithm in ("KTDMOEA (theta=3)", MINE):
        with pytest.raises(StoreError, match="edited"):
            study(older / "plain", algorithm, "WFG4", 2)
    shift_f2()
    assert kt.verify(older / "plain", sample=1).edited >= {
        "algorithm KTDMOEA (theta=3)",
        "algorithm Mine",
        "problem F2",
    }
    study(tmp_path / "new", "DTAEA", kt.get_problem("F2", 24))
    with pytest.raises(StoreError, match="problem F2 .* edited"):
        kt.load_results(older / "plain", tmp_path / "new")


@pytest.mark.parametrize("algorithm", [kt.get_algorithm("KTDMOEA"), MINE])
def test_an_older_file_that_is_marked_as_edited_goes_on_with_that_edit_only(older, shorten_steps, algorithm):
    with pytest.raises(StoreError, match="edited"):
        study(older / "edited", algorithm, runs=2)
    shorten_steps()
    assert kt.verify(older / "edited", sample=2, own=[MINE]).ok
    assert [study(older / "edited", algorithm, runs=runs).run.max() for runs in (2, 3)] == [2, 3]
    shorten_steps(0.2)
    with pytest.raises(StoreError, match="edited"):
        study(older / "edited", algorithm, runs=4)


def test_older_files_with_and_without_the_mark_do_not_mix(older, tmp_path):
    batch = store.read(older / "edited" / store.file_name("Mine"))
    del batch.settings["algorithm Mine"]["edited"]
    store.write(tmp_path / "plain" / store.file_name("Mine"), batch)
    with pytest.raises(StoreError, match="algorithm Mine .* edited"):
        kt.load_results(older / "edited", tmp_path / "plain")


def test_an_older_file_of_a_new_row_goes_on_despite_its_mark(older, add_row):
    add_row(NEW)
    assert kt.verify(older / "new-row", sample=1).ok and study(older / "new-row", "New", runs=2).run.max() == 2


def test_a_correction_needs_no_record_and_spares_what_it_only_witnessed(older, shift_f2, monkeypatch):
    shift_f2()
    monkeypatch.setitem(corrections.CORRECTED, "F2", ["shifted"])
    assert signatures.as_recorded(kt.get_problem("F2"))
    report = kt.verify(older / "plain", sample=4, own=[MINE])
    assert report.ok and report.corrected == {"shifted"} and {key.problem for key in report.identical} == {"WFG4-rot15"}


@pytest.mark.parametrize("corrected", ["Transfer", "all"])
def test_a_correction_to_a_response_or_to_all(tmp_path, shorten_steps, monkeypatch, corrected):
    before = study(tmp_path)
    shorten_steps()
    monkeypatch.setitem(corrections.CORRECTED, corrected, ["shorter steps"])
    with pytest.raises(StoreError, match="before a correction.*shorter steps"):
        study(tmp_path)
    assert not study(tmp_path, redo_corrected=True).equals(before)
    assert kt.verify(tmp_path, sample=1).ok


def test_verify_names_an_edit_that_its_sample_misses(tmp_path, shorten_steps):
    study(tmp_path, ["KTDMOEA", "DTAEA"])
    shorten_steps()
    missed = [report for seed in range(8) if not (report := kt.verify(tmp_path, sample=1, seed=seed)).different]
    assert missed and all(report.edited == {"algorithm KTDMOEA"} and not report.ok for report in missed)


def test_the_recorded_signatures_are_those_of_the_code():
    parts = [*ALGORITHMS.values(), *map(kt.get_problem, PROBLEMS)]
    assert [part.name for part in parts if not signatures.as_recorded(part)] == []
