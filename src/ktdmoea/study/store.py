"""A results folder: one Parquet file of scores per algorithm. docs/studies.md describes the format."""

import hashlib
import json
import os
import re
import uuid
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ktdmoea.checks import choose
from ktdmoea.names import ALGORITHM_ALIASES, PROBLEM_ALIASES
from ktdmoea.study.agreement import StoreError, agree, require_evidence
from ktdmoea.study.labels import labelled

# 2 allows further columns, and 3 describes users' code by what it does. A file gets the lowest that it can have.
FORMAT_VERSION = 3
KEY = ["algorithm", "problem", "sequence", "tau", "run"]
ROW = [*KEY, "change", "moment"]
SCHEMA = pa.schema(
    [(name, pa.string()) for name in KEY[:3]]
    + [(name, pa.int64()) for name in ("tau", "run", "change", "n_obj")]
    + [("moment", pa.string()), *((name, pa.float64()) for name in ("HV", "GD", "MS"))]
    + [("evaluations", pa.int64())]
)


class Batch(NamedTuple):
    """The content of one file: scores of one algorithm, and what gave them."""

    scores: pd.DataFrame
    settings: dict[str, Any]
    provenance: list[dict[str, str]]
    seconds: float  # of processor time


def load_results(
    folder: str | os.PathLike[str] = "results",
    *more: str | os.PathLike[str],
    algorithms: Iterable[str] | None = None,
    problems: Iterable[str] | None = None,
    unchanged: Iterable[str] = (),
) -> pd.DataFrame:
    """The scores in a results `folder`, or in `more` too: a row per run, change and moment. Subfolders are not read.

    Folders must agree on their settings, so that what is loaded together can be compared. If `algorithms`
    or `problems` are named, only those are loaded, and only they must agree. `unchanged` names those that you know
    to be the same in all folders, where the files cannot show it.
    """
    files = {path: batch for source in (folder, *more) for path, batch in read_results(Path(source)).items()}
    return select(files, algorithms, problems, unchanged)


def select(
    files: dict[Path, Batch],
    algorithms: Iterable[str] | None,
    problems: Iterable[str] | None,
    unchanged: Iterable[str] = (),
) -> pd.DataFrame:
    """The scores of some algorithms and problems (None is all), without the metrics that none of them has."""
    names, unwanted = {name for batch in files.values() for name in batch.settings}, set()
    for kind, given, aliases in (("algorithm", algorithms, ALGORITHM_ALIASES), ("problem", problems, PROBLEM_ALIASES)):
        if given is not None:
            held = sorted(name.removeprefix(f"{kind} ") for name in names if name.startswith(f"{kind} "))
            wanted = {choose(kind, name, held, aliases) for name in ([given] if isinstance(given, str) else given)}
            unwanted |= {f"{kind} {name}" for name in held if name not in wanted}
    files = {path: rest for path, batch in files.items() if len((rest := without(batch, unwanted)).scores)}
    if not files:
        raise StoreError("the results hold no run of these algorithms on these problems")
    scores, settings, *_ = merge(files)
    folders = defaultdict(list)
    for path, batch in files.items():
        folder = path.parent.parent if path.parent.name == "parts" else path.parent
        folders[folder.resolve()].append((str(path), batch.settings))
    require_evidence({str(folder): agree(own) for folder, own in folders.items()}, entries_named(unchanged, names))
    absent = [metric for metric in ("HV", "GD", "MS") if scores[metric].isna().all()]
    return labelled(scores.drop(columns=absent), settings)


def entries_named(given: Iterable[str], entries: Iterable[str]) -> set[str]:
    """Those of the `entries`, such as "problem F2", that have one of the `given` names, such as "F2"."""
    names = {entry: entry.partition(" ")[2] for entry in entries if " " in entry}
    given = [given] if isinstance(given, str) else given
    chosen = {choose("algorithm or problem", name, sorted(set(names.values()))) for name in given}
    return {entry for entry, name in names.items() if name in chosen}


def read_results(folder: Path) -> dict[Path, Batch]:
    """`read_folder`, for a folder that must hold results."""
    if not (files := read_folder(folder)):
        state = "holds no results" if folder.is_dir() else "is not a folder"
        raise StoreError(f"{folder} {state}; name the folder that a study was written to")
    return files


def files_in(folder: Path) -> list[Path]:
    """Without hidden files, such as those that macOS leaves beside each file of a copied folder."""
    return sorted(folder.glob("[!.]*.parquet"))


def read_folder(folder: Path) -> dict[Path, Batch]:
    """Every file of a folder, with the parts that an unfinished study has left."""
    while True:
        paths = [*files_in(folder / "parts"), *files_in(folder)]
        try:
            return {path: read(path) for path in paths}
        except FileNotFoundError as error:  # a runner has just folded this part into its algorithm's file
            if Path(error.filename).is_symlink():
                raise StoreError(f"{error.filename} is a broken link") from None


