"""Finds the ideal and nadir that scale the engineering problems: `python -m report.studies.scales`.

The search never sees the scale, so these are the very runs that the study scores. The result is printed, and
`problems/engineering.json` is left as it is: a new scale would alter the HV of every stored run.
"""

import json

import moocore
import numpy as np

from ktdmoea.algorithms.solver import Solver
from ktdmoea.problems.engineering import ENGINEERING
from ktdmoea.sequences import parse_sequence
from ktdmoea.study.plan import Study, plan

from .named import BEYOND_FIELD, ENGINEERING_SEQUENCES


def find_scale(study: Study) -> dict[str, list[float]]:
    """The corners of the non-dominated union of the study's last populations with all objectives active."""
    found = []
    for job in plan([study], set()):
        warm = Solver(next(iter(job.runs.values())), job.problem, job.start, job.seed, study.pop_size)
        warm.step(study.warmup)
        for key, algorithm in job.runs.items():
            solver = warm.fork(algorithm)
            stages = parse_sequence(key.sequence)
            for objectives in stages[1 : stages.index(job.problem.max_obj) + 1]:
                solver.change(objectives)
                solver.step(key.tau - 1)
            found.append(solver.F)
    front = moocore.filter_dominated(np.vstack(found))
    return {"ideal": front.min(axis=0).tolist(), "nadir": front.max(axis=0).tolist()}


if __name__ == "__main__":
    scales = {name: find_scale(Study(BEYOND_FIELD, name, ENGINEERING_SEQUENCES[name])) for name in ENGINEERING}
    print(json.dumps({"format_version": 1, "problems": scales}, indent=1))
