"""Seeds and random objectives for property tests."""

import numpy as np
from hypothesis import strategies as st

seeds = st.integers(0, 10**6)


def objectives(seed, size, n_obj, levels=None):
    rng = np.random.default_rng(seed)
    return rng.integers(levels, size=(size, n_obj)) - 1.0 if levels else rng.random((size, n_obj))
