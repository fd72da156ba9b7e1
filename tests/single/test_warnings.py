"""A run with a reference point or an ideal that does not suit its problem."""

import warnings

import pandas as pd
import pytest

import ktdmoea as kt
from ktdmoea.single.run import warn_of_zeros
from tests.helpers.problems import corners, problem_of, study

SMALL = {"tau": 3, "pop_size": 12, "warmup": 3}


@pytest.mark.filterwarnings("error")
def test_the_ideal_only_sets_the_unit_of_hv():
    problem = problem_of(lambda X, m: corners(X, m) - 10, reference=1)
    beyond, within = (kt.run("NSGA-II", problem, [2, 3], ideal=ideal, **SMALL).scores.HV for ideal in (0, -10))
    assert beyond.tolist() == pytest.approx(within * 11**3)


def test_a_reference_point_that_nothing_beats_gets_a_warning(tmp_path):
    dear = problem_of(lambda X, m: 100 + corners(X, m), reference=1.1)
    for act in (lambda: kt.run("KTDMOEA", dear, [2, 3], **SMALL), lambda: study(dear, tmp_path)):
        with pytest.warns(UserWarning, match="HV is 0.*reference point"):
            act()


def test_hv_of_0_at_the_end_of_one_stage_gets_a_warning():
    scores = pd.DataFrame({"change": [1, 1, 2, 2], "n_obj": 3, "moment": ["first", "last"] * 2})
    with pytest.warns(UserWarning, match="HV is 0 .* after change 2,"):
        warn_of_zeros(problem_of(corners), scores.assign(HV=[0.3, 0.4, 0.3, 0]))
    with warnings.catch_warnings(action="error"):
        warn_of_zeros(problem_of(corners), scores.assign(HV=[0, 0.4, 0, 0.4]))
