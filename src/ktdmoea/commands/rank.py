"""`ktdmoea rank`."""

import dataclasses
from argparse import Namespace
from pathlib import Path
from typing import Any

import pandas as pd

from ktdmoea.checks import choose
from ktdmoea.names import PROBLEM_ALIASES
from ktdmoea.ranking import export, statistics
from ktdmoea.ranking.budgets import unequal_budgets
from ktdmoea.ranking.directions import direction
from ktdmoea.sequences import label, parse_sequence
from ktdmoea.tables.notes import Doubt, Note
from ktdmoea.tables.options import Options
from ktdmoea.tables.reader import Blocks, read_csv


def main(given: Namespace) -> None:
    for source in given.sources:
        if not source.exists():
            raise ValueError(f"{source} does not exist; name a results folder or a table")
    options = {option.name: value for option in dataclasses.fields(Options) if (value := getattr(given, option.name))}
    folders = all(source.is_dir() for source in given.sources)
    if given.against and not (folders and given.out):
        raise ValueError("--against is for the table of means: a CSV or .xlsx file gets none, and folders need --out")
    scores = None
    if folders:
        _check_for_folders(options)
        scores, (table, metric, notes) = _from_folders(given)
    else:
        _check_for_a_file(given)
        table, metric, notes = read_csv(
            given.sources[0], given.metric, given.moment, encoding=given.encoding, sheet=given.sheet, **options
        )
    higher, reason, doubt = direction(metric, given.better)
    ranking = statistics.friedman(table, higher, given.alpha, given.tolerance)
    if scores is not None:
        ranking = dataclasses.replace(ranking, budgets=unequal_budgets(scores))
    notes.append(Note(f"{'higher' if higher else 'lower'} is better, {reason}"))
    if doubt:
        notes.append(Doubt(doubt))
    if given.tolerance:
        notes.append(Note(f"scores within {given.tolerance:g} of each other are tied"))
    facts = [note for note in notes if not isinstance(note, Doubt)]
    doubts = [note for note in notes if isinstance(note, Doubt)]
    print(*facts, f"{metric or 'score'}: {ranking}", *doubts, sep="\n")
    if given.out:
        given.out.mkdir(parents=True, exist_ok=True)
        if scores is not None:
            _write_means(scores, metric, given)
        _write_ranks(ranking, metric or "score", given.out)


def _check_for_folders(options: dict[str, Any]) -> None:
    for name in options:
        if name.endswith(("column", "columns", "rows")):
            raise ValueError(f"{Options().named(name)} is for a CSV file; folders take --blocks and --problems")


def _check_for_a_file(given: Namespace) -> None:
    if len(given.sources) > 1:
        raise ValueError("give one CSV or .xlsx file, or results folders")
    for name in ("problems", "sequence", "tau", "blocks"):
        if getattr(given, name) is not None:
            raise ValueError(f"--{name} is for folders; a CSV file takes --block-columns and --ignore-rows")


def _from_folders(given: Namespace) -> tuple[pd.DataFrame, Blocks]:
    from ktdmoea.commands.folders import shared_runs

    filters: dict[str, list] = {
        "problem": [PROBLEM_ALIASES.get(name.upper(), name) for name in given.problems or []],
        "sequence": [label(parse_sequence(given.sequence))] if given.sequence else [],
        "tau": [] if given.tau is None else [given.tau],
    }
    scores, notes = shared_runs(given.sources, given.algorithms, filters)
    metric = choose("metric", given.metric or "HV", [m for m in statistics.HIGHER_IS_BETTER if m in scores])
    by = {"run": statistics.PER_RUN, "problem": statistics.PER_PROBLEM}.get(given.blocks, statistics.PER_CHANGE)
    notes.append(Note(f"{given.moment} generation; a block is the mean for one {', '.join(by)}"))
    return scores, Blocks(statistics.blocks(scores, metric, given.moment, by), metric, notes)


def _write_means(scores: pd.DataFrame, metric: str | None, given: Namespace) -> None:
    from ktdmoea.ranking.score_table import score_table

    test = {name: getattr(given, name) for name in ("against", "alpha", "tolerance", "better")}
    means = score_table(scores, metric, given.moment, **test)
    means.to_latex(given.out / "means.tex")
    means.to_latex(given.out / "means-fragment.tex", fragment=True)
    means.to_csv(given.out / "means.csv")
    print(f"wrote means.tex, means-fragment.tex and means.csv to {given.out}: {means.caption}")


def _write_ranks(ranking: statistics.Ranking, metric: str, out: Path) -> None:
    from ktdmoea import style
    from ktdmoea.ranking.diagram import rank_figure

    style.save(rank_figure({metric: ranking}), out / "ranks.pdf", out / "ranks.png")
    summary = ranking.summary().reset_index()
    export.write_csv(summary, out / "ranks.csv")
    export.write_csv(ranking.nemenyi().rename_axis("p").reset_index(allow_duplicates=True), out / "nemenyi.csv")
    shown = summary.map(_as_text)
    caption = f"{metric}: " + "; ".join(str(ranking).splitlines()[:2])
    if ranking.budgets:
        caption += f". {ranking.budgets}"
    export.write_latex(shown, out / "ranks.tex", caption)
    export.write_fragment(shown, out / "ranks-fragment.tex", caption)
    print(f"wrote ranks.pdf, ranks.png, ranks.csv, ranks.tex, ranks-fragment.tex and nemenyi.csv to {out}")


def _as_text(cell: str | float) -> str:
    if isinstance(cell, str):
        return cell
    return "" if pd.isna(cell) else f"{cell:.3g}"
