"""The runs that a notebook reads, computed again with the code as it now is."""

import inspect
import json
import shutil
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

import ktdmoea as kt
from ktdmoea.problems.benchmarks import Benchmark
from ktdmoea.study import store
from ktdmoea.study.plan import Key
from ktdmoea.study.repeat import find, find_measure
from ktdmoea.study.runner import run_study

from ..runs import EXTENT, FULL_SIZE, Extent, Request, Runs, is_resizable
from ..sentences import listing
from ..studies.measures import SWEEP
from ..studies.named import known
from ..studies.rivals import FROM_PYMOO


@dataclass
class Wanted:
    """The runs of one algorithm on one problem that the notebook reads from one subfolder of the results."""

    part: str
    keys: pd.DataFrame  # a row per run
    stored: store.Batch  # with only those runs, as far as they are stored
    algorithm: kt.Algorithm
    problem: kt.Problem
    measure: Any
    sizes: dict[str, int]  # the population and the warm-up of the new runs

    @property
    def unstored(self) -> int:
        """How many of its runs have no stored counterpart."""
        return len(self.keys) - len(self.stored.scores.drop_duplicates(store.KEY))

    @property
    def is_resized(self) -> bool:
        then = self.stored.settings
        return then | self.sizes != then or then[f"problem {self.problem.name}"]["n_var"] != self.problem.n_var

    @property
    def protocol(self) -> dict[str, Any]:
        """The sweep only adds a column. With it, all settings of a benchmark share their warm-ups and their runs."""
        measure, equal = self.measure, self.stored.settings["equal_evaluations"]
        if measure.name == "scores" and isinstance(self.problem, Benchmark) and not equal:
            measure = SWEEP
        return self.sizes | {"equal_evaluations": equal, "measure": measure}

    @property
    def pool(self) -> str:
        """The name of the folder in which it is computed, together with all runs that may share one."""
        measure, pop_size, warmup = (self.protocol[name] for name in ("measure", "pop_size", "warmup"))
        name = f"{measure.name.replace(' ', '-')}-{pop_size}-{warmup}" + "-equal" * self.protocol["equal_evaluations"]
        return f"{name}-n{self.problem.n_var}" if is_resizable(self.problem.name) else name

    def studies(self) -> list[kt.Study]:
        cells = self.keys.groupby(["sequence", "tau"]).run.max().items()
        return [kt.Study(self.algorithm, self.problem, s, tau, runs, **self.protocol) for (s, tau), runs in cells]

    def taken_from(self, pool: store.Batch) -> store.Batch:
        """These runs out of their pool's file, with the columns and the measure of the stored ones."""
        stored, names = self.stored, (f"algorithm {self.algorithm.name}", f"problem {self.problem.name}")
        rows = pool.scores.merge(self.keys).reindex(columns=stored.scores.columns)
        protocol = {name: value for name, value in stored.settings.items() if not isinstance(value, dict)} | self.sizes
        return store.Batch(rows, protocol | {name: pool.settings[name] for name in names}, pool.provenance, 0)


def new_sizes(**given: int | None) -> dict[str, int]:
    """Each size that is given; or else its default in the library, if that is edited to differ from the study's."""
    defaults = {"n_var": {kt.get_problem("F2").n_var}, "pop_size": set(), "warmup": set()}
    for function in (kt.Study, kt.run, kt.Solver, Benchmark):
        for name, parameter in inspect.signature(function).parameters.items():
            defaults.get(name, set()).add(parameter.default)
    sizes = {}
    for name, value in given.items():
        values = defaults[name] - {getattr(FULL_SIZE, name)} if value is None else {value}
        if len(values) > 1:
            raise ValueError(f"the defaults of {name} are edited to {listing(sorted(values))}; give {name.upper()}")
        if values:
            sizes[name] = values.pop()
    return sizes


def look_up(requests: list[Request], held: Runs, new: Extent) -> list[Wanted]:
    """Each run's stored rows, and what now computes it. A size of the main study gives way to the `new` one."""

    def resized(name: str, size: int) -> int:
        return getattr(new, name) if size == getattr(held, name) else size

    runs = pd.DataFrame(requests).set_axis(["part", *store.KEY], axis=1)
    runs["run"] = [range(1, count + 1) for count in runs.run]
    runs = runs.explode("problem").explode("tau").explode("run").astype({"tau": int, "run": int}).drop_duplicates()
    wanted, given = [], [*known(), *FROM_PYMOO]
    for part, keys in runs.groupby("part"):
        batch = held.part(part)
        sizes = {name: resized(name, batch.settings[name]) for name in ("pop_size", "warmup")}
        stored = batch.scores.merge(keys[store.KEY])
        for (name, problem_name), own in keys[store.KEY].groupby(["algorithm", "problem"]):
            key, rows = Key(*own.iloc[0]), stored[(stored.algorithm == name) & (stored.problem == problem_name)]
            algorithm, problem = find(key, {f"algorithm {name}": {}} | batch.settings, given)  # it may have no runs
            if algorithm is None or problem is None:
                raise ValueError(f"cannot compute {key}: its code is not in the package, or needs the extra [real]")
            if is_resizable(problem.name):
                problem = kt.get_problem(problem.name, resized("n_var", problem.n_var))
            measure = find_measure(batch.settings, given)
            wanted.append(Wanted(part, own, batch._replace(scores=rows), algorithm, problem, measure, sizes))
    return wanted


def compute(wanted: list[Wanted], home: Path, **workers: Any) -> list[store.Batch]:
    """Compute what `home` lacks. Returns the new counterpart of each one's stored runs."""
    pools: dict[str, list[kt.Study]] = defaultdict(list)
    for one in wanted:
        pools[one.pool] += one.studies()
    for pool, studies in pools.items():
        run_study(studies, home / pool, **workers)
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
