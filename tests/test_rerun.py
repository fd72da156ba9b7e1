"""The parts of `make rerun`. CI runs that command whole."""

import dataclasses
import runpy
from pathlib import Path

import filelock
import pandas as pd
import pytest
from ktdmoea.report.appendix import Appendix
from ktdmoea.report.running import differences, kernel, recompute, saving
from ktdmoea.report.runs import FULL_SIZE

import ktdmoea as kt
from ktdmoea import source
from ktdmoea.algorithms import expansion
from ktdmoea.study.plan import plan

ROOT = Path(__file__).parents[1]
METRICS = ["HV", "GD", "MS"]
RERUN = runpy.run_path(str(ROOT / "notebooks" / "rerun.py"))


@pytest.fixture
def paper(tmp_path):
    """A notebook that has read a small study. That has one run in two subfolders, and one with sizes of its own."""
    small = {"problems": ["F2", "WFG4"], "sequences": "2-3-2", "runs": 3, "pop_size": 12, "warmup": 5}
    studies = {
        ".": kt.Study(["KTDMOEA", "KTDMOEAv1", "DTAEA"], **small),
        "matched": kt.Study("KTDMOEAv1", measure="scores and sweep", **small),
        "own": kt.Study("NSGA-II", kt.get_problem("F2", 8), "2-3-2", 25, 2, 14, 3),
    }
    for part, study in studies.items():
        kt.run_study(study, tmp_path / "stored" / part, jobs=1, progress=False)
    paper = Appendix(tmp_path / "stored", tmp_path / "figures", runs=2)
    paper.scores(["KTDMOEA", "KTDMOEAv1"], "2-3-2")
    paper.scores(["KTDMOEAv1"], "2-3-2", part="matched")
    return paper


def computed(paper, tmp_path, **sizes):
    wanted = recompute.look_up(paper.read, paper, extent := paper.extent._replace(**sizes))
    fresh = recompute.compute(wanted, tmp_path / "runs", jobs=1, progress=False)
    recompute.lay_out(wanted, fresh, tmp_path / "new", extent)
    return wanted, differences.paired(wanted, fresh), Appendix(tmp_path / "new", tmp_path)


def test_a_rerun_shares_warm_ups_across_subfolders_and_gives_the_stored_runs(paper, tmp_path):
    wanted, pairs, new = computed(paper, tmp_path)
    jobs = plan([study for one in wanted for study in one.studies()], set())
    assert len({one.pool for one in wanted}) == 1 and [len(job.runs) for job in jobs] == [2] * 4
    for part in (None, "matched"):
        pd.testing.assert_frame_equal(*(one.scores(["KTDMOEAv1"], "2-3-2", part=part) for one in (new, paper)))
    assert differences.summary(wanted, pairs) == "12 of 12 runs equal the stored ones."
    assert differences.effects(pairs).empty


def test_other_sizes_reach_the_runs_and_the_pictures_but_not_an_experiment_with_its_own(paper, tmp_path):
    paper.scores(["NSGA-II"], "2-3-2", problems=["F2"], part="own")
    wanted, pairs, new = computed(paper, tmp_path, n_var=24, pop_size=16, warmup=7)
    alone = kt.run("KTDMOEA", kt.get_problem("F2", 24), "2-3-2", 25, 1, 16, 7).scores
    assert new.scores(["KTDMOEA"], "2-3-2").query("problem == 'F2' and run == 1").HV.tolist() == alone.HV.tolist()
    assert new.solver("KTDMOEA", "F2", 2).X.shape == (16, 24)
    said = differences.summary(wanted, pairs)
    assert said.startswith("2 of 14 runs equal the stored ones. All those of NSGA-II do.") and "code" not in said


def test_an_edited_default_is_used_or_refused_by_name(monkeypatch):
    def sizes(**given):
        return recompute.new_sizes(**dict.fromkeys(RERUN["SIZES"]) | given)

    def edit(function, size):
        defaults = tuple(size if value == FULL_SIZE.pop_size else value for value in function.__defaults__)
        monkeypatch.setattr(function, "__defaults__", defaults)

    assert sizes() == {}
    edit(kt.Study.__init__, 100)
    monkeypatch.setattr(kt, "get_problem", lambda name, get=kt.get_problem: get(name, 20))
    assert sizes() == {"n_var": 20, "pop_size": 100} and sizes(n_var=10)["n_var"] == 10
    edit(kt.run, 200)
    with pytest.raises(ValueError, match="100 and 200; give POP_SIZE"):
        sizes()


