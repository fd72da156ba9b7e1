"""`ktdmoea rank` on tables in the shapes that researchers bring."""

import os
import re
import shlex
import subprocess
import sys
from itertools import product

import pytest

from ktdmoea.cli import main
from ktdmoea.ranking.directions import direction
from ktdmoea.ranking.reader import read_csv

NAMES = ("Ant", "Bee", "Cod")
WIDE = "Problem,Ant,Bee,Cod\nP1,0.9,0.8,0.7\nP2,0.6,0.5,0.4\nP3,0.8,0.7,0.6\nP4,0.5,0.4,0.3\n"


def long(header, runs=(1, 2, 3), indicator=""):
    cells = product(enumerate(NAMES), range(1, 5), runs)
    rows = (f"{a},P{p},{indicator}{r},{0.1 * p - 0.01 * i + 1e-4 * r:.5f}" for (i, a), p, r in cells)
    return "\n".join([header, *rows]) + "\n"


def with_column(name, values, at=1):
    rows = [line.split(",") for line in WIDE.splitlines()]
    return "\n".join(",".join([*row[:at], str(v), *row[at:]]) for row, v in zip(rows, [name, *values], strict=True))


@pytest.fixture
def rank(tmp_path, capsys):
    def call(text, options=""):
        (path := tmp_path / "scores.csv").write_text(text, "utf-8")
        status = main(["rank", str(path), *shlex.split(options)])
        return status, "".join(capsys.readouterr())

    return call


JMETAL = "Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue"
SPREADS = re.sub(r"(0\.\d)", r"\g<1>000e+0 (3.00e-3) +", WIDE)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        *((long(f"algorithm,problem,{run},HV"), "") for run in ("run", "ExecutionId", "iteration", "Seed no.", "fold")),
        (long(JMETAL, indicator="HV,") + long("", indicator="EP,")[1:], "--metric HV"),
        (long("algorithm,problem,QI,run,x", indicator="HV,") + long("", indicator="EP,")[1:], "--metric hv"),
        (re.sub(r",([12]),", r",\1,ok,", long("algorithm,problem,run,remark,HV")).replace(",3,", ",3,slow,"), ""),
        (with_column("M", ["3.0E+00"] * 4), ""),
        (long("MOEA,problem,run,HV"), "--algorithm-column moea"),
        (long("algorithm,problem,go,HV"), "--block-columns problem"),
        (with_column("D", [8, 9, 10, 11]), "--metric HV"),
        (with_column("size", [8, 9, 10, 11]), "--metric HV"),
        (with_column("cities", [8, 9, 10, 11]), "--algorithms ant,bee,cod"),
        (SPREADS + "+/-/=,2/0/1,1/1/2,\n", ""),
        (re.sub(r"(0\.\d)", r"\1(0.5)", WIDE), ""),
        (re.sub(r"(0\.\d)", r"\1 ± 0.1†", WIDE), ""),
        (WIDE + "Average rank,1,2,3\nWins,4,0,0\nNo. of losses,0,4,8\n", ""),
        (long("algorithm,problem,run,HV") + "".join(f"{a},Average,1,0.5\n" for a in NAMES), ""),
        ("method,P1,P2,P3,P4,Mean\nAnt,9,6,8,5,7\nBee,8,5,7,4,6\nCod,7,4,6,3,5\n", ""),
        (WIDE.replace("P4", "Sum Squares").replace("P3", "wine"), ""),
    ],
)
def test_four_problems_and_three_algorithms_are_found(rank, text, options):
    status, said = rank(text, options)
    assert status == 0 and ": 4 blocks" in said and "p = 0.018" in said, said  # chi-square 8 on 2 degrees of freedom
    assert "algorithms: Ant, Bee, Cod (" in said and "a block is" in said and re.search(r"Ant +1 +best", said)


@pytest.mark.parametrize(
    ("text", "doubt", "blocks"),
    [
        (long("algorithm,problem,go,HV"), "go counts from 1 to 3", [4, 12]),
        (with_column("cities", [50, 70, 100, 200]), "cities holds whole numbers", [4, 4, 4, 4]),
        (with_column("mass", [50.5, 70.1, 100.2, 200.3], 4), "mass is over ten times larger", [4, 4, 4, 4]),
        (with_column("Ant_std", [0.1, 0.1, 0.2, 0.1], 2), "Ant_std is named like a statistic", [4, 4, 4, 4]),
        (with_column("Average", [0.8, 0.5, 0.7, 0.4], 4), "Average equals the mean", [4, 4, 4, 4]),
        (WIDE + "Mittel,0.7,0.6,0.5\n", "Mittel equals the mean", [4, 5]),
        (WIDE + "Rang,1.25,1.75,3\n", "Rang looks like mean ranks", [4, 5]),
        (WIDE + "Siege,4,0,0\n", "Siege looks like counts", [4, 5]),
    ],
)
def test_a_doubt_stops_it_and_every_option_that_it_names_works(rank, text, doubt, blocks):
    status, said = rank(text)
    assert status == 2 and doubt in said, said
    outputs = [rank(text, option) for option in re.findall(r"--[a-z-]+ [\w,]+", said)]
    assert [int(re.search(r"(\d+) blocks", out)[1]) if not status else out for status, out in outputs] == blocks


