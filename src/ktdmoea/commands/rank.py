"""`ktdmoea rank`."""

import dataclasses
from argparse import Namespace
from pathlib import Path

import pandas as pd

from ktdmoea.names import PROBLEM_ALIASES
from ktdmoea.output import require_own_files
from ktdmoea.ranking import export, statistics
from ktdmoea.ranking.directions import is_higher_better
from ktdmoea.ranking.scores import metric_in, rank_study
from ktdmoea.sequences import label, parse_sequence
from ktdmoea.tables.options import Options
from ktdmoea.tables.reader import read_csv

# No document has the name of the diagram, which its PDF would replace.
RANKS = ["ranks.pdf", "ranks.png", "ranks.csv", "ranks-table.tex", "ranks-fragment.tex", "nemenyi.csv"]
MEANS = ["means.tex", "means-fragment.tex", "means.csv"]


def main(given: Namespace) -> None:
    for source in given.sources:
        if not source.exists():
            raise ValueError(f"{source} does not exist; name a results folder or a table")
    options = {option.name: value for option in dataclasses.fields(Options) if (value := getattr(given, option.name))}
    folders = all(source.is_dir() for source in given.sources)
    if given.against and not (folders and given.out):
        raise ValueError("--against is for the table of means: a CSV or .xlsx file gets none, and folders need --out")
    if given.out:
        outputs = RANKS + MEANS if folders else RANKS
        require_own_files([given.out / name for name in outputs], given.sources)
    if folders:
        if for_files := [name for name in options if name.endswith(("column", "columns", "rows", "incomplete"))]:
            raise ValueError(f"{Options().named(for_files[0])} is for a CSV file; folders take --blocks and --problems")
        scores, ranking, notes = _from_folders(given)
    else:
        _check_for_a_file(given)
        table, metric, higher, notes = read_csv(
            given.sources[0], given.metric, given.moment, encoding=given.encoding, sheet=given.sheet, **options
        )
        ranking = statistics.friedman(table, higher, given.alpha, given.tolerance)
        ranking = dataclasses.replace(ranking, metric=metric or "score")
    if given.tolerance:
        notes.append(f"scores within {given.tolerance:g} of each other are tied")
    print(*(f"note: {note}" for note in notes), f"{ranking.metric}: {ranking}", sep="\n")
    if given.out:
        given.out.mkdir(parents=True, exist_ok=True)
        if folders:
            _write_means(scores, ranking.metric, given)
        _write_ranks(ranking, given.out)


def _check_for_a_file(given: Namespace) -> None:
    if len(given.sources) > 1:
        raise ValueError("give one CSV or .xlsx file, or results folders")
    for name in ("problems", "sequence", "tau", "blocks", "unchanged"):
        if getattr(given, name) not in (None, []):
            raise ValueError(f"--{name} is for folders; a CSV file takes --block-columns and --ignore-rows")


def _from_folders(given: Namespace) -> tuple[pd.DataFrame, statistics.Ranking, list[str]]:
    from ktdmoea.commands.folders import shared_runs

    filters: dict[str, list] = {
        "problem": [PROBLEM_ALIASES.get(name.upper(), name) for name in given.problems or []],
        "sequence": [label(parse_sequence(given.sequence))] if given.sequence else [],
        "tau": [] if given.tau is None else [given.tau],
    }
    scores, notes = shared_runs(given.sources, given.algorithms, filters, given.unchanged)
    metric = metric_in(scores, given.metric)
    is_higher_better(metric, given.better, "--better higher or --better lower")  # to word the advice for the command
    by = {"run": statistics.PER_RUN, "problem": ["problem"]}.get(given.blocks, statistics.PER_CHANGE)
    notes.append(f"{given.moment} generation; a block is the mean for one {', '.join(by)}")
    return scores, rank_study(scores, metric, given.moment, by, given.alpha, given.tolerance, given.better), notes


def _write_means(scores: pd.DataFrame, metric: str, given: Namespace) -> None:
    from ktdmoea.ranking.score_table import score_table

    test = {name: getattr(given, name) for name in ("against", "alpha", "tolerance", "better")}
    means = score_table(scores, metric, given.moment, **test)
    document, fragment, numbers = (given.out / name for name in MEANS)
    means.to_latex(document)
    means.to_latex(fragment, fragment=True)
    means.to_csv(numbers)
    print(f"wrote {', '.join(MEANS)} to {given.out}: {means.caption}")


def _write_ranks(ranking: statistics.Ranking, out: Path) -> None:
    from ktdmoea import style
    from ktdmoea.ranking.diagram import rank_figure

    pdf, png, numbers, document, fragment, pairs = (out / name for name in RANKS)
    style.save(rank_figure({ranking.metric: ranking}), pdf, png)
    summary = ranking.summary().reset_index()
    export.write_csv(summary, numbers)
    export.write_csv(ranking.nemenyi().rename_axis("p").reset_index(allow_duplicates=True), pairs)
    shown = summary.map(lambda cell: cell if isinstance(cell, str) else f"{cell:.3g}", na_action="ignore").fillna("")
    caption = f"{ranking.metric}: " + "; ".join(str(ranking).splitlines()[:2])
    if ranking.budgets:
        caption += f". {ranking.budgets}"
    export.write_latex(shown, document, caption)
    export.write_fragment(shown, fragment, caption)
    print(f"wrote {', '.join(RANKS)} to {out}")
