"""The paper's claims (`stated`), their `rules`, each rule's data (`judging`), and the verdicts (`collecting`)."""

from .collecting import alternatives, close, judged, problem_counts, verdicts
from .rules import judge_cases, judge_relations
from .tables import claims_table, fragile_verdicts

__all__ = [
    "alternatives",
    "claims_table",
    "close",
    "fragile_verdicts",
    "judge_cases",
    "judge_relations",
    "judged",
    "problem_counts",
    "verdicts",
]
