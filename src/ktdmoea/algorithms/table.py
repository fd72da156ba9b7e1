"""Every algorithm is a row: an optimiser, and a response to change."""

import ast
import dataclasses
import re
from dataclasses import dataclass
from typing import Any

from ktdmoea.algorithms import matched, probes
from ktdmoea.algorithms.change import Response
from ktdmoea.algorithms.lec import lec
from ktdmoea.algorithms.moead import Moead, MoeadDe
from ktdmoea.algorithms.optimisers import Archive, Nsga2, Optimiser, TwoArchive
from ktdmoea.algorithms.probes import Recall
from ktdmoea.algorithms.responses import Restart, kalman, keep, reconstruct
from ktdmoea.algorithms.sieve import Sieve, transfer_and_select
from ktdmoea.algorithms.transfer import PRINTED, Transfer
from ktdmoea.checks import choose
from ktdmoea.names import ALGORITHM_ALIASES as ALIASES

OPTIMISERS = {
    "archive": Archive,
    "two_archive": TwoArchive,
    "nsga2": Nsga2,
    "moead": Moead,
    "moead_de": MoeadDe,
}


@dataclass(frozen=True)
class Algorithm:
    """A name, an optimiser (a key of `OPTIMISERS`, or a subclass of `Optimiser`) and a response.

    mine = kt.Algorithm("Half restart", "archive", kt.Restart(0.5))
    kt.run(mine, "F2", sequence=[2, 3, 2])
    """

    name: str
    optimiser: str | type[Optimiser]
    response: Response

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise ValueError(f"an algorithm's name must be some text, not {self.name!r}")
        if not (isinstance(self.optimiser, type) and issubclass(self.optimiser, Optimiser)):
            object.__setattr__(self, "optimiser", choose("optimiser", self.optimiser, OPTIMISERS))
        if not callable(self.response):
            raise ValueError(f"response must be a function of a Change, not {self.response!r}")

    @property
    def optimiser_class(self) -> type[Optimiser]:
        return OPTIMISERS[self.optimiser] if isinstance(self.optimiser, str) else self.optimiser


_ROWS = [
    Algorithm("NSGA-II", "nsga2", keep),
    Algorithm("DNSGA-II", "nsga2", Restart(0.2)),
    Algorithm("MOEA/D", "moead", keep),
    Algorithm("MOEA/D-KF", "moead_de", kalman),
    Algorithm("DTAEA", "two_archive", reconstruct),
    Algorithm("KTDMOEA", "archive", Transfer()),
    Algorithm("KTDMOEA-printed", "archive", PRINTED),
    Algorithm("DTAEAv1", "two_archive", Transfer()),
    Algorithm("KTDMOEAv1", "archive", reconstruct),
    Algorithm("KTDMOEA-1", "archive", Transfer(theta=1)),
    Algorithm("KTDMOEA-4", "archive", Transfer(theta=4)),
    Algorithm("DTAEAv1-printed", "two_archive", PRINTED),
    Algorithm("KTDMOEA-printed-1", "archive", dataclasses.replace(PRINTED, theta=1)),
    Algorithm("KTDMOEA-printed-4", "archive", dataclasses.replace(PRINTED, theta=4)),
    Algorithm("KTDMOEA-recall", "archive", Recall()),
    Algorithm("DTAEAv1-recall", "two_archive", Recall()),
    Algorithm("KTDMOEA-recall-1", "archive", Recall(theta=1)),
    Algorithm("KTDMOEA-recall-4", "archive", Recall(theta=4)),
    Algorithm("KTDMOEA-printed-recall", "archive", Recall(**dataclasses.asdict(PRINTED))),
    Algorithm("NSGA-II-matched", probes.ShuffledNsga2, keep),
    Algorithm("DNSGA-II-matched", probes.ShuffledNsga2, matched.restart_first_fifth),
    Algorithm("MOEA/D-matched", matched.MatchedMoead, keep),
    Algorithm("LEC", "archive", lec),
    Algorithm("Sieve", "two_archive", Sieve()),
    Algorithm("Sieve-one-archive", "archive", Sieve()),
    Algorithm("KTDMOEA-select", "archive", transfer_and_select),
    Algorithm("Restart", "archive", Restart(1.0)),
]
ALGORITHMS = {row.name: row for row in _ROWS}
# Probes of single published values. They can be named, but are not listed.
_PROBE_ROWS = [
    Algorithm("KTDMOEA-recall, true directions", "archive", probes.true_directions),
    Algorithm("NSGA-II, random ties", probes.ShuffledNsga2, keep),
    Algorithm("MOEA/D, ideal point rebuilt", probes.ForgetfulMoead, keep),
    Algorithm("MOEA/D, DE for SBX", probes.MoeadDePbi, keep),
    Algorithm("MOEA/D, Tchebycheff for PBI", probes.MoeadTchebycheff, keep),
    Algorithm("MOEA/D, no neighbourhoods", probes.GlobalMoead, keep),
    Algorithm("MOEA/D, weights reversed", matched.ReversedMoead, keep),
    Algorithm("MOEA/D-KF, children unclipped", probes.UnclippedMoeadDe, kalman),
    Algorithm("MOEA/D-KF, predictions unclipped", probes.UnclippedPrediction, kalman),
]
PROBE_ALGORITHMS = {row.name: row for row in _PROBE_ROWS}


def get_algorithm(algorithm: str | Algorithm, **options: Any) -> Algorithm:
    """An algorithm by name. Options such as `theta=4` alter its response, and are added to its name.

    Such a name, as in "KTDMOEA (theta=4)", is understood too.
    """
    if isinstance(algorithm, str) and (match := re.fullmatch(r"(.+) \((\w+=[\w.]+(?:, \w+=[\w.]+)*)\)", algorithm)):
        written = (option.split("=") for option in match[2].split(", "))
        algorithm, options = match[1], {key: _literal(key, text) for key, text in written} | options
    if not isinstance(algorithm, Algorithm):
        algorithm = (
            PROBE_ALGORITHMS.get(str(algorithm)) or ALGORITHMS[choose("algorithm", algorithm, ALGORITHMS, ALIASES)]
        )
    if not options:
        return algorithm
    response: Any = algorithm.response
    if not dataclasses.is_dataclass(response):
        raise ValueError(f"unknown option {next(iter(options))!r}; {algorithm.name} takes none")
    known = [field.name for field in dataclasses.fields(response)]
    options = {choose(f"{algorithm.name} option", key, known): value for key, value in options.items()}
    name = f"{algorithm.name} ({', '.join(f'{key}={value}' for key, value in options.items())})"
    return Algorithm(name, algorithm.optimiser, dataclasses.replace(response, **options))  # type: ignore[type-var, arg-type]


def _literal(option: str, text: str) -> Any:
    try:
        return ast.literal_eval(text.capitalize())
    except (ValueError, SyntaxError):
        raise ValueError(f"option {option} must be a number, true or false, not {text!r}") from None
