"""The kind of each change."""

import pandas as pd

from report.changes import kinds_of_change, with_kinds


def test_a_kind_goes_by_the_number_of_objectives():
    assert kinds_of_change("[0,1]-[0,2]-[0,1,2,3]-[1,3]") == {1: "swap", 2: "addition", 3: "removal"}


def test_rows_keep_their_order_and_get_the_kind_of_their_own_sequence():
    rows = pd.DataFrame({"sequence": ["7-2-7", "2-7-2", "7-2-7", "2-7-2"], "change": [6, 6, 5, 5]})
    assert with_kinds(rows).after.tolist() == ["addition", "removal", "removal", "addition"]