def read(path: Path) -> Batch:
    content = path.read_bytes()
    try:
        table = pq.ParquetFile(pa.BufferReader(content)).read(use_threads=False)
        header = json.loads(table.schema.metadata[b"ktdmoea"])
        if not (newer := header["format_version"] > FORMAT_VERSION):
            batch = Batch(table.to_pandas(), header["settings"], header["provenance"], header["seconds"])
            intact = header["checksum"] == _checksum(table, batch)
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError):
        newer = intact = False
    if newer:
        raise StoreError(f"{path} has format version {header['format_version']}; upgrade ktdmoea to read it")
    if not intact:
        raise StoreError(f"{path} is damaged, edited or not a results file; restore it, or remove it to recompute")
    return batch


def write(path: Path, batch: Batch) -> None:
    """Write a file whole or not at all."""
    further = sorted(set(batch.scores) - set(SCHEMA.names))
    schema = pa.schema([*SCHEMA, *((name, pa.float64()) for name in further)])
    scores = batch.scores.reindex(columns=schema.names).sort_values(ROW)
    table = pa.Table.from_pandas(scores, schema, preserve_index=False)
    version = 2 if further or "measure" in batch.settings else 1
    if any(isinstance(value, dict) and "own" in value for value in batch.settings.values()):
        version = 3
    header = {"format_version": version, "checksum": _checksum(table, batch)}
    header |= {"settings": batch.settings, "provenance": batch.provenance, "seconds": batch.seconds}
    table = table.replace_schema_metadata({"ktdmoea": json.dumps(header, sort_keys=True)})
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_suffix(".tmp")
    try:
        with temporary.open("wb") as file:
            labels, numbers = SCHEMA.names[:8], ["HV", "GD", "MS"]
            options = {"compression": "zstd", "compression_level": 19 if path.parent.name != "parts" else 1}
            pq.write_table(table, file, use_dictionary=labels, use_byte_stream_split=numbers, **options)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def add(folder: Path, batch: Batch) -> None:
    write(folder / "parts" / f"{uuid.uuid4().hex}.parquet", batch)


def tidy(folder: Path) -> None:
    """Fold the parts into one file per algorithm. The caller holds the folder's lock."""
    groups: dict[Path, dict[Path, Batch]] = defaultdict(dict)
    for part in files_in(folder / "parts"):
        batch = read(part)
        groups[folder / file_name(batch.scores["algorithm"].iloc[0])][part] = batch
    for target, parts in groups.items():
        write(target, merge(({target: read(target)} if target.exists() else {}) | parts))
        for part in parts:
            part.unlink()
    for leftover in folder.glob("parts/*.tmp"):
        leftover.unlink()
    if (folder / "parts").is_dir() and not any((folder / "parts").iterdir()):
        (folder / "parts").rmdir()


def without(batch: Batch, names: Iterable[str]) -> Batch:
    """The batch less the runs and settings of some algorithms and problems, named as in "problem F2"."""
    names, scores = set(names), batch.scores
    for name in names & batch.settings.keys():
        column, _, label = name.partition(" ")
        scores = scores[scores[column] != label]
    if len(scores) == len(batch.scores):
        return batch
    settings = {name: value for name, value in batch.settings.items() if name not in names}
    return Batch(scores, settings, batch.provenance, batch.seconds * len(scores) / len(batch.scores))


def file_name(algorithm: str) -> str:
    """Safe on any file system; the digest keeps apart names that differ only in case or punctuation."""
    readable = re.sub(r"[^A-Za-z0-9]+", "-", algorithm).strip("-")[:40] or "algorithm"
    return f"{readable}-{hashlib.sha256(algorithm.encode()).hexdigest()[:8]}.parquet"


def merge(files: dict[Path, Batch]) -> Batch:
    """Several files as one. A run may be in two of them, if it is the same in both."""
    settings = agree((str(path), batch.settings) for path, batch in files.items())
    scores = pd.concat([batch.scores for batch in files.values()], keys=list(map(str, files))).drop_duplicates()
    clashes = scores[scores.duplicated(ROW, keep=False)].sort_values(ROW)
    if len(clashes):
        (one, _), (other, _) = clashes.index[:2]
        raise StoreError(f"{one} and {other} hold different scores for the same run; remove one of them")
    platforms = {json.dumps(p, sort_keys=True): p for batch in files.values() for p in batch.provenance}
    seconds = sum(batch.seconds for batch in files.values())
    return Batch(scores.sort_values(ROW, ignore_index=True), settings, list(platforms.values()), seconds)


def _checksum(table: pa.Table, batch: Batch) -> str:
    digest = hashlib.sha256(json.dumps([batch.settings, batch.provenance], sort_keys=True).encode())
    for column in [*SCHEMA, *list(table.schema)[len(SCHEMA) :]]:
        values = table[column.name]
        if column.type == pa.string():
            digest.update("\0".join(values.to_numpy()).encode())
        else:
            digest.update(values.fill_null(-1).to_numpy().astype("<f8").tobytes())
    return digest.hexdigest()
