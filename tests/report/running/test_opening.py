"""Which checks the opening of a trial or a rerun reports."""

import pytest

from report.running import opening
from report.runs import FULL_SIZE
from tests.helpers.notebooks import outcome


def test_a_small_rerun_reports_only_the_checks_that_the_new_runs_turn():
    stored = outcome(lost=True, gained=False, never=False, kept=True)
    text = opening.report(outcome(lost=False, gained=True, never=False, kept=True), stored=stored)
    for heading, statement in (("fail on the new", "lost"), ("pass on the new", "gained")):
        assert text.partition(heading)[2].split("\n\n")[1] == f"- “{statement}”"
    assert "kept" not in text and "never" not in text
    assert opening.statements(stored, stored) == opening.statements(stored) == []


@pytest.mark.parametrize("extent", [FULL_SIZE, FULL_SIZE._replace(n_var=24)])
def test_with_every_case_a_failing_check_is_reported(extent):
    found = outcome(extent, never=False, kept=True)
    assert opening.statements(found) == opening.statements(found, found) == ["These checks fail:\n\n- “never”"]
