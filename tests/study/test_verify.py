"""`verify` demands equal bits unless something differs that can alter them."""

import pytest

import ktdmoea as kt
from ktdmoea.algorithms import optimisers
from ktdmoea.operators.variation import breed, mutate
from ktdmoea.study import store
from ktdmoea.study.identity import provenance
from ktdmoea.study.verify import Verification

OTHER_GLIBC = {"platform": provenance()["platform"] + ".1"}
OTHER_MACHINE = {"platform": "Darwin arm64"}


def stored(folder, problem, then, factor=1, algorithm="KTDMOEA"):
    """A small study as another platform would have stored it."""
    kt.run_study(kt.Study(algorithm, problem, [2, 3], 25, 8, 12, 5), folder, jobs=1, progress=False)
    batch = store.read(path := store.files_in(folder)[0])
    scores = batch.scores.assign(HV=batch.scores.HV * factor)
    store.write(path, batch._replace(scores=scores, provenance=[provenance() | then]))
    return folder


@pytest.mark.parametrize(
    ("problem", "then", "factor", "word"),
    [
        ("F2", {}, 1, "Verified."),
        ("F2", OTHER_MACHINE, 1, "Verified."),
        ("F2", {}, 1 + 1e-15, "NOT verified."),
        ("F2", OTHER_GLIBC, 1.001, "NOT verified."),  # F2 does not call the C library
        ("F2", {"moocore": "0.1"}, 1 + 1e-15, "Consistent, but not bit for bit."),
        ("F2", {"moocore": "0.1"}, 1 + 1e-8, "NOT verified."),
        ("WFG8", OTHER_GLIBC, 1.001, "Consistent, but not bit for bit."),
        ("F2", OTHER_MACHINE, 1.001, "Consistent, but not bit for bit."),
        ("F2", OTHER_MACHINE, 0.1, "NOT verified."),
    ],
)
def test_only_a_real_cause_excuses_other_bits(tmp_path, problem, then, factor, word):
    report = kt.verify(stored(tmp_path, problem, then, factor), sample=4)
    assert str(report).splitlines()[-1] == word and report.ok == ("NOT" not in word)


@pytest.mark.parametrize(("problem", "then"), [("F2", OTHER_GLIBC), ("WFG8", OTHER_GLIBC), ("F2", OTHER_MACHINE)])
def test_a_quarter_more_mutation_is_caught_on_any_platform(tmp_path, monkeypatch, problem, then):
    def breed_more(X, parents, size, lower, upper, rng):
        children = breed(X, parents, size, lower, upper, rng)
        children[::4] = mutate(children[::4].copy(), lower, upper, rng)
        return children

    stored(tmp_path, problem, then)
    monkeypatch.setattr(optimisers, "breed", breed_more)
    assert len(kt.verify(tmp_path, sample=4).different) == 4


@pytest.mark.parametrize("name", ["algorithm KTDMOEA", "problem F2"])
@pytest.mark.parametrize(("factor", "different"), [(1 + 1e-12, 0), (1 + 1e-8, 2)])
def test_typical_scores_pass_only_with_the_stored_signatures(tmp_path, name, factor, different):
    batch = store.read(path := stored(tmp_path, "F2", OTHER_MACHINE, 1.001) / store.file_name("KTDMOEA"))
    batch.settings[name]["signature"] *= factor
    store.write(path, batch)
    report = kt.verify(tmp_path, sample=2)
    assert len(report.different) == different and report.ok == (not different)


def test_typical_scores_of_ones_own_algorithm_pass_only_with_the_stored_short_runs(tmp_path, monkeypatch):
    mine = kt.Algorithm("mine", "nsga2", lambda change: change.X)
    stored(tmp_path, "F2", OTHER_MACHINE, 1.001, mine)
    assert kt.verify(tmp_path, sample=2, own=[mine]).ok
    monkeypatch.setattr(optimisers, "breed", lambda *arguments: 0.999 * breed(*arguments))
    assert len(kt.verify(tmp_path, sample=2, own=[mine]).different) == 2


def test_one_stray_among_a_few_runs_is_chance_and_two_are_not():
    assert Verification(0, within=[1, 2], outside=[3]).ok and not Verification(0, within=[1], outside=[2, 3]).ok


def test_most_runs_must_pass(tmp_path):
    assert not Verification(0).ok and not Verification(0, within=[1], outside=[2]).ok
    assert Verification(0, identical=[1] * 11, outside=[2]).ok
    assert Verification(0, within=[1] * 108, outside=[2] * 12).ok
    report = kt.verify(stored(tmp_path, "F2", OTHER_MACHINE, 0.1), sample=1)
    assert len(report.outside) == 1 and not report.ok


def test_it_needs_ones_own_code(tmp_path):
    mine = kt.Algorithm("mine", "nsga2", lambda change: change.X[::-1])
    kt.run_study(kt.Study(mine, "F2", [2, 3], 2, 1, 12, 5), tmp_path, jobs=1, progress=False)
    assert not (report := kt.verify(tmp_path)).ok and report.skipped == {"mine"}
    assert kt.verify(tmp_path, own=[mine]).ok
