"""The `ktdmoea` command: its arguments. The work is in `commands/`, which is slow to import."""

import argparse
import io
import re
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from ktdmoea import __version__
from ktdmoea.checks import choose


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}; see {self.prog} --help")


def name(text: str) -> str:
    """In an ASCII locale, other letters arrive as raw bytes. They are taken as UTF-8."""
    return text.encode(errors="surrogateescape").decode(errors="replace")


def names(text: str) -> list[str]:
    """A list with commas between its items. A comma within an item has a backslash before it."""
    return [item.strip().replace(r"\,", ",") for item in re.split(r"(?<!\\),", name(text)) if item.strip()]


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
    add("--populations", type=Path, metavar="FILE.csv", help="write the first and last population of each stage")
    add("--plot", type=Path, metavar="FILE.png", help="draw the scores and the last population (png, pdf or svg)")

    add = command("study", "run a study, or continue it").add_argument
    add("study", help="a TOML file, or a built-in study from `ktdmoea list`")
    add("--out", type=Path, metavar="FOLDER", help="where the results go (default: NAME-results)")
    add("--runs", type=int, help="instead of the study's own number")
    add("--jobs", type=int, help="processes (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--redo-corrected", action="store_true", help="set aside and recompute runs from before a correction")
    add("--unchanged", action="append", default=[], type=name, metavar="NAME", help="do not check this code of yours")
    add("--encoding", help="of the file, if it is not UTF-8 or UTF-16")

    add = command("rank", "rank algorithms by Friedman and Nemenyi tests").add_argument
    add("sources", nargs="+", type=Path, metavar="SOURCE", help="results folders, or one table as CSV or .xlsx")
    add("--metric", type=name, help="the indicator to rank, such as HV (default), GD, MS or IGD")
    add("--moment", default="last", help="first or last (default) generation")
    add("--algorithms", type=names, metavar="A,B", help="rank only these, or these columns of a wide CSV")
    add("--problems", type=names, metavar="A,B", help="for folders: only these problems")
    add("--sequence", help="for folders: only this sequence")
    add("--tau", type=int, help="for folders: only this tau")
    add("--blocks", choices=["change", "run", "problem"], help="for folders: what a block is (default: change)")
    add("--unchanged", action="append", default=[], type=name, metavar="NAME", help="for folders: the same code in all")
    add("--better", choices=["higher", "lower"], help="which scores are better (default: by the metric's name)")
    add("--against", type=name, metavar="A", help="for folders: test the others against A in means.tex (default: best)")
    add("--alpha", type=float, default=0.05, help="significance level (default 0.05)")
    add("--tolerance", type=float, default=0.0, help="scores this close are tied (default: only rounding noise)")
    add("--algorithm-column", type=name, metavar="A", help="the CSV's column that names the algorithms")
    add("--metric-column", type=name, metavar="A", help="the CSV's column that names each row's indicator")
    add("--value-column", type=name, metavar="A", help="the CSV's column of scores")
    add("--step-column", type=name, metavar="A", help="a log's column of generations; each run's last row is ranked")
    add("--block-columns", type=names, metavar="A,B", help="the CSV's columns that form a block; others are averaged")
    add("--run-columns", type=names, metavar="A,B", help="the CSV's columns that number runs, which are averaged")
    add("--ignore-columns", type=names, metavar="A,B", help="leave out these columns of the CSV")
    add("--ignore-rows", type=names, metavar="A,B", help="leave out the CSV's rows with these labels")
    add("--keep-rows", type=names, metavar="A,B", help="rank these rows, although they look like summaries")
    add("--accept-incomplete", action="store_true", help="rank a CSV although runs are lost or cut short")
    add("--out", type=Path, metavar="FOLDER", help="write the diagram (PDF, PNG) and the tables (CSV, LaTeX)")
    add("--sheet", type=name, help="the workbook's sheet, if it has several")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the CSV's decimal mark, if it is ambiguous")
    add("--encoding", help="of the CSV, if it is not UTF-8 or UTF-16")

    add = command("verify", "re-run a random sample of stored runs, and compare").add_argument
    add("folder", nargs="?", type=Path, default=Path("results"), help="(default: results)")
    add("--sample", type=int, help="how many runs (default: as many as fit in 45 seconds)")
    add("--seed", type=int, help="of the sample (default: a new one each time)")
    add("--own", action="append", default=[], metavar="MODULE:NAME", help="your own algorithm or problem")

    command("list", "list the algorithms, problems, sequences and studies")
    return top


def main(argv: Sequence[str] | None = None, studies: Mapping[str, Any] | None = None, known: Sequence[Any] = ()) -> int:
    """Exit status: 0 on success, 1 if runs failed or did not verify, 2 for bad input, 130 after Ctrl-C.

    A caller may add named `studies`, and the problems and measures that are `known` to them.
    """
    argv = list(sys.argv[1:] if argv is None else argv) or ["--help"]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names that the locale cannot show
    try:
        if not argv[0].startswith("-"):
            argv[0] = choose("command", argv[0], ["run", "study", "rank", "verify", "list"])
        arguments = parser().parse_args(argv, argparse.Namespace(studies=studies or {}, known=known))
        try:
            return import_module(f"ktdmoea.commands.{arguments.command}").main(arguments) or 0
        except SystemExit as stop:
            raise RuntimeError(f"your code called sys.exit({stop.code!r})") from None
    except (ValueError, OSError, RuntimeError) as error:
        print("ktdmoea: error:", *"; ".join([str(error), *getattr(error, "__notes__", [])]).split(), file=sys.stderr)
        return 1 if isinstance(error, RuntimeError) else 2
    except KeyboardInterrupt:
        print("\nktdmoea: stopped; a study continues when you give the same command again", file=sys.stderr)
        return 130
