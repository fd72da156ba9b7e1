"""KTDMOEA's response: Algorithm 4, lines 4 to 7."""

from dataclasses import dataclass, fields

from ktdmoea.algorithms.change import Change
from ktdmoea.algorithms.contraction import contract
from ktdmoea.algorithms.expansion import expand, search_directions
from ktdmoea.checks import flag, whole
from ktdmoea.jit import Array


@dataclass(frozen=True)
class Transfer:
    """Knowledge transfer: expand the Pareto set when m rises, and contract it when m falls.

        mixed = kt.Algorithm("mixed", "archive", kt.Transfer(theta=4, random_extreme=True))
        kt.run(mixed, "F2", sequence=[2, 3, 2])

    The defaults are the version that fits the published tables. `PRINTED` follows the pseudocode, and
    differs in four switches. Both fill between two solutions, as Algorithm 3 line 8 says; `extrapolate=True`
    follows eq. 6 instead, which contradicts that line. docs/settings.md has the evidence.

    theta: the new solutions for each base and direction.
    random_extreme: search from one extreme point at random, and not from each in turn (Alg. 2 line 2).
    one_variable: mutate exactly one variable, and not each at the rate 1/n (Alg. 2 line 3).
    reach_bound: the first of the θ steps reaches the bound, where otherwise all are uniform (eq. 3).
    extrapolate: fill beyond a pair of solutions, and not between them (eq. 6).
    growing: take those pairs from the growing set, and not from the set before filling (Alg. 3 line 8).
    """

    theta: int = 2
    random_extreme: bool = False
    one_variable: bool = True
    reach_bound: bool = True
    extrapolate: bool = False
    growing: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "theta", whole("theta", self.theta, 1))
        for switch in fields(self)[1:]:
            flag(switch.name, getattr(self, switch.name))

    def __call__(self, change: Change) -> Array:
        if change.falls:
            return contract(change, extrapolate=self.extrapolate, growing=self.growing)
        directions = search_directions(change, random_extreme=self.random_extreme, one_variable=self.one_variable)
        return expand(change, directions, self.theta, reach_bound=self.reach_bound)


PRINTED = Transfer(random_extreme=True, one_variable=False, reach_bound=False, growing=True)
