"""Computes the runs that one notebook reads, with the code as it now is, and executes the notebook on them.

The notebook is first executed on the stored study, which shows what it reads. Under OUT/runs, each version of the
code has a folder of its own, so that an edit never meets the runs from before it.
"""

import argparse
import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from ktdmoea.report.appendix import EXTENT, Appendix, Extent
from ktdmoea.report.studies.rivals import FROM_PYMOO

import ktdmoea as kt
from ktdmoea.problems.benchmarks import Benchmark
from ktdmoea.source import DIGEST
from ktdmoea.study import store
from ktdmoea.study.identity import provenance
from ktdmoea.study.plan import Key
from ktdmoea.study.rerun import find
from ktdmoea.study.verify import excuses

NOTEBOOKS = Path(__file__).resolve().parent
MOMENTS = {"first": "HV after a change", "last": "HV before the next"}


@dataclass
class Wanted:
    """The runs of one algorithm on one problem that the notebook reads from one subfolder of the results."""

    part: str
    stored: store.Batch  # with only those runs
    algorithm: kt.Algorithm
    problem: kt.Problem

    @property
    def protocol(self) -> dict[str, Any]:
        """The sweep only adds a column. With it, all settings of a benchmark share their warm-ups and their runs."""
        settings = self.stored.settings
        measure = settings.get("measure", "scores")
        if measure == "scores" and isinstance(self.problem, Benchmark) and not settings["equal_evaluations"]:
            measure = "scores and sweep"
        return {name: settings[name] for name in ("pop_size", "warmup", "equal_evaluations")} | {"measure": measure}

    @property
    def pool(self) -> str:
        """The name of the folder in which it is computed, together with all runs that may share one."""
        measure, pop_size, warmup = (self.protocol[name] for name in ("measure", "pop_size", "warmup"))
        name = f"{measure.replace(' ', '-')}-{pop_size}-{warmup}" + "-equal" * self.protocol["equal_evaluations"]
        return f"{name}-n{self.problem.n_var}" if isinstance(self.problem, Benchmark) else name

    def studies(self) -> list[kt.Study]:
        cells = self.stored.scores.groupby(["sequence", "tau"]).run.max().items()
        return [kt.Study(self.algorithm, self.problem, s, tau, runs, **self.protocol) for (s, tau), runs in cells]

    def taken_from(self, pool: store.Batch) -> store.Batch:
        """These runs out of their pool's file, with the columns and the protocol of the stored ones."""
        stored, names = self.stored, (f"algorithm {self.algorithm.name}", f"problem {self.problem.name}")
        rows = pool.scores.merge(stored.scores[store.KEY].drop_duplicates()).reindex(columns=stored.scores.columns)
        protocol = {name: value for name, value in stored.settings.items() if not isinstance(value, dict)}
        return store.Batch(rows, protocol | {name: pool.settings[name] for name in names}, pool.provenance, 0)


def find_notebook(name: str) -> Path:
    """By its number, or by its name."""
    numbered = {int(path.name[:2]): path for path in sorted(NOTEBOOKS.glob("[0-9][0-9]-*.ipynb"))}
    for number, path in numbered.items():
        if Path(name).stem in (str(number), path.name[:2], path.stem):
            return path
    raise ValueError(f"give NOTEBOOK a number from 0 to {max(numbered)}, as in `make rerun NOTEBOOK=6`")


def execute(source: Path, target: Path, settings: dict[str, Any], logs: dict[str, Path]) -> subprocess.CompletedProcess:
    command = [sys.executable, str(NOTEBOOKS / "execute.py"), str(source), str(target)]
    command += [f"{name}={value}" for name, value in settings.items()]
    environment = os.environ | {name: str(path.resolve()) for name, path in logs.items()}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def read_by(source: Path, settings: dict[str, Any]) -> pd.DataFrame:
    """A row for each stored run that the notebook asks `Appendix.scores` for."""
    with TemporaryDirectory() as folder:
        (log := Path(folder, "read")).touch()
        done = execute(source, Path(folder, source.name), settings | {"figures": folder}, {"KTDMOEA_READ": log})
        requests = log.read_text("utf-8").splitlines()
    if done.returncode and not (requests and "StoreError" in done.stderr):  # edited runs are refused beside stored ones
        sys.exit(done.stderr)
    if not requests:
        raise ValueError(f"{source.name} reads no stored runs with these parameters; `make all` executes it")
    return runs_in(requests)


