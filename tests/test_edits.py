"""Runs from before and after an edit to the library never mix."""

import dataclasses

import pytest
from ktdmoea.report.appendix import CHECKOUT, Appendix

import ktdmoea as kt
from ktdmoea.algorithms import expansion
from ktdmoea.problems import benchmarks
from ktdmoea.study import store
from ktdmoea.study.agreement import StoreError
from ktdmoea.study.identity import provenance


def study(folder, algorithm="KTDMOEA", problem="F2", runs=1):
    return kt.run_study(kt.Study(algorithm, problem, [2, 3], 2, runs, 12, 5), folder, jobs=1, progress=False)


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


@pytest.mark.parametrize(
    "algorithm", ["KTDMOEA", "KTDMOEA-printed", "DTAEAv1 (theta=3)", kt.Algorithm("Mine", "nsga2", kt.Transfer())]
)
def test_a_study_does_not_continue_after_an_edit(algorithm, tmp_path, shorten_steps, monkeypatch):
    before = study(tmp_path, algorithm)
    shorten_steps()
    with pytest.raises(StoreError, match="code for it is edited in this study. Keep the runs of each version"):
        study(tmp_path, algorithm, runs=2)
    assert kt.load_results(tmp_path).equals(before)
    monkeypatch.undo()
    assert study(tmp_path, algorithm, runs=2).run.max() == 2


def test_an_edited_study_continues_with_that_edit_only(tmp_path, shorten_steps):
    shorten_steps()
    study(tmp_path)
    assert study(tmp_path, runs=2).run.max() == 2 and kt.verify(tmp_path, sample=2).ok
    shorten_steps(0.2)
    with pytest.raises(StoreError, match="in another way"):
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


def test_a_new_row_of_the_table_needs_no_record(tmp_path, monkeypatch):
    row = dataclasses.replace(kt.get_algorithm("KTDMOEA"), name="New")
    monkeypatch.setattr("ktdmoea.study.signatures.ROWS", [row])
    study(tmp_path, row)
    assert study(tmp_path, row, runs=2).run.max() == 2


def test_verify_names_an_edit_that_its_sample_misses(tmp_path, shorten_steps):
    study(tmp_path, ["KTDMOEA", "DTAEA"])
    shorten_steps()
    missed = [report for seed in range(8) if not (report := kt.verify(tmp_path, sample=1, seed=seed)).different]
    assert missed and all(report.edited == {"algorithm KTDMOEA"} and not report.ok for report in missed)


def test_a_notebook_run_by_hand_says_that_its_runs_are_from_before_an_edit(tmp_path, shorten_steps, capsys):
    study(tmp_path)
    shorten_steps()
    paper = Appendix(tmp_path, tmp_path / "figures")
    paper.scores(["KTDMOEA"], "2-3")
    warning = "The code of algorithm KTDMOEA has been edited"
    assert warning in capsys.readouterr().err and warning in paper.answer("Yes.").text


def test_a_notebook_run_by_hand_after_an_edit_spares_the_committed_figures(shift_f2, monkeypatch, capsys):
    monkeypatch.chdir(CHECKOUT)
    shift_f2()
    assert Appendix().figures.resolve() == CHECKOUT / "trial" / "figures"
    assert "The code of problem F2" in capsys.readouterr().err


def test_a_notebook_on_runs_of_edited_code_names_that_code(tmp_path, shorten_steps):
    shorten_steps()
    study(tmp_path)
    paper = Appendix(tmp_path, tmp_path / "figures")
    paper.scores(["KTDMOEA"], "2-3")
    assert "runs are of edited code:** algorithm KTDMOEA." in paper.answer("Yes.").text


def test_hidden_files_in_a_results_folder_are_not_read(tmp_path):
    study(tmp_path)
    (tmp_path / "parts").mkdir()
    for folder in (tmp_path, tmp_path / "parts"):
        (folder / "._KTDMOEA.parquet").write_bytes(b"0" * 80)
    assert study(tmp_path, runs=2).run.max() == 2
