"""The paper's claims (`stated`), the rules that judge them (`rules`), and what the rules give (`judging`)."""

from .judging import judged, tally, verdicts
from .rules import judge_cases, judge_relations

__all__ = ["judge_cases", "judge_relations", "judged", "tally", "verdicts"]