def test_an_algorithm_that_is_far_worse_is_ranked_with_a_warning(rank):
    status, said = rank(with_column("Random", [50.5, 70.1, 100.2, 200.3], 4), "--metric IGD")
    assert status == 0 and re.search(r"Random +4", said) and "warning: Random is over ten times larger" in said


def test_whole_scores_and_an_algorithm_called_d_or_median(rank):
    assert "algorithms: A, B, C, D (" in rank("task,A,B,C,D\nP,5,6,7,8\nQ,4,7,9,9\nR,7,8,8,9\n")[1]
    assert "algorithms: Ant, Bee, Median (" in rank(long("algorithm,problem,run,HV").replace("Cod", "Median"))[1]


def test_a_plus_is_part_of_a_name(rank, tmp_path):
    text = "algorithm,problem,IGD,IGD+\nAnt,P1,0.1,0.09\nBee,P1,0.2,0.05\nAnt,P2,0.3,0.28\nBee,P2,0.4,0.21\n"
    for metric, winner in (("igd", "Ant"), ("igd+", "Bee"), ("IGDplus", "Bee")):
        assert re.search(rf"{winner} +1 +best", rank(text, f"--metric {metric}")[1])
    rank("problem,Ant,Ant+,Bee\nP1,0.1,0.9,0.5\nP2,0.2,0.8,0.5\n")
    assert list(read_csv(tmp_path / "scores.csv", algorithms=["ant", "bee"]).table) == ["Ant", "Bee"]
    assert "could be A-B or A_B" in rank("problem,A-B,A_B,C\nP,1.5,2.5,3.5\n", "--algorithms ab,c")[1]


@pytest.mark.parametrize("name", ["EP", "IGDp", "IGD+", "GD+", "Spacing", "HV difference", "DeltaP"])
def test_indicators_that_are_better_when_lower(name):
    assert direction(name)[::2] == (False, None)


@pytest.mark.parametrize("name", ["err", "mean_err", "loss", "train_loss", "MIGD_total", "HV error", "mean_igd", "ERT"])
def test_a_column_of_errors_is_better_when_lower(rank, name):
    said = rank(long(f"algorithm,problem,run,{name}"))[1]
    assert re.search(r"Cod +1 +best", said) and ("pass --better higher" in said) == (name not in ("loss", "ERT"))


@pytest.mark.parametrize("name", ["error_reduction", "survival_time", "IGD_gain", "best_f1", "f1", "mean_ms", "ms"])
def test_a_name_that_merely_holds_a_known_word_gets_a_warning(name):
    assert direction(name).warning


def test_an_unknown_or_disputed_direction_gets_a_warning_beside_the_result(rank):
    for metric, warning in (("NHV", "tools disagree"), ("Spread", "tools disagree"), ("Quux", "not known")):
        *_, last = rank(WIDE, f"--metric {metric}")[1].splitlines()
        assert last.startswith("warning:") and warning in last and "--better lower" in last
    assert "warning" not in rank(WIDE, "--metric NHV --better lower")[1]


def test_rounding_noise_ties_and_a_tolerance_ties_more(rank):
    rows = (f"Ant,P{p},1,0.1\nAnt,P{p},2,0.2\nBee,P{p},1,0.15\nBee,P{p},2,0.15\n" for p in range(6))
    assert "p = 1," in rank("algorithm,problem,run,HV\n" + "".join(rows))[1]
    assert "p = 1," in rank(WIDE, "--tolerance 0.2")[1] and "at least 0" in rank(WIDE, "--tolerance -1")[1]


def test_abbreviations_keep_their_meaning(rank):
    assert rank(WIDE, "--algorithm Ant,Bee --met GD")[0] == 0


def test_an_ascii_locale_and_no_numba(tmp_path):
    (path := tmp_path / "scores.csv").write_text(WIDE.replace("Ant", "θ-DEA"), "utf-8")
    code = "import sys, ktdmoea.cli as c; sys.exit(c.main() or 'numba' in sys.modules)"
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-c", code, "rank", path, "--algorithms", "θ-DEA,Bee", "--out", tmp_path]
    assert rb"\u03b8-DEA" in subprocess.check_output(command, env=ascii_only)
    assert "θ-DEA" in (tmp_path / "ranks.csv").read_text("utf-8")
