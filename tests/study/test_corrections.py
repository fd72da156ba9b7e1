"""A folder from before the corrections. The fixture was written by the first release, and is frozen."""

import shutil

import pytest

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.study import corrections
from tests.helpers import tank
from tests.helpers.paths import DATA


def run(algorithms, problems, folder, runs=2, **options):
    study = kt.Study(algorithms, problems, "2-3-2", 2, runs, 12, 5)
    return kt.run_study(study, folder, jobs=1, progress=False, **options)


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(DATA / "before-corrections", tmp_path / "old")


def test_it_opens_whole_and_what_was_not_corrected_verifies(old):
    assert len(kt.load_results(old)) == 3 * 3 * 4
    report = kt.verify(old, sample=9)
    assert report.ok and [(key.algorithm, key.problem) for key in report.identical] == [("NSGA-II", "F2")]
    assert len(report.corrected) == 3 and "before a correction" in str(report)


def test_it_continues_where_nothing_was_corrected(old):
    before = kt.load_results(old).drop(columns="settings")
    assert len(run(["NSGA-II", "DTAEA"], ["F2", "WFG4"], old)) == 2 * 2 * 2 * 4
    assert len(kt.load_results(old).merge(before)) == len(before)


def test_a_users_problem_continues_even_after_it_has_counted_more_calls(old):
    tank.CALLS["n"] = 0
    for runs in (1, 2, 3):
        assert run("NSGA-II", tank.problem(), old, runs).run.max() == runs


@pytest.mark.parametrize(
    ("algorithm", "problem", "correction"),
    [
        ("NSGA-II", "WFG2", "unpaired"),
        ("LEC", "F2", "directions"),
        ("KTDMOEA-printed", "F2", "fills between"),
    ],
)
def test_a_refusal_names_the_correction_and_its_remedy_loses_nothing(old, tmp_path, algorithm, problem, correction):
    before = kt.load_results(old)
    with pytest.raises(ValueError, match=f"before a correction.*{correction}.*--redo-corrected"):
        run(algorithm, problem, old)
    assert kt.load_results(old).equals(before)
    assert run(algorithm, problem, old, redo_corrected=True).equals(run(algorithm, problem, tmp_path / "new"))
    before = before.drop(columns="settings")
    kept = [kt.load_results(folder)[before.columns].merge(before) for folder in (old, *old.glob("before-correction-*"))]
    assert len({tuple(row) for part in kept for row in part.fillna(0).to_numpy()}) == len(before)


def test_it_ranks_beside_a_new_folder_without_the_corrected_thing(old, tmp_path, capsys):
    run("NSGA-II", "F2", old, runs=1)  # which signs them
    run(["DTAEA", "LEC"], ["F2", "WFG2"], new := tmp_path / "new")
    both = ["rank", str(old), str(new), "--algorithms", "NSGA-II,DTAEA"]
    assert main(both) == 2 and "unpaired" in capsys.readouterr().err
    assert main([*both, "--problems", "F2"]) == 0
    assert len(kt.load_results(old, new, algorithms=["nsga2", "DTAEA"], problems="F2")) == 4 + 8
    with pytest.raises(ValueError, match="before a correction"):
        kt.load_results(old, new)


def test_a_correction_to_sieve_hv_spares_the_algorithms_that_share_one_of_its_parts(tmp_path, monkeypatch):
    spared = ["Sieve", "HV-keep", "KTDMOEA-HV"]
    concerned = ["Sieve-HV", "Sieve-HV (budget_size=30)"]
    with monkeypatch.context() as patch:
        patch.delitem(corrections.CORRECTED, ("Sieve", "hypervolume"))
        before = run([*spared, *concerned], "F2", tmp_path)
    assert len(kt.load_results(tmp_path)) == len(before)
    assert run(spared, "F2", tmp_path, runs=3).run.max() == 3
    for name in concerned:
        with pytest.raises(ValueError, match="before a correction.*several variables.*--redo-corrected"):
            run(name, "F2", tmp_path, runs=3)
        assert run(name, "F2", tmp_path, runs=3, redo_corrected=True).run.max() == 3
