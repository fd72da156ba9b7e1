"""The column `settings` is equal exactly where scores may be compared."""

import numpy as np
import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.problems import benchmarks
from ktdmoea.study import store
from tests.helpers.problems import corners, problem_of
from tests.helpers.studies import run


def label(folder, problem, algorithm="NSGA-II", sequences="2-3", **settings):
    settings = {"taus": 2, "runs": 1, "pop_size": 12, "warmup": 2} | settings
    scores = run(kt.Study(algorithm, problem, sequences, **settings), folder)
    (text,) = set(scores.settings[scores.sequence == "2-3"])
    return text.partition("; ")[0]


@pytest.mark.parametrize("problem", ["F2", problem_of(corners)])
def test_other_algorithms_runs_taus_and_sequences_have_the_same_settings(problem, tmp_path):
    one = label(tmp_path / "one", problem)
    assert one == label(tmp_path / "other", problem, "Restart", ["3-2", "2-3"], taus=3, runs=2)
    assert one.startswith("pop_size 12, warmup 2, n_var ")
    assert set(kt.load_results(tmp_path / "one").settings.str.split("; ").str[0]) == {one}
    assert "settings" not in store.merge(store.read_folder(tmp_path / "one")).scores


def test_each_difference_gives_other_settings(tmp_path, monkeypatch):
    protocols = [{}, {"pop_size": 13}, {"warmup": 3}, {"equal_evaluations": True}, {"measure": "generations"}]
    problems = [
        kt.get_problem("F2", 9),
        kt.get_problem("F2").with_reference(3),
        problem_of(corners),
        problem_of(corners, reference=5),
        problem_of(corners, ideal=-1),
        problem_of(corners, integer=True),
        problem_of(lambda X, m: corners(X, m) + 0.1),
        kt.Problem.from_function(corners, 0, [0.9] * 3, reference=4),
    ]
    labels = [label(tmp_path / f"protocol{i}", "F2", **protocol) for i, protocol in enumerate(protocols)]
    labels += [label(tmp_path / f"problem{i}", problem) for i, problem in enumerate(problems)]
    objectives = benchmarks._objectives
    monkeypatch.setattr(benchmarks, "_objectives", lambda *arguments: objectives(*arguments) + 0.01)
    labels.append(label(tmp_path / "edited", "F2"))
    assert len(set(labels)) == len(labels)


def test_noisy_code_is_never_taken_for_the_same(tmp_path):
    rng = np.random.default_rng(0)
    noisy = problem_of(lambda X, m: corners(X, m) + rng.uniform(0, 0.01))
    assert label(tmp_path / "one", noisy) != label(tmp_path / "other", noisy)


def test_a_file_without_the_record_of_a_stage_opens(tmp_path):
    label(tmp_path, problem_of(corners), sequences=["2-3", "3-2"])
    batch = store.read(path := store.files_in(tmp_path)[0])
    del batch.settings["problem custom"]["scales"]["2"]
    store.write(path, batch)
    texts = kt.load_results(tmp_path).groupby("sequence").settings.first()
    assert texts.str.contains("unconfirmed").to_dict() == {"2-3": False, "3-2": True}


def jolt(size):
    return lambda change: np.clip(change.X + change.rng.normal(0, size, change.X.shape), change.lower, change.upper)


@pytest.mark.parametrize("response", [jolt, kt.Restart], ids=["own", "built in"])
def test_two_versions_of_an_algorithm_are_not_joined(response, tmp_path):
    def scores(size, problem):
        mine = kt.Algorithm("Mine", "archive", response(size))
        study = kt.Study([mine, "DTAEA"], problem, "2-3", taus=2, runs=1, pop_size=12, warmup=2)
        return run(study, tmp_path / f"{problem} {size}")

    first = scores(0.1, "F2")
    assert len(kt.rank(pd.concat([first, scores(0.1, "WFG4")])).table) == 2
    for problem in ("F2", "WFG4"):
        with pytest.raises(ValueError, match="scores of Mine were made with different settings .*algorithm's"):
            kt.rank(pd.concat([first, scores(0.5, problem)]))
