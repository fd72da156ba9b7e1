"""`ktdmoea rank`."""

import dataclasses
from argparse import Namespace

import pandas as pd

from ktdmoea.checks import choose
from ktdmoea.names import PROBLEM_ALIASES
from ktdmoea.ranking import statistics, tables
from ktdmoea.ranking.directions import direction
from ktdmoea.ranking.options import Options
from ktdmoea.ranking.reader import Blocks, read_csv
from ktdmoea.sequences import label, parse_sequence


def main(given: Namespace) -> None:
    for source in given.sources:
        if not source.exists():
            raise ValueError(f"{source} does not exist; name a results folder or a table")
    options = {option.name: value for option in dataclasses.fields(Options) if (value := getattr(given, option.name))}
    folders, scores = all(source.is_dir() for source in given.sources), None
    if given.against and not (folders and given.out):
        raise ValueError("--against is for the table of means, which needs results folders and --out")
    if folders:
        if for_files := [name for name in options if name.endswith(("column", "columns", "rows"))]:
            raise ValueError(
                f"--{for_files[0].replace('_', '-')} is for a CSV file; folders take --blocks and --problems"
            )
        scores, (table, metric, notes) = _from_folders(given)
    elif len(given.sources) > 1:
        raise ValueError("give one CSV or .xlsx file, or results folders")
    elif given.blocks or _filters(given):
        raise ValueError(
            "--problems, --sequence, --tau and --blocks are for folders; "
            "a CSV file takes --block-columns and --ignore-rows"
        )
    else:
        table, metric, notes = read_csv(
            given.sources[0], given.metric, given.moment, encoding=given.encoding, sheet=given.sheet, **options
        )
    higher, reason, doubt = direction(metric, given.better)
    ranking = statistics.friedman(table, higher, given.alpha, given.tolerance)
    warnings = [note for note in notes if note.startswith("warning: ")] + ([f"warning: {doubt}"] if doubt else [])
    notes = [note for note in notes if note not in warnings] + [
        f"{'higher' if higher else 'lower'} is better, {reason}"
    ]
    if given.tolerance:
        notes.append(f"scores within {given.tolerance:g} of each other are tied")
    print(*(f"note: {note}" for note in notes), f"{metric or 'score'}: {ranking}", *warnings, sep="\n")
    if given.out:
        _write(ranking, metric or "score", scores, given)


def _from_folders(given: Namespace) -> tuple[pd.DataFrame, Blocks]:
    from ktdmoea.study.selection import shared_runs

    scores, notes = shared_runs(given.sources, given.algorithms, _filters(given))
    metric = choose("metric", given.metric or "HV", [m for m in statistics.HIGHER_IS_BETTER if m in scores])
    by = {"run": statistics.PER_RUN, "problem": statistics.PER_PROBLEM}.get(given.blocks, statistics.PER_CHANGE)
    notes.append(f"{given.moment} generation; a block is the mean for one {', '.join(by)}")
    return scores, Blocks(statistics.blocks(scores, metric, given.moment, by), metric, notes)


def _write(ranking: statistics.Ranking, metric: str, scores: pd.DataFrame | None, given: Namespace) -> None:
    from ktdmoea import style
    from ktdmoea.ranking.diagram import rank_figure
    from ktdmoea.ranking.score_table import score_table

    (out := given.out).mkdir(parents=True, exist_ok=True)
    if scores is not None:
        test = {name: getattr(given, name) for name in ("alpha", "tolerance", "better")}
        means = score_table(scores, metric, given.moment, against=given.against or ranking.mean_ranks.index[0], **test)
        means.to_latex(out / "means.tex")
        means.to_csv(out / "means.csv")
        print(f"wrote means.tex and means.csv to {out}: {means.caption}")
    figure, summary = rank_figure({metric: ranking}), ranking.summary().reset_index()
    style.save(figure, out / "ranks.pdf", out / "ranks.png")
    tables.write_csv(summary, out / "ranks.csv")
    tables.write_csv(ranking.nemenyi().rename_axis("p").reset_index(allow_duplicates=True), out / "nemenyi.csv")
    shown = summary.map(lambda v: v if isinstance(v, str) else "" if pd.isna(v) else f"{v:.3g}")
    tables.write_latex(shown, out / "ranks.tex", f"{metric}: " + "; ".join(str(ranking).splitlines()[:2]))
    print(f"wrote ranks.pdf, ranks.png, ranks.csv, ranks.tex and nemenyi.csv to {out}")


def _filters(given: Namespace) -> dict[str, list[object]]:
    problems = [PROBLEM_ALIASES.get(name.upper(), name) for name in given.problems or []]
    sequences = [label(parse_sequence(given.sequence))] if given.sequence else []
    filters: dict[str, list] = {
        "problem": problems,
        "sequence": sequences,
        "tau": [] if given.tau is None else [given.tau],
    }
    return {column: values for column, values in filters.items() if values}
