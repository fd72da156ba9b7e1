"""Sequences of changes: how they are written, and how results label them."""

import re
from collections.abc import Iterable
from typing import Any

from ktdmoea.checks import MAX_OBJECTIVES, whole

# What a stage optimises: a number of objectives, or positions (from 0) in a problem's pool of objectives.
Objectives = int | tuple[int, ...]
Stages = tuple[Objectives, ...]

# Shang et al. (arXiv 2605.25785), with their counting from 1 moved to 0.
SCHEDULES = {
    "mild": "[1,3]-[1,3,4]-[0,1,3,4]-[0,1,3,4,5]-[0,1,2,3,4,5]-[1,2,3,4,5]-[1,2,3,4]-[1,2,4]-[2,4]",
    "moderate": "[1,6]-[1,4,6,9]-[0,1,4,5,6,9]-[0,1,3,4,5,6,8,9]-[0,1,2,3,4,5,6,7,8,9]-[0,1,2,4,5,7,8,9]"
    "-[1,2,4,5,8,9]-[1,4,5,8]-[4,5]",
    "severe": "[2,7]-[1,2,5,6,7]-[0,1,2,3,4,5,6,7,8,9]-[0,2,4,5,6,9]-[2,6,7]-[0,2,3,4,5,6,7,8]-[1,4,6,9]"
    "-[0,1,3,4,5,8,9]-[0,1,2,3,4,5,6,7,9]",
}


def count(objectives: Objectives) -> int:
    """m, the number of objectives."""
    return len(objectives) if isinstance(objectives, tuple) else objectives


def positions(objectives: Objectives) -> list[int]:
    """The active objectives' positions. A plain number means the first m."""
    return list(objectives if isinstance(objectives, tuple) else range(objectives))


def parse_objectives(value: Any, name: str = "n_obj") -> Objectives:
    """One stage's objectives."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return whole(name, value, 2, MAX_OBJECTIVES)
    members = sorted(value, key=str) if isinstance(value, set | frozenset) else value
    active = tuple(whole(f"an objective's position in {name}", member, 0) for member in members)
    if len(set(active)) < len(active):
        raise ValueError(f"{name} lists an objective twice: {list(active)}")
    whole(f"the number of objectives in {name}", len(active), 2, MAX_OBJECTIVES)
    return active


def parse_sequence(sequence: Any) -> Stages:
    """The stages of a list, or of a label such as `2-7-2` (one by one), `2,7,2` (jumps) or `[0,1]-[0,2]`."""
    if isinstance(sequence, str):
        sequence = _read_label(sequence)
    if not isinstance(sequence, Iterable):
        raise ValueError(f"sequence must be a list such as [2, 3, 2], not {sequence!r}")
    stages = tuple(parse_objectives(stage, "n_obj in sequence") for stage in sequence)
    if len(stages) < 2:
        raise ValueError("sequence needs a start and at least one change, such as [2, 3]")
    return stages


def label(stages: Stages) -> str:
    """The name of a sequence in results. `parse_sequence` reads it back."""
    words = [str(list(s)).replace(" ", "") if isinstance(s, tuple) else str(s) for s in stages]
    text = "-".join(words)
    there_and_back = f"{words[0]}-{words[len(words) // 2]}-{words[0]}"
    for candidate in (*SCHEDULES, there_and_back, text):
        if parse_sequence(candidate) == stages:
            return candidate
    return ",".join(words)


def _read_label(text: str) -> list[Any]:
    text = re.sub(r"\s*([-,\[\]])\s*", r"\1", text.strip().replace("–", "-"))
    text = SCHEDULES.get(text.casefold(), text)
    if re.fullmatch(r"\[[\d,]+\]", text):  # one list of counts, as Python prints it
        text = text[1:-1]
    stage = r"\d+|\[\d+(?:,\d+)*\]"
    if not re.fullmatch(rf"(?:{stage})(?:[-, ](?:{stage}))*", text):
        raise ValueError(
            f"cannot read sequence {text!r}; write 2-7-2 (one by one), 2,3,5 (as listed), "
            f"[0,1]-[0,2] (subsets) or one of {', '.join(SCHEDULES)}"
        )
    if match := re.fullmatch(r"(\d+)-(\d+)-\1", text):
        start, turn = (whole("n_obj in sequence", int(m), 2, MAX_OBJECTIVES) for m in match.groups())
        if start != turn:
            step = 1 if turn > start else -1
            return [*range(start, turn, step), *range(turn, start - step, -step)]
    words = re.findall(stage, text)
    return [int(word) if word.isdigit() else [int(j) for j in word[1:-1].split(",")] for word in words]
