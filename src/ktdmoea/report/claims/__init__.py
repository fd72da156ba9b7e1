"""The paper's claims (`stated`), the rules that judge them (`rules`), and what the rules give (`judging`)."""

from ktdmoea.report.claims.judging import tally, verdicts
from ktdmoea.report.claims.rules import judge_cases, judge_relations

__all__ = ["judge_cases", "judge_relations", "tally", "verdicts"]
