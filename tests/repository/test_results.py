"""The committed results are whole, and the code still gives them."""

import pytest

import ktdmoea as kt
from ktdmoea.sequences import parse_sequence
from ktdmoea.study import store
from report.studies import named
from report.studies.rivals import FROM_PYMOO
from tests.helpers.paths import ROOT

RESULTS = ROOT / "results"


def test_the_code_gives_a_stored_run_of_every_file():
    report = kt.verify(
        RESULTS, sample=len(list(RESULTS.rglob("*.parquet"))) - len(FROM_PYMOO), seed=0, own=named.known()
    )
    assert report.skipped <= {rival.name for rival in FROM_PYMOO}  # their bits are not ours to keep
    assert report.ok and not report.corrected, str(report)


@pytest.mark.parametrize("name", ["paper", "diagnostics", "probes", "matched", "beyond", "sieve", "real", "robustness"])
def test_every_run_is_stored_at_full_scale(name):
    for part, studies in named.NAMED[name]().items():
        stored = store.merge(store.read_folder(RESULTS / part))
        runs = stored.scores.groupby(store.KEY)
        changes, rows = runs.change.max().to_dict(), runs.size().to_dict()
        for study in studies:
            assert study.protocol.items() <= stored.settings.items()
            assert study.runs == (named.FEW_RUNS if part == "exact" else 31)
            expected = {sequence: len(parse_sequence(sequence)) - 1 for sequence in study.sequences}
            assert all(changes.get(key) == expected[key.sequence] for _, _, key in study.cells())
            if study.measure.name.startswith("scores"):
                assert stored.scores.HV.notna().all() and stored.scores.moment.value_counts().nunique() == 1
                assert all(rows[key] == 2 * expected[key.sequence] for _, _, key in study.cells())
