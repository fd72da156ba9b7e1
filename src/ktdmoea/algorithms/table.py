"""Every algorithm is a row: an optimiser, and a response to change."""

import ast
import re
from dataclasses import asdict, dataclass, fields, is_dataclass, replace
from typing import Any

from ktdmoea.algorithms import matched
from ktdmoea.algorithms.change import Response
from ktdmoea.algorithms.hypervolume import Hypervolume
from ktdmoea.algorithms.lec import lec
from ktdmoea.algorithms.matched import Recall
from ktdmoea.algorithms.moead import Moead, MoeadDe
from ktdmoea.algorithms.optimisers import Archive, Nsga2, Optimiser, TwoArchive
from ktdmoea.algorithms.responses import Restart, kalman, keep, reconstruct
from ktdmoea.algorithms.sieve import Sieve, transfer_and_select
from ktdmoea.algorithms.transfer import PRINTED, Transfer
from ktdmoea.checks import choose, function_of
from ktdmoea.names import ALGORITHM_ALIASES as ALIASES

OPTIMISERS = {
    "archive": Archive,
    "two_archive": TwoArchive,
    "hypervolume": Hypervolume,
    "nsga2": Nsga2,
    "moead": Moead,
    "moead_de": MoeadDe,
}


@dataclass(frozen=True)
class Algorithm:
    """An optimiser and a response to change, under a `name` for results.

        mine = kt.Algorithm("Half restart", "archive", kt.Restart(0.5))
        kt.run(mine, "F2", sequence=[2, 3, 2])

    optimiser: what runs between changes. It is "archive" (KTDMOEA's), "two_archive" (DTAEA's), "hypervolume"
        (Sieve-HV's), "nsga2", "moead", "moead_de", or a subclass of `Optimiser`.
    response: a function that takes a `Change`, and returns the new solutions.
    """

    name: str
    optimiser: str | type[Optimiser]
    response: Response

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise ValueError(f"an algorithm's name must be some text, not {self.name!r}")
        if not (isinstance(self.optimiser, type) and issubclass(self.optimiser, Optimiser)):
            object.__setattr__(self, "optimiser", choose("optimiser", self.optimiser, OPTIMISERS))
        function_of("response", self.response, "change")

    @property
    def optimiser_class(self) -> type[Optimiser]:
        return OPTIMISERS[self.optimiser] if isinstance(self.optimiser, str) else self.optimiser


