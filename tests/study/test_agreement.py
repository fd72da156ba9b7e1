"""Stored runs are not joined by runs under other settings."""

import dataclasses

import pytest

import ktdmoea as kt
from tests.helpers.studies import STUDY, run


@pytest.mark.parametrize(
    "change",
    [
        {"pop_size": 13},
        {"warmup": 6},
        {"equal_evaluations": True},
        {"problems": [kt.get_problem("F2", n_var=9)]},
        {"problems": [kt.get_problem("F2").with_reference(3)]},
        {"algorithms": [kt.Algorithm("KTDMOEA", "archive", kt.Transfer(theta=3))]},
    ],
)
def test_changed_settings_never_reuse_results(folder, change):
    before = kt.load_results(folder)
    with pytest.raises(ValueError, match="settings differ"):
        run(dataclasses.replace(STUDY, **change), folder)
    assert kt.load_results(folder).equals(before)
