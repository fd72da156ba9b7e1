"""CSV and TOML as people save them."""

import pytest

from ktdmoea.files.study import read_study
from ktdmoea.ranking.reader import read_csv

WIDE = "problem,Alpha,Beta\nP1,0.5,0.25\nP2,1.125,2\nP3,3e-2,-4\n"
LONG = "algorithm,problem,run,HV\n" + "".join(
    f"{name},{problem},{run},{value + shift}\n"
    for name, values in (("Alpha", (0.5, 1.125, 0.03)), ("Beta", (0.25, 2, -4)))
    for problem, value in zip(("P1", "P2", "P3"), values, strict=True)
    for run, shift in ((1, -0.5), (2, 0.5))
)
SAVED = {
    "clean": str.encode,
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "quoted decimal commas": lambda text: "".join(
        '"' + line.replace(",", '","').replace(".", ",") + '"\n' for line in text.splitlines()
    ).encode(),
    "sep line": lambda text: ("sep=;\n" + text.replace(",", ";")).encode(),
    "letter case": lambda text: text.replace("problem", "Problem").replace("HV", "hv").replace("P2", "p2", 1).encode(),
    "blank rows": lambda text: text.replace("\n", "\n\n,,\n").encode(),
    "title": lambda text: ("My results, spring term\n\n" + text).encode(),
    "padded title": lambda text: ("My results,,,\n" + text).encode(),
    "spaces and empty columns": lambda text: text.replace(",", " , ").replace("\n", ",,\r").encode(),
    "typographic minus": lambda text: text.replace(",-", ",−").encode(),
}


@pytest.mark.parametrize(
    "text", [WIDE, LONG, "method,P1,P2,P3\nAlpha,0.5,1.125,0.03\nBeta,0.25,2,-4\n"], ids=["wide", "long", "rows"]
)
@pytest.mark.parametrize("how", SAVED)
def test_every_form_gives_the_same_table(tmp_path, text, how):
    (path := tmp_path / "scores.csv").write_bytes(SAVED[how](text))
    table = read_csv(path).table.sort_index(key=lambda labels: labels.str.upper())
    assert list(table) == ["Alpha", "Beta"]
    assert table.to_numpy().ravel() == pytest.approx([0.5, 0.25, 1.125, 2, 0.03, -4])


def test_metric_and_moment_columns_select_rows(tmp_path):
    rows = [
        f"{a},{p},{moment},{metric},{i}"
        for i, (a, p, moment, metric) in enumerate(
            (a, p, m, k) for a in "AB" for p in "PQ" for m in ("first", "last") for k in ("HV", "GD")
        )
    ]
    (path := tmp_path / "scores.csv").write_text("\n".join(["method,instance,moment,metric,value", *rows]))
    table, metric, _ = read_csv(path, "gd", "first")
    assert metric == "GD" and table.to_numpy().tolist() == [[1, 9], [5, 13]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no table"),
        (WIDE.replace("0.25", "").encode(), "line 2, column Beta: the value is missing"),
        (WIDE.replace("0.25", "n/a").encode(), "line 2, column Beta: 'n/a' is not a finite number"),
        (WIDE.replace("0.25", "0,25").encode(), "line 2 has 4 cells"),
        (WIDE.replace("Beta", "alpha").encode(), "twice"),
        (WIDE.replace("Beta", "Bêta").encode("cp1252"), "line 1: not UTF-8.*--encoding"),
        (WIDE.split("\n", 1)[1].encode(), "add a header"),
        (b"problem;A;B\nP;1,234;5\nQ;2;3", "'1,234' is ambiguous; pass --decimal"),
        (LONG.rsplit("Beta", 2)[0].encode(), "incomplete: Beta has no value for problem P3"),
        ((LONG + "Beta,P3,2,1\n").encode(), "line 14 repeats"),
        (b"PK\x03\x04", "not a text file"),
    ],
)
def test_a_bad_csv_names_its_cause(tmp_path, content, cause):
    (path := tmp_path / "scores.csv").write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        read_csv(path)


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
