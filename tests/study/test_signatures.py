"""Runs from before and after an edit to the library never mix."""

import shutil

import pytest

import ktdmoea as kt
from ktdmoea.algorithms import expansion, table
from ktdmoea.problems import benchmarks
from ktdmoea.study import corrections, signatures, store
from ktdmoea.study.agreement import StoreError
from ktdmoea.study.identity import provenance
from ktdmoea.study.verify import edited_since
from report.studies.rivals import FROM_PYMOO
from tests.helpers.paths import DATA, ROOT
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

    return add


@pytest.fixture
def older(tmp_path):
    """Folders from before files held signatures; `edited` was made with shorter steps. They are frozen."""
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


def test_last_bits_are_no_edit(tmp_path):
    study(tmp_path / "here")
    batch = store.read(tmp_path / "here" / store.file_name("KTDMOEA"))
    for name in ("algorithm KTDMOEA", "problem F2"):
        batch.settings[name]["signature"] *= 1 + 1e-12
    store.write(tmp_path / "there" / store.file_name("KTDMOEA"), batch)
    assert len(kt.load_results(tmp_path / "here", tmp_path / "there")) == 2
    assert study(tmp_path / "there", runs=2).run.max() == 2


@pytest.mark.parametrize("row_at_first", [True, False])
def test_a_new_row_continues_and_its_edits_are_noticed(tmp_path, add_row, shorten_steps, row_at_first):
    if not row_at_first:
        study(tmp_path, MINE)
    add_row(MINE)
    assert [study(tmp_path, "Mine", runs=runs).run.max() for runs in (1, 2)] == [1, 2]
    assert kt.verify(tmp_path, sample=1).ok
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
    assert all("signature" in signatures.signed(kt.get_problem(name, 2)) for name in ("F2", "WFG4", "F2-rot30"))


def test_an_unsigned_folder_is_signed_once_its_runs_repeat(older, tmp_path):
    folder, problems = older / "plain", [kt.get_problem("F2", 24), "WFG4-rot15"]
    before = kt.load_results(folder)
    assert kt.verify(folder, sample=4, own=[MINE]).ok
    study(new := tmp_path / "new", "DTAEA", problems)
    with pytest.raises(StoreError, match="cannot tell whether problem F2 is the same.*--unchanged"):
        kt.load_results(folder, new)
    assert kt.load_results(folder, new, unchanged=["F2", "WFG4-rot15"]).algorithm.nunique() == 3
    after = study(folder, ["KTDMOEA (theta=3)", MINE], problems)
    assert after.drop(columns="settings").equals(before.drop(columns="settings"))
    joined = kt.load_results(folder, new)
    assert joined.settings.str.split("; ").str[0].groupby(joined.problem).nunique().tolist() == [1, 1]
    assert not joined.settings.str.contains("unconfirmed").any()
    assert "signature" in store.read(folder / store.file_name("Mine")).settings["algorithm Mine"]


def test_an_edit_does_not_get_into_an_unsigned_folder(older, shorten_steps, shift_f2, monkeypatch):
    folder = older / "plain"
    files = {path: path.read_bytes() for path in store.files_in(folder)}
    shorten_steps()
    for algorithm in ("KTDMOEA (theta=3)", MINE):
        with pytest.raises(StoreError, match="no longer gives the stored scores"):
            study(folder, algorithm, "WFG4", 2)
    monkeypatch.undo()
    shift_f2()
    with pytest.raises(StoreError, match="problem F2 no longer gives the stored scores"):
        study(folder, "DTAEA", kt.get_problem("F2", 24))
    assert files == {path: path.read_bytes() for path in store.files_in(folder)}


def test_unsigned_code_that_no_run_can_confirm_needs_unchanged(older):
    """The study lacks the algorithm that the folder holds."""
    with pytest.raises(StoreError, match="cannot tell whether the folder holds the same problem F2.*--unchanged"):
        study(older / "new-row", "DTAEA")
    assert len(study(older / "new-row", "DTAEA", unchanged="F2")) == 2
    assert study(older / "new-row", NEW, runs=2).run.max() == 2


@pytest.mark.parametrize("algorithm", [kt.get_algorithm("KTDMOEA"), MINE])
def test_an_unsigned_folder_of_edited_code_goes_on_with_that_edit_only(older, shorten_steps, algorithm):
    with pytest.raises(StoreError, match="edited"):
        study(older / "edited", algorithm, runs=2)
    shorten_steps()
    assert kt.verify(older / "edited", sample=2, own=[MINE]).ok
    assert [study(older / "edited", algorithm, runs=runs).run.max() for runs in (2, 3)] == [2, 3]
    shorten_steps(0.2)
    with pytest.raises(StoreError, match="edited"):
        study(older / "edited", algorithm, runs=4)


def test_a_corrected_problem_spares_the_other_runs_of_its_file(older, shift_f2, monkeypatch):
    shift_f2()
    monkeypatch.setitem(corrections.CORRECTED, "F2", ["shifted"])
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


def test_the_stored_signatures_are_those_of_the_code():
    files = [store.read(path) for path in (ROOT / "results").rglob("*.parquet")]
    unsigned = {
        name for batch in files for name, one in batch.settings.items() if " " in name and "signature" not in one
    }
    assert unsigned == {f"algorithm {rival.name}" for rival in FROM_PYMOO}
    assert edited_since(files) == set()
