"""The column `settings`, by which scores that may not be compared can be told apart after they have left a folder."""

import hashlib
from typing import Any

import pandas as pd

from ktdmoea.sequences import parse_sequence


def labelled(scores: pd.DataFrame, settings: dict[str, Any]) -> pd.DataFrame:
    """The scores with a text that is the same for a problem and sequence wherever their runs may be compared."""
    protocol = [f"pop_size {settings['pop_size']}", f"warmup {settings['warmup']}"]
    if settings["equal_evaluations"]:
        protocol.append("equal_evaluations")
    if "measure" in settings:
        protocol.append(f"measure {settings['measure']}")
    labels = []
    for (problem, sequence), rows in scores.groupby(["problem", "sequence"]):
        words = [*protocol, *_of_problem(settings[f"problem {problem}"], sequence, rows)]
        labels.append({"problem": problem, "sequence": sequence, "settings": ", ".join(words)})
    return scores.merge(pd.DataFrame(labels), how="left")


def _of_problem(description: dict[str, Any], sequence: str, rows: pd.DataFrame) -> list[str]:
    """Code without a signature or repeatable values is known by these very rows, so it equals no other."""
    n_var, corrections = f"n_var {description['n_var']}", description.get("corrections")
    if "signature" in description:
        return [n_var, f"built-in code {_short(format(description['signature'], '.9g'), corrections)}"]
    stages = [str(stage) for stage in parse_sequence(sequence)]
    values = [description.get("values", {}).get(stage) for stage in stages]
    scales = [description.get("scales", {}).get(stage) for stage in stages[1:]]
    if None in values + scales:
        return [n_var, f"unconfirmed code {_short(int(pd.util.hash_pandas_object(rows, index=False).sum()))}"]
    bounds = description["bounds"]
    return [n_var, f"bounds {_short(bounds)}", f"reference {_short(scales)}", f"code {_short(values, corrections)}"]


def _short(*things: Any) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:8]
