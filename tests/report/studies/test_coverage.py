"""Whether a transfer reaches the boundary of a front."""

import numpy as np

from report.studies.coverage import reaches_boundary


def test_only_a_bound_that_the_transfer_reached_counts():
    old, box = np.array([[0.0, 0.5], [1.0, 0.5]]), (np.zeros(2), np.ones(2))
    assert reaches_boundary(np.array([[0.3, 1.0]]), old, 2, *box)
    assert not reaches_boundary(np.array([[0.0, 0.99]]), old, 2, *box) and not reaches_boundary(old, old, 1, *box)
