"""Tables in the shapes that researchers bring, read by `ktdmoea rank`."""

import re

import pytest

from ktdmoea.tables.reader import read_csv
from tests.helpers.tables import NAMES, WIDE, long, with_column

JMETAL = "Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue"
SPREADS = re.sub(r"(0\.\d)", r"\g<1>000e+0 (3.00e-3) +", WIDE)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        *((long(f"algorithm,problem,{run},HV"), "") for run in ("run", "ExecutionId", "Seed no.", "fold")),
        (long(JMETAL, indicator="HV,") + long("", indicator="EP,")[1:], "--metric HV"),
        (long("algorithm,problem,QI,run,x", indicator="HV,") + long("", indicator="EP,")[1:], "--metric hv"),
        (re.sub(r",([12]),", r",\1,,", long("algorithm,problem,run,remark,HV")).replace(",3,", ",3,slow,"), ""),
        (with_column("M", ["3.0E+00"] * 4), ""),
        (long("MOEA,problem,run,HV"), "--algorithm-column moea"),
        (long("algorithm,problem,go,HV"), "--run-columns go"),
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
    status, said = rank(text, options, "HV.csv")
    assert status == 0 and ": 4 blocks" in said and "p = 0.018" in said, said  # chi-square 8 on 2 degrees of freedom
    assert "algorithms: Ant, Bee, Cod (" in said and "a block is" in said and re.search(r"Ant +1 +best", said)


def test_whole_scores_and_an_algorithm_called_d_or_median(rank):
    assert "algorithms: A, B, C, D (" in rank("task,A,B,C,D\nP,5,6,7,8\nQ,4,7,9,9\nR,7,8,8,9\n", "--metric HV")[1]
    assert "algorithms: Ant, Bee, Median (" in rank(long("algorithm,problem,run,HV").replace("Cod", "Median"))[1]


def test_a_plus_is_part_of_a_name(rank, tmp_path):
    text = "algorithm,problem,IGD,IGD+\nAnt,P1,0.1,0.09\nBee,P1,0.2,0.05\nAnt,P2,0.3,0.28\nBee,P2,0.4,0.21\n"
    for metric, winner in (("igd", "Ant"), ("igd+", "Bee"), ("IGDplus", "Bee")):
        assert re.search(rf"{winner} +1 +best", rank(text, f"--metric {metric}")[1])
    rank("problem,Ant,Ant+,Bee\nP1,0.1,0.9,0.5\nP2,0.2,0.8,0.5\n")
    assert list(read_csv(tmp_path / "scores.csv", "HV", algorithms=["ant", "bee"]).table) == ["Ant", "Bee"]
    assert "could be A-B or A_B" in rank("problem,A-B,A_B,C\nP,1.5,2.5,3.5\n", "--algorithms ab,c")[1]


def test_rounding_noise_ties_and_a_tolerance_ties_more(rank):
    rows = (f"Ant,P{p},1,0.1\nAnt,P{p},2,0.2\nBee,P{p},1,0.15\nBee,P{p},2,0.15\n" for p in range(6))
    assert "p = 1," in rank("algorithm,problem,run,HV\n" + "".join(rows))[1]
    assert "p = 1," in rank(WIDE, "--metric HV --tolerance 0.2")[1]
    assert "at least 0" in rank(WIDE, "--metric HV --tolerance -1")[1]
