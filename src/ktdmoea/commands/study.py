"""`ktdmoea study`."""

import dataclasses
from argparse import Namespace
from pathlib import Path

import ktdmoea as kt
from ktdmoea.checks import choose
from ktdmoea.commands.study_file import read_study
from ktdmoea.study.paper import STUDIES


def main(given: Namespace) -> None:
    path = Path(given.study)
    runs = {} if given.runs is None else {"runs": given.runs}
    if path.suffix or path.is_file():
        studies = {".": [dataclasses.replace(read_study(path, given.encoding), **runs)]}
    else:
        named = STUDIES | given.studies
        studies = named[choose("study", given.study, named)](**runs)
    out = given.out or Path(f"{path.stem}-results")
    for part, grids in studies.items():
        options = {name: getattr(given, name) for name in ("jobs", "scheduler", "redo_corrected", "unchanged")}
        scores = kt.run_study(grids, out / part, **options)
        print(f"{scores.groupby(['algorithm', 'problem', 'sequence', 'tau', 'run']).ngroups} runs are in {out / part}")
