"""The main findings under other choices, on tiny tables worked by hand."""

from types import SimpleNamespace

import pytest
from ktdmoea.report.evidence import robustness
from ktdmoea.report.runs import FULL_SIZE


@pytest.mark.parametrize(("size", "is_usual"), [({"runs": 5}, True), ({"n_var": 24}, False), ({"pop_size": 60}, False)])
def test_choices_are_called_usual_only_at_the_usual_sizes(size, is_usual):
    paper = SimpleNamespace(extent=FULL_SIZE._replace(**size))
    assert ("usual" in robustness.baseline_name(paper)) == is_usual
