"""A study in a TOML file, as people save it."""

import pytest

from ktdmoea.commands.study_file import read_study

TOML = (
    'algorithms = ["nsga2", "ktdmoea"]\nproblems = "dtlz2"\nsequences = [2, 4]\n\nTau = 5\nPop-Size = 20\nn_var = 6\n'
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("head", ["", "# My study\n[Study]\n"])
def test_a_study_file(tmp_path, encoding, head):
    (path := tmp_path / "s.toml").write_text(head + TOML, encoding, newline="\r\n")
    study = read_study(path)
    assert [a.name for a in study.algorithms] == ["NSGA-II", "KTDMOEA"] and study.problems[0].n_var == 6
    assert (study.sequences, study.taus, study.pop_size, study.runs) == (["2-4"], [5], 20, 31)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TOML + "rnus = 3", "unknown key 'rnus'; did you mean 'runs'"),
        (TOML + "taus = 3", "given twice"),
        ("My study\n" + TOML, "line 1.*# before a title"),
        (TOML.replace("[2, 4]", "[2, 7]"), "at most 6 objectives"),
        (TOML.replace("nsga2", "absent:thing"), "cannot load"),
        ("", "'algorithms' is missing"),
    ],
)
def test_a_bad_study_file_names_its_cause(tmp_path, text, cause):
    (path := tmp_path / "s.toml").write_text(text)
    with pytest.raises(ValueError, match=cause):
        read_study(path)
