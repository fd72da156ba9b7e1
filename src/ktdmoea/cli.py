"""The `ktdmoea` command: its arguments. The work is in `commands.py`, which is slow to import."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from ktdmoea import __version__
from ktdmoea.checks import choose


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}; see {self.prog} --help")


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def parser() -> Parser:
    top = Parser(prog="ktdmoea", description="Multi-objective optimisation with a changing number of objectives.")
    top.add_argument("--version", action="version", version=f"ktdmoea {__version__}")
    commands = top.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> Parser:
        return commands.add_parser(name, help=purpose, description=purpose)

    add = command("run", "run one algorithm on one problem, and print its scores").add_argument
    add("algorithm", help="a name from `ktdmoea list`, or module:name for your own")
    add("problem", help="a name from `ktdmoea list`, or module:name for your own")
    add("--sequence", default="2-7-2", help="2-7-2 goes one by one (default); 2,3,5 goes as listed")
    add("--tau", type=int, default=25, help="generations per stage (default 25)")
    add("--seed", type=int, default=1, help="(default 1)")
    add("--pop-size", type=int, default=300, help="(default 300)")
    add("--warmup", type=int, default=1000, help="generations before the first change (default 1000)")
    add("--n-var", type=int, help="variables of F1-F4 and WFG1-9 (default 10)")
    add("--theta", type=int, help="KTDMOEA's solutions per base and direction (default 2)")
    add("--scores", type=Path, metavar="FILE.csv", help="write the scores")
    add(
        "--populations",
        type=Path,
        metavar="FILE.csv",
        help="write the first and last population of each stage",
    )
    add(
        "--plot",
        type=Path,
        metavar="FILE.png",
        help="draw the scores and the last population (png, pdf or svg)",
    )

    add = command("study", "run a study, or continue it").add_argument
    add("study", help="a TOML file, or one of the built-in studies: paper, beyond, tiny")
    add("--out", type=Path, metavar="FOLDER", help="where the results go (default: NAME-results)")
    add("--runs", type=int, help="instead of the study's own number")
    add("--jobs", type=int, help="processes (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--redo-corrected", action="store_true", help="set aside and recompute runs from before a correction")
    add("--encoding", help="of the file, if it is not UTF-8 or UTF-16")

    add = command("rank", "rank algorithms by Friedman and Nemenyi tests").add_argument
    add(
        "sources",
        nargs="+",
        type=Path,
        metavar="SOURCE",
        help="results folders, or one CSV file (long or wide)",
    )
    add("--metric", help="HV (default), GD, MS, or a column of the CSV")
    add("--moment", default="last", help="first or last (default) generation")
    add("--algorithms", type=names, metavar="A,B", help="rank only these")
    add("--problems", type=names, metavar="A,B", help="for folders: only these problems")
    add("--sequence", help="for folders: only this sequence")
    add("--tau", type=int, help="for folders: only this tau")
    add(
        "--blocks",
        choices=["change", "run", "problem"],
        help="for folders: a block per change (default), run or problem",
    )
    add(
        "--better",
        choices=["higher", "lower"],
        help="which scores are better (default: by the metric's name)",
    )
    add("--alpha", type=float, default=0.05, help="significance level (default 0.05)")
    add("--out", type=Path, metavar="FOLDER", help="write the diagram (PDF, PNG) and the tables (CSV, LaTeX)")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the CSV's decimal mark, if it is ambiguous")
    add("--encoding", help="of the CSV, if it is not UTF-8 or UTF-16")

    add = command("verify", "re-run a random sample of stored runs, and compare").add_argument
    add("folder", nargs="?", type=Path, default=Path("results"), help="(default: results)")
    add("--sample", type=int, help="how many runs (default: as many as fit in 45 seconds)")
    add("--seed", type=int, help="of the sample (default: a new one each time)")
    add("--own", action="append", default=[], metavar="MODULE:NAME", help="your own algorithm or problem")

    command("list", "list the algorithms, problems, sequences and studies")
    return top


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 on success, 1 if runs failed or did not verify, 2 for bad input, 130 after Ctrl-C."""
    argv = list(sys.argv[1:] if argv is None else argv) or ["--help"]
    try:
        if not argv[0].startswith("-"):
            argv[0] = choose("command", argv[0], ["run", "study", "rank", "verify", "list"])
        arguments = parser().parse_args(argv)
        from ktdmoea import commands

        return commands.COMMANDS[arguments.command](arguments) or 0
    except (ValueError, OSError, RuntimeError) as error:
        print("ktdmoea: error:", *str(error).split(), file=sys.stderr)
        return 1 if isinstance(error, RuntimeError) else 2
    except KeyboardInterrupt:
        print("\nktdmoea: stopped; a study continues when you give the same command again", file=sys.stderr)
        return 130