def runs_in(requests: list[str]) -> pd.DataFrame:
    """Each request names a subfolder, an algorithm, some problems, a sequence, some τ, and a number of runs."""
    runs = pd.DataFrame(map(json.loads, dict.fromkeys(requests)), columns=["part", *store.KEY])
    runs["run"] = [range(1, count + 1) for count in runs.run]
    return runs.explode("problem").explode("tau").explode("run").astype({"tau": int, "run": int}).drop_duplicates()


def look_up(runs: pd.DataFrame, paper: Appendix) -> list[Wanted]:
    """Each run's stored rows, and the algorithm and problem that are now called so."""
    wanted = []
    for part, keys in runs.groupby("part"):
        held = paper.part(part)
        for _, rows in held.scores.merge(keys[store.KEY]).groupby(["algorithm", "problem"]):
            key = Key(*rows[store.KEY].iloc[0])
            algorithm, problem = find(key, held.settings, FROM_PYMOO)
            if algorithm is None or problem is None:
                raise ValueError(f"cannot compute {key}: its code is not in the package, or needs the extra [real]")
            wanted.append(Wanted(part, held._replace(scores=rows), algorithm, problem))
    return wanted


def compute(wanted: list[Wanted], home: Path, **workers: Any) -> list[store.Batch]:
    """Compute what `home` lacks. Returns the new counterpart of each one's stored runs."""
    pools: dict[str, list[kt.Study]] = defaultdict(list)
    for one in wanted:
        pools[one.pool] += one.studies()
    for pool, studies in pools.items():
        kt.run_study(studies, home / pool, **workers)
    read = cache(store.read)
    return [one.taken_from(read(home / one.pool / store.file_name(one.algorithm.name))) for one in wanted]


def lay_out(wanted: list[Wanted], fresh: list[store.Batch], results: Path, extent: Extent) -> None:
    """Write the new runs as a results folder, in the subfolders where the notebook looks for them."""
    files: dict[Path, dict[Path, store.Batch]] = defaultdict(dict)
    for one, batch in zip(wanted, fresh, strict=True):
        files[results / one.part / store.file_name(one.algorithm.name)][Path(one.problem.name)] = batch
    shutil.rmtree(results, ignore_errors=True)
    for path, batches in files.items():
        store.write(path, store.merge(batches))
    (results / EXTENT).write_text(json.dumps({"format_version": 1, "extent": extent._asdict()}), "utf-8")


def beside_stored(wanted: list[Wanted], fresh: list[store.Batch]) -> pd.DataFrame:
    """A row per algorithm. Both means are over the same runs, so they differ only if the code or the platform does."""
    pairs = []
    for one, batch in zip(wanted, fresh, strict=True):
        stored = one.stored.scores.drop(columns="seconds", errors="ignore").set_index(store.ROW)
        here = batch.scores.set_index(store.ROW).reindex_like(stored)
        equal = ((here == stored) | (here.isna() & stored.isna())).all(axis=1)
        pairs.append(pd.DataFrame({"part": one.part, "equal": equal, "here": here.HV, "stored": stored.HV}))
    both = pd.concat(pairs).reset_index()
    runs = both.groupby(["part", *store.KEY]).equal.all().groupby("algorithm")
    table = {("runs", "all"): runs.size(), ("runs", "as stored"): runs.sum()}
    for moment, heading in MOMENTS.items():
        means = both[both.moment == moment].groupby("algorithm")[["here", "stored"]].mean()
        means["change"] = means.here - means.stored
        table |= {(heading, name): means[name] for name in means}
    return pd.DataFrame(table).dropna(axis=1, how="all").rename_axis(None)