def test_a_rerun_gives_the_size_of_an_edit_by_kind_of_change_and_problem(paper, tmp_path, monkeypatch):
    def after_the_addition():
        runs = {(p, seed): kt.run("KTDMOEA", p, "2-3", 25, seed, 12, 5) for p in paper.problems for seed in (1, 2)}
        return pd.DataFrame({case: run.scores.loc[0, METRICS] for case, run in runs.items()}).T.astype(float)

    before, whole = after_the_addition(), expansion.step_along
    monkeypatch.setattr(expansion, "step_along", lambda X, D, shares, *box: whole(X, D, shares / 10, *box))
    after, (wanted, pairs, _) = after_the_addition(), computed(paper, tmp_path)
    gaps = (after - before).HV.groupby(level=0).mean()
    table, most = differences.effects(pairs).set_index(["changes", "scored"]), gaps.abs().idxmax()
    row = table.loc["additions", "straight after"]
    assert set(table.algorithm) == {"KTDMOEA"} and len(table) == 4
    for metric in METRICS:
        shown = [float(value) for value in row[metric].split(" → ")]
        assert shown == pytest.approx([before[metric].mean(), after[metric].mean()], rel=1e-3)
    assert row["HV moves most on"].startswith(f"{most} {gaps[most]:+.3f}")
    assert differences.summary(wanted, pairs).endswith("The code no longer gives the stored runs of KTDMOEA.")

    resized = differences.summary(*computed(paper, tmp_path, n_var=12)[:2])
    assert resized.endswith("The code of algorithm KTDMOEA is edited too, so the changes mix both effects.")

    of_pymoo = differences.summary(wanted, pairs.replace({"algorithm": {"KTDMOEA": "NSGA-III"}}))
    assert "pymoo's NSGA-III depend on the processor" in of_pymoo and "code" not in of_pymoo
    elsewhere = dataclasses.replace(wanted[0], stored=wanted[0].stored._replace(provenance=[{"numpy": "1.0"}]))
    assert "The platform differs (numpy 1.0 then" in differences.summary([elsewhere], pairs)


def test_each_version_of_the_code_has_a_folder_of_its_own(paper, tmp_path, monkeypatch):
    monkeypatch.setattr(kernel, "run", lambda *_: (None, "", paper.outcome))
    monkeypatch.setattr(saving, "execute", lambda *_: paper.outcome)
    for digest in ("first", "second", "first"):
        monkeypatch.setattr(source, "DIGEST", digest)
        RERUN["rerun"]("6", tmp_path / "out", 1, None)
    assert len(list(tmp_path.glob("out/runs/*"))) == 2
    monkeypatch.setattr(source, "FILES", {})
    with pytest.raises(ValueError, match="edited after this process began"):
        RERUN["rerun"]("6", tmp_path / "out", 1, None)


def test_a_rerun_has_its_folder_to_itself(paper, tmp_path, monkeypatch):
    def execute(*_):
        with pytest.raises(filelock.Timeout):
            filelock.FileLock(tmp_path / "out/.lock").acquire(timeout=0)
        return paper.outcome

    monkeypatch.setattr(kernel, "run", lambda *_: (None, "", execute()))
    monkeypatch.setattr(saving, "execute", execute)
    RERUN["rerun"]("6", tmp_path / "out", 1, None)


def test_a_rerun_removes_only_what_other_code_wrote(tmp_path):
    for name in ("figures/old.png", "figures/mine.png", "notebooks/03-a.ipynb", "runs/old/pool/a.parquet"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "runs/old/03-a.written").write_text("old.png\n")
    RERUN["remove_outdated"](tmp_path, tmp_path / "runs/old")
    assert (tmp_path / "figures/old.png").exists()
    RERUN["remove_outdated"](tmp_path, tmp_path / "runs/new")
    assert {path.name for path in tmp_path.rglob("*.*")} == {"mine.png", "a.parquet"}


@pytest.mark.parametrize(
    ("notebook", "out", "sizes", "cause"),
    [
        ("6", ".", {}, "is committed"),
        ("6", "results", {}, "committed files"),
        ("99", "rerun", {}, "a number from 0 to"),
        ("6", "rerun", {"n_var": 5}, "N_VAR is 5"),
        ("6", "rerun", {"pop_size": 4}, "pop_size 4 is too small"),
    ],
)
def test_a_rerun_refuses_before_it_starts(notebook, out, sizes, cause):
    with pytest.raises(ValueError, match=cause):
        RERUN["rerun"](notebook, ROOT / out, None, None, **sizes)
