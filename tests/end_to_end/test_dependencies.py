"""A short pass through every dependency. CI also runs it with the lowest versions that pyproject.toml allows."""

import math

import numpy as np

import ktdmoea as kt
from ktdmoea.cli import main
from ktdmoea.study import store
from tests.helpers.paths import ROOT


def test_from_a_study_to_a_diagram(tmp_path):
    study = kt.Study(["KTDMOEA", "Sieve"], "F2", [2, 6, 2], taus=10, runs=2, pop_size=40, warmup=100)
    scores = kt.run_study(study, tmp_path, jobs=1)
    assert (scores.HV[(scores.n_obj == 2) & (scores.moment == "last")] > 0.9 * (1 - np.pi / 16)).all()
    for name, folder in (("KTDMOEA", ROOT / "results"), ("Sieve", ROOT / "results" / "equal")):
        ours, stored = (store.read(path / store.file_name(name)).settings for path in (tmp_path, folder))
        for entry in (f"algorithm {name}", "problem F2"):  # or other versions would count as an edit
            assert math.isclose(ours[entry]["signature"], stored[entry]["signature"])
    assert kt.verify(tmp_path, sample=1).ok
    assert main(["rank", str(tmp_path), "--out", str(tmp_path / "ranks")]) == 0
    assert (tmp_path / "ranks" / "ranks.pdf").read_bytes().startswith(b"%PDF")