def report(wanted: list[Wanted], table: pd.DataFrame) -> str:
    total, equal = table["runs"].sum()
    changes = {column: "{:+.4f}".format for column in table if column[1] == "change"}
    lines = [table.to_string(float_format="{:.4f}".format, formatters=changes, na_rep="")]
    lines.append(f"\n{equal:,} of {total:,} runs equal the stored ones. Both means are over these same runs.")
    causes = [cause for one in wanted for cause in excuses(one.stored.provenance, one.algorithm, one.problem)]
    if equal < total and (platforms := sorted(set().union(*causes))):
        lines.append(f"The platform differs ({'; '.join(platforms)}), so some runs may differ without any edit.")
    differing = table.index[table["runs", "as stored"] < table["runs", "all"]]
    if rivals := [rival.name for rival in FROM_PYMOO if rival.name in differing]:
        lines.append(f"{', '.join(rivals)}: pymoo's runs depend on the processor, so they may differ without any edit.")
    return "\n".join(lines)


def remove_outdated(out: Path, home: Path) -> None:
    """The notebooks and figures that other versions of the code wrote. Their runs stay, in case an edit is undone."""
    for log in out.glob("runs/*/*.written"):
        if log.parent != home:
            for name in log.read_text("utf-8").splitlines():
                (out / "figures" / name).unlink(missing_ok=True)
            (out / "notebooks" / f"{log.stem}.ipynb").unlink(missing_ok=True)
            log.unlink()


def rerun(notebook: str, out: Path, jobs: int | None, scheduler: str | None, **parameters: Any) -> None:
    source, out = find_notebook(notebook), out.expanduser()
    if out.resolve() in (NOTEBOOKS.parent, *(NOTEBOOKS.parent / name for name in ("figures", "notebooks", "results"))):
        raise ValueError(f"OUT is {out}, which holds committed files; name another folder")
    settings = {name: value for name, value in parameters.items() if value is not None}
    os.environ["KTDMOEA_BY_MAKE"] = "1"
    paper = Appendix(figures=out / "figures", **settings)  # it checks the parameters
    version = hashlib.sha256(json.dumps([DIGEST, provenance()]).encode()).hexdigest()[:8]
    (home := out / "runs" / version).mkdir(parents=True, exist_ok=True)
    remove_outdated(out, home)

    print(f"Finding the runs that {source.name} reads, with {paper}", flush=True)
    wanted = look_up(runs := read_by(source, settings), paper)
    print(f"It reads {len(runs):,} runs. Computing those that {home} lacks", flush=True)
    fresh, results = compute(wanted, home, jobs=jobs, scheduler=scheduler), home / source.stem
    lay_out(wanted, fresh, results, paper.extent)

    print("Executing the notebook on them", flush=True)
    target = out / "notebooks" / source.name
    target.unlink(missing_ok=True)
    settings = {"results": results, "figures": out / "figures", "seed": paper.seed, "alpha": paper.alpha}
    done = execute(source, target, settings, {"KTDMOEA_WRITTEN": home / f"{source.stem}.written"})
    print(f"{done.stdout}\n{report(wanted, beside_stored(wanted, fresh))}", flush=True)
    if done.returncode:
        sys.exit(done.stderr)
    print(f"Read {target}. Its figures are in {out / 'figures'}, and its runs in {results}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--notebook", default="")
    parser.add_argument("--out", type=Path, default=Path("rerun"))
    parser.add_argument("--results", type=lambda text: Path(text).expanduser(), default=Path("results"))
    kinds = {"problems": str, "taus": str, "runs": int, "seed": int, "alpha": float, "jobs": int, "scheduler": str}
    for name, kind in kinds.items():
        parser.add_argument(f"--{name}", type=kind)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        rerun(**vars(parser.parse_args()))
    except (ValueError, OSError, RuntimeError) as error:
        sys.exit(f"make rerun: {error}")
    except KeyboardInterrupt:
        sys.exit("\nmake rerun: stopped; the same command continues")


if __name__ == "__main__":
    main()
