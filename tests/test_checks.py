"""The check on the arguments that a user's function takes."""

import dataclasses
import functools

import pytest

import ktdmoea as kt
from tests.helpers.problems import costs


@pytest.mark.parametrize(
    ("make", "wanted"),
    [
        (lambda: kt.Problem.from_function(lambda X: X, 0, [1, 1]), r"function must be callable as f\(X, n_obj\)"),
        (lambda: kt.Problem.from_function(lambda x: x, 0, [1, 1], vectorised=False), r"f\(X, n_obj\).*takes \(x\)"),
        (lambda: kt.Problem.from_function(costs, 0, [1, 1], constraints=lambda X: X), r"constraints.*f\(X, n_obj\)"),
        (lambda: kt.Problem.from_objectives([costs, costs], 0, [1, 1]), r"objectives.*f\(X\)"),
        (lambda: kt.Problem.from_function(costs, 0, [1, 1], front=lambda: 0), r"front.*f\(n_obj\)"),
        (lambda: kt.Problem.from_function(costs, 0, [1, 1], reference=lambda: 0).reference(2), r"reference.*n_obj"),
        (lambda: kt.Algorithm("mine", "archive", costs), r"response.*f\(change\)"),
    ],
)
def test_a_function_with_other_arguments_is_told_which_it_needs(make, wanted):
    with pytest.raises(ValueError, match=wanted):
        make()


def test_a_decorator_that_supplies_an_argument_and_a_dataclass_are_accepted():
    @functools.wraps(lambda X, n_obj, load: None)
    def loaded(X, n_obj):
        return costs(X, n_obj)

    @dataclasses.dataclass
    class Beam(kt.Problem):
        def __post_init__(self):
            super().__init__(loaded, 1, [2, 2], reference=6e6)

    assert len(kt.Study("NSGA-II", [Beam(), Beam()], "2,3").problems) == 2
