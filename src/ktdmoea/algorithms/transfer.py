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

    The defaults are the reading that fits the published tables. `PRINTED` follows the pseudocode, and
    differs in four switches. Both fill between two solutions, as Algorithm 3 line 8 says; `extrapolate=True`
    follows eq. 6 instead, which contradicts that line. docs/settings.md has the evidence.
    """

    theta: int = 2  # solutions per base and direction
    random_extreme: bool = False  # Alg. 2 line 2: one at random; or each in turn until a direction is found
    one_variable: bool = True  # Alg. 2 line 3: mutate exactly one variable; or each at rate 1/n
    reach_bound: bool = True  # eq. 3: the first of the θ steps reaches the bound; or all are uniform
    extrapolate: bool = False  # eq. 6: away from the second solution; or between the two
    growing: bool = False  # Alg. 3 line 8: pairs from the growing set; or from the set before filling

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
