"""`ktdmoea run`."""

import os
import re
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

import ktdmoea as kt
from ktdmoea.commands.study_file import own_or_name
from ktdmoea.output import require_own_files
from ktdmoea.ranking import export
from ktdmoea.sequences import positions
from ktdmoea.single.run import Result


def main(given: Namespace) -> None:
    options = {} if given.theta is None else {"theta": given.theta}
    algorithm = kt.get_algorithm(own_or_name(given.algorithm, Path()), **options)
    problem = kt.get_problem(own_or_name(given.problem, Path()), given.n_var)
    outputs = [path for path in (given.scores, given.populations, given.plot) if path]
    for path in outputs:
        writable = os.access(path if path.exists() else path.parent, os.W_OK)
        if path.is_dir() or not path.parent.is_dir() or not writable:
            raise ValueError(f"cannot write {path}; name a file in a folder that exists and is writable")
    modules = [name.partition(":")[0].removesuffix(".py") for name in (given.algorithm, given.problem) if ":" in name]
    require_own_files(outputs, [Path(f"{module}.py") for module in modules])
    if given.populations:
        _check_headings(problem.objective_names or [])
    if given.plot:
        from ktdmoea import style  # before the run, since matplotlib may refuse the user's settings
        from ktdmoea.single.plot import run_figure

        if given.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
            raise ValueError(f"--plot must end in .png, .pdf or .svg, unlike {given.plot}")
    result = kt.run(algorithm, problem, given.sequence, given.tau, given.seed, given.pop_size, given.warmup)
    print(result.scores.to_string(index=False, float_format="{:.4g}".format))
    if given.scores:
        export.write_csv(result.scores, given.scores, digits=None)
    if given.populations:
        export.write_csv(_populations(result), given.populations, digits=None)
    if given.plot:
        figure = run_figure(result.scores, result.stages[-1].last, result.algorithm, result.problem)
        style.save(figure, given.plot)  # not through pyplot, which would load a backend


def _check_headings(names: Sequence[str]) -> None:
    for number, name in enumerate(names, 1):
        if name in ("change", "moment") or (re.fullmatch(r"f\d+", name) and name != f"f{number}"):
            raise ValueError(f"--populations has another use for the heading {name}; rename objective {number}")


def _populations(result: Result) -> pd.DataFrame:
    """A row per solution. An objective that has a name is also given as f1, f2 and so on."""
    named, numbered = {}, {}
    for change, stage in enumerate(result.stages, 1):
        headings = [f"f{j + 1}" for j in positions(stage.objectives)]
        for moment, solutions in (("first", stage.first), ("last", stage.last)):
            named[change, moment] = solutions.to_frame()
            numbered[change, moment] = pd.DataFrame(solutions.F, columns=headings)
    table = pd.concat(named, names=["change", "moment"])
    for heading, values in pd.concat(numbered).items():
        if heading not in table:
            table[heading] = values.to_numpy()
    return table.reset_index(["change", "moment"])