# By group, each row with a few words for `ktdmoea list`
GROUPS = {
    "the paper's": {
        Algorithm("KTDMOEA", "archive", Transfer()): "expands or contracts the Pareto set; our fitted version",
        Algorithm("KTDMOEA-printed", "archive", PRINTED): "the same, as the pseudocode has it",
        Algorithm("DTAEA", "two_archive", reconstruct): "keeps a convergence and a diversity archive",
        Algorithm("NSGA-II", "nsga2", keep): "selects by crowding, and carries its population over",
        Algorithm("DNSGA-II", "nsga2", Restart(0.2)): "NSGA-II that restarts a fifth",
        Algorithm("MOEA/D", "moead", keep): "solves weighted subproblems, and carries its population over",
        Algorithm("MOEA/D-KF", "moead_de", kalman): "MOEA/D that restarts from a Kalman filter; our reconstruction",
    },
    "later ones": {
        Algorithm("LEC", "archive", lec): "the authors' successor, with directions from principal components",
    },
    "ours": {
        Algorithm("Sieve-HV", "hypervolume", Sieve()): "Sieve with survival by hypervolume, for fronts of any shape",
        Algorithm("KTDMOEA-HV", "hypervolume", Transfer()): "the paper's transfer on Sieve-HV's optimiser",
        Algorithm("Sieve", "two_archive", Sieve()): "tests what each variable now does; on DTAEA's optimiser",
        Algorithm("Sieve-one-archive", "archive", Sieve()): "Sieve on KTDMOEA's optimiser",
    },
    "variants and controls": {
        Algorithm("DTAEAv1", "two_archive", Transfer()): "DTAEA with transfer",
        Algorithm("KTDMOEAv1", "archive", reconstruct): "KTDMOEA without transfer",
        Algorithm("KTDMOEA-1", "archive", Transfer(theta=1)): "theta = 1",
        Algorithm("KTDMOEA-4", "archive", Transfer(theta=4)): "theta = 4",
        Algorithm("DTAEAv1-printed", "two_archive", PRINTED): "DTAEA with transfer as printed",
        Algorithm("KTDMOEA-printed-1", "archive", replace(PRINTED, theta=1)): "as printed, theta = 1",
        Algorithm("KTDMOEA-printed-4", "archive", replace(PRINTED, theta=4)): "as printed, theta = 4",
        Algorithm("KTDMOEA-select", "archive", transfer_and_select): "keeps the best of old and transferred",
        Algorithm("HV-keep", "hypervolume", keep): "Sieve-HV without a response",
        Algorithm("HV-restart", "hypervolume", Restart(0.2)): "Sieve-HV that restarts a fifth instead",
        Algorithm("Restart", "archive", Restart(1.0)): "a random population at each change",
    },
    "variants of the matched version": {
        Algorithm("KTDMOEA-recall", "archive", Recall()): "returns to the population last seen at that m",
        Algorithm("KTDMOEA-printed-recall", "archive", Recall(**asdict(PRINTED))): "as printed, with recall",
        Algorithm("DTAEAv1-recall", "two_archive", Recall()): "DTAEA with transfer and recall",
        Algorithm("KTDMOEA-recall-1", "archive", Recall(theta=1)): "with recall, theta = 1",
        Algorithm("KTDMOEA-recall-4", "archive", Recall(theta=4)): "with recall, theta = 4",
        Algorithm("NSGA-II-matched", matched.ShuffledNsga2, keep): "settles ties at random",
        Algorithm("DNSGA-II-matched", matched.ShuffledNsga2, matched.restart_first_fifth): "restarts its first fifth",
        Algorithm("MOEA/D-matched", matched.MatchedMoead, keep): "differential evolution, in another order",
        Algorithm("MOEA/D, weights reversed", matched.ReversedMoead, keep): "only that order of weights",
    },
}
ALGORITHMS = {row.name: row for group in GROUPS.values() for row in group}


def get_algorithm(algorithm: str | Algorithm, **options: Any) -> Algorithm:
    """The `algorithm` of that name in `ktdmoea list`. `options` such as `theta=4` alter its response.

    They are added to its name, as in "KTDMOEA (theta=4)", and such a name is understood too.
    """
    if isinstance(algorithm, str) and (match := re.fullmatch(r"(.+) \((\w+=[\w.]+(?:, \w+=[\w.]+)*)\)", algorithm)):
        written = (option.split("=") for option in match[2].split(", "))
        algorithm, options = match[1], {key: _literal(key, text) for key, text in written} | options
    if not isinstance(algorithm, Algorithm):
        algorithm = ALGORITHMS[choose("algorithm", algorithm, ALGORITHMS, ALIASES)]
    if not options:
        return algorithm
    response: Any = algorithm.response
    if not is_dataclass(response):
        raise ValueError(f"unknown option {next(iter(options))!r}; {algorithm.name} takes none")
    known = [field.name for field in fields(response)]
    options = {choose(f"{algorithm.name} option", key, known): value for key, value in options.items()}
    name = f"{algorithm.name} ({', '.join(f'{key}={value}' for key, value in options.items())})"
    return Algorithm(name, algorithm.optimiser, replace(response, **options))  # type: ignore[type-var, arg-type]


def _literal(option: str, text: str) -> Any:
    try:
        return ast.literal_eval(text.capitalize())
    except (ValueError, SyntaxError):
        raise ValueError(f"option {option} must be a number, true or false, not {text!r}") from None
