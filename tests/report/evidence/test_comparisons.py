"""What each algorithm's response costs."""

import ktdmoea as kt
from report.evidence.comparisons import response_costs


def test_response_costs(small_results):
    costs = response_costs(kt.load_results(small_results))
    assert costs.loc["NSGA-II"].tolist() == [12, 12] and costs.loc["DTAEA", "m rises"] == 24
