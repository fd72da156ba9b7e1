"""Tiny studies of the benchmarks."""

import ktdmoea as kt

SETTINGS = {"pop_size": 12, "warmup": 5}
STUDY = kt.Study(
    ["KTDMOEA", "KTDMOEAv1", "DTAEA", "MOEA/D-KF"], ["F2", "WFG4"], ["2-4-2", "2,5", "4-3-4"], [2, 3], 2, **SETTINGS
)


def run(study, folder, **options):
    return kt.run_study(study, folder, **{"jobs": 1, "progress": False} | options)


def study(folder, algorithm="KTDMOEA", problem="F2", runs=1, **options):
    plan = kt.Study(algorithm, problem, [2, 3], 2, runs, 12, 5)
    return kt.run_study(plan, folder, jobs=1, progress=False, **options)


def extend(folder, response, runs, sequence="2,3", **options):
    study = kt.Study(kt.Algorithm("mine", "archive", response), "F2", sequence, 2, runs, 12, 5)
    return kt.run_study(study, folder, **{"jobs": 1, "progress": False} | options)
