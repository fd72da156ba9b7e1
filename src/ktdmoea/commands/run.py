"""`ktdmoea run`."""

import os
from argparse import Namespace
from pathlib import Path

import pandas as pd

import ktdmoea as kt
from ktdmoea.files.study import own_or_name
from ktdmoea.ranking import tables


def main(given: Namespace) -> None:
    algorithm = kt.get_algorithm(
        own_or_name(given.algorithm, Path()), **{"theta": given.theta} if given.theta is not None else {}
    )
    problem = kt.get_problem(own_or_name(given.problem, Path()), given.n_var)
    outputs = [path for path in (given.scores, given.populations, given.plot) if path]
    for path in outputs:
        writable = os.access(path if path.exists() else path.parent, os.W_OK)
        if path.is_dir() or not path.parent.is_dir() or not writable or outputs.count(path) > 1:
            raise ValueError(f"cannot write {path}; name a file of its own in a folder that exists and is writable")
    if given.plot:
        from ktdmoea import style  # before the run, since matplotlib may refuse the user's settings
        from ktdmoea.study.plot import run_figure

        if given.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
            raise ValueError(f"--plot must end in .png, .pdf or .svg, unlike {given.plot}")
    result = kt.run(algorithm, problem, given.sequence, given.tau, given.seed, given.pop_size, given.warmup)
    print(result.scores.to_string(index=False, float_format="{:.4g}".format))
    if given.scores:
        tables.write_csv(result.scores, given.scores, digits=None)
    if given.populations:
        stages, moments = enumerate(result.stages, 1), ("first", "last")
        parts = {(change, moment): getattr(stage, moment).to_frame() for change, stage in stages for moment in moments}
        table = pd.concat(parts, names=["change", "moment"]).reset_index(["change", "moment"], allow_duplicates=True)
        tables.write_csv(table, given.populations, digits=None)
    if given.plot:
        style.save(run_figure(result), given.plot)  # not through pyplot, which would load a backend
