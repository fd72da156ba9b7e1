"""What each `ktdmoea` command does."""

import dataclasses
import os
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import pandas as pd

import ktdmoea as kt
from ktdmoea.algorithms.table import ALGORITHMS
from ktdmoea.algorithms.table import ALIASES as ALGORITHM_ALIASES
from ktdmoea.checks import choose, fold
from ktdmoea.files.study import own_or_name, read_study
from ktdmoea.problems.table import ALIASES, PROBLEMS
from ktdmoea.report import tables
from ktdmoea.sequences import SCHEDULES, label, parse_sequence
from ktdmoea.study import named
from ktdmoea.study.single import Result


def run(given: Namespace) -> None:
    algorithm = kt.get_algorithm(
        own_or_name(given.algorithm, Path()), **{"theta": given.theta} if given.theta is not None else {}
    )
    problem = kt.get_problem(own_or_name(given.problem, Path()), given.n_var)
    outputs = [path for path in (given.scores, given.populations, given.plot) if path]
    for path in outputs:
        if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK) or outputs.count(path) > 1:
            raise ValueError(f"cannot write {path}; name a file of its own in a folder that exists and is writable")
    if given.plot and given.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"--plot must end in .png, .pdf or .svg, unlike {given.plot}")
    result = kt.run(algorithm, problem, given.sequence, given.tau, given.seed, given.pop_size, given.warmup)
    print(result.scores.to_string(index=False, float_format="{:.4g}".format))
    if given.scores:
        tables.write_csv(result.scores, given.scores, digits=None)
    if given.populations:
        tables.write_csv(_populations(result), given.populations, digits=None)
    if given.plot:
        from ktdmoea.report import diagrams, style

        style.save(
            diagrams.run_figure(result.scores, result.stages[-1].last.F, algorithm.name, problem.name),
            given.plot,
        )


def study(given: Namespace) -> None:
    path, runs = Path(given.study), {} if given.runs is None else {"runs": given.runs}
    if path.suffix or path.is_file():
        studies = {".": [dataclasses.replace(read_study(path, given.encoding), **runs)]}
    else:
        studies = named.named_study(given.study, **runs)
    out = given.out or Path(f"{path.stem}-results")
    for part, grids in studies.items():
        scores = kt.run_study(
            grids, out / part, jobs=given.jobs, scheduler=given.scheduler, redo_corrected=given.redo_corrected
        )
        print(f"{scores.groupby(['algorithm', 'problem', 'sequence', 'tau', 'run']).ngroups} runs are in {out / part}")


def rank(given: Namespace) -> None:
    from ktdmoea.files import scores as reader
    from ktdmoea.report import statistics

    for source in given.sources:
        if not source.exists():
            raise ValueError(f"{source} does not exist; name a results folder or a CSV file")
    if all(source.is_dir() for source in given.sources):
        scores, notes = reader.shared_runs(given.sources, given.algorithms, _filters(given))
        metric = choose("metric", given.metric or "HV", [m for m in statistics.HIGHER_IS_BETTER if m in scores])
        by = {"run": statistics.PER_RUN, "problem": statistics.PER_PROBLEM}.get(given.blocks, statistics.PER_CHANGE)
        table = statistics.blocks(scores, metric, given.moment, by)
        notes.append(f"{given.moment} generation; a block is the mean for one {', '.join(by)}")
    elif len(given.sources) > 1 or given.blocks or _filters(given):
        raise ValueError(
            "give one CSV file, or results folders; --problems, --sequence, --tau and --blocks are for folders"
        )
    else:
        options = {"encoding": given.encoding, "decimal": given.decimal}
        table, column, notes = reader.read_csv(given.sources[0], given.metric, given.moment, **options)
        table = table[list({choose("algorithm", a, table, ALGORITHM_ALIASES): 0 for a in given.algorithms or table})]
        metric = column or "score"
    if not given.better and fold(metric) not in reader.HIGHER | reader.LOWER:
        notes.append("taking higher scores as better; pass --better lower if they are not")
    higher = given.better == "higher" if given.better else fold(metric) not in reader.LOWER
    ranking = statistics.friedman(table, higher, given.alpha)
    print(*(f"note: {note}" for note in notes), f"{metric}: {ranking}", sep="\n")
    if given.out:
        from ktdmoea.report import diagrams, style

        given.out.mkdir(parents=True, exist_ok=True)
        figure, summary = diagrams.rank_figure({metric: ranking}), ranking.summary().reset_index()
        for suffix in ("pdf", "png"):
            style.save(figure, given.out / f"ranks.{suffix}")
        tables.write_csv(summary, given.out / "ranks.csv")
        tables.write_csv(
            ranking.nemenyi().rename_axis("p").reset_index(allow_duplicates=True), given.out / "nemenyi.csv"
        )
        shown = summary.map(lambda v: v if isinstance(v, str) else "" if pd.isna(v) else f"{v:.3g}")
        tables.write_latex(shown, given.out / "ranks.tex", f"{metric}: " + "; ".join(str(ranking).splitlines()[:2]))
        print(f"wrote ranks.pdf, ranks.png, ranks.csv, ranks.tex and nemenyi.csv to {given.out}")


def verify(given: Namespace) -> int:
    own = [own_or_name(name, Path()) for name in given.own]
    report = kt.verify(given.folder, sample=given.sample, seed=given.seed, own=own)
    print(report)
    return 0 if report.ok else 1


def list_names(given: Namespace) -> None:
    print("algorithms (optimiser + response):")
    for name, row in ALGORITHMS.items():
        response = getattr(row.response, "__name__", type(row.response).__name__).lower()
        print(f"  {name:18} {row.optimiser} + {response}")
    print("problems:", *PROBLEMS)
    print("  F2-rot30 is F2 rotated by 30 degrees; Minus-DTLZ2-M6 has a pool of 6 objectives, not 10")
    print("sequences:", *named.ONE_BY_ONE, *named.JUMPS, *SCHEDULES, "or your own, such as 2,4,3")
    print("studies:", *named.NAMED)


def _filters(given: Namespace) -> dict[str, list[object]]:
    problems = [ALIASES.get(name.upper(), name) for name in given.problems or []]
    sequences = [label(parse_sequence(given.sequence))] if given.sequence else []
    filters: dict[str, list] = {
        "problem": problems,
        "sequence": sequences,
        "tau": [given.tau] * (given.tau is not None),
    }
    return {column: values for column, values in filters.items() if values}


def _populations(result: Result) -> pd.DataFrame:
    parts = []
    for change, stage in enumerate(result.stages, 1):
        for moment, (X, F) in (("first", stage.first), ("last", stage.last)):
            columns = {f"{letter}{j + 1}": v for letter, A in (("x", X), ("f", F)) for j, v in enumerate(A.T)}
            parts.append(pd.DataFrame({"change": change, "moment": moment} | columns))
    return pd.concat(parts)


COMMANDS: dict[str, Callable[[Namespace], int | None]] = {
    "run": run,
    "study": study,
    "rank": rank,
    "verify": verify,
    "list": list_names,
}
