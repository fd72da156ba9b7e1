"""The committed results are whole, and the code still gives them."""

from pathlib import Path

import pytest

import ktdmoea as kt
from ktdmoea.sequences import parse_sequence
from ktdmoea.study import named, store

RESULTS = Path(__file__).parents[1] / "results"


def test_the_code_gives_a_stored_run_of_every_file():
    report = kt.verify(RESULTS, sample=len(list(RESULTS.rglob("*.parquet"))), seed=0)
    assert report.ok and not report.skipped, str(report)


@pytest.mark.parametrize("name", ["paper", "beyond"])
def test_every_run_is_stored_at_full_scale(name):
    for part, studies in named.named_study(name).items():
        stored = store.merge(store.read_folder(RESULTS / part))
        rows = stored.scores.dropna(subset="HV").groupby(store.KEY).size().to_dict()
        for study in studies:
            assert study.protocol.items() <= stored.settings.items() and study.runs == 31
            expected = {sequence: 2 * len(parse_sequence(sequence)) - 2 for sequence in study.sequences}
            assert all(rows.get(key) == expected[key.sequence] for _, _, key in study.cells())
