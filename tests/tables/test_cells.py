"""CSV files as people save them, and files that cannot be read."""

import pytest

from ktdmoea.tables.reader import read_csv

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
    table = read_csv(path, "HV").table.sort_index(key=lambda labels: labels.str.upper())
    assert list(table) == ["Alpha", "Beta"]
    assert table.to_numpy().ravel() == pytest.approx([0.5, 0.25, 1.125, 2, 0.03, -4])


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
        read_csv(path, "HV")


@pytest.mark.parametrize("text", ["\\begin{tabular}{lr}\nOak & 1,2 \\\\\n\\end{tabular}", WIDE.replace(",", " ")])
def test_another_format_is_told_the_separators(text, rank):
    assert "commas, semicolons or tabs" in rank(text)[1]
