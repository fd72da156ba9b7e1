"""The column `settings`, by which scores that may not be compared can be told apart after they have left a folder."""

import hashlib
from typing import Any

import pandas as pd

from ktdmoea.sequences import parse_sequence


def labelled(scores: pd.DataFrame, settings: dict[str, Any]) -> pd.DataFrame:
    """The scores with a text that tells the settings of the problem and sequence, and then the algorithm's code."""
    protocol = [f"pop_size {settings['pop_size']}", f"warmup {settings['warmup']}"]
    if settings["equal_evaluations"]:
        protocol.append("equal_evaluations")
    if "measure" in settings:
        protocol.append(f"measure {settings['measure']}")
    labels = []
    for (problem, sequence), rows in scores.groupby(["problem", "sequence"]):
        words = [*protocol, *_of_problem(settings[f"problem {problem}"], sequence, rows)]
        labels.append({"problem": problem, "sequence": sequence, "settings": ", ".join(words)})
    codes = {}
    for name, rows in scores.groupby("algorithm"):
        description = settings[f"algorithm {name}"]
        codes[name] = _code(description, description.get("values"), rows)
    scores = scores.merge(pd.DataFrame(labels), how="left")
    return scores.assign(settings=scores.settings + "; algorithm's " + scores.algorithm.map(codes))


def _of_problem(description: dict[str, Any], sequence: str, rows: pd.DataFrame) -> list[str]:
    n_var = f"n_var {description['n_var']}"
    stages = [str(stage) for stage in parse_sequence(sequence)]
    values = [description.get("values", {}).get(stage) for stage in stages]
    scales = [description.get("scales", {}).get(stage) for stage in stages[1:]]
    if None in values + scales:
        return [n_var, _code(description, None, rows)]
    frame = [f"bounds {_short(description['bounds'])}", f"reference {_short(scales)}"]
    return [n_var, *frame, _code(description, values, rows)]


def _code(description: dict[str, Any], values: Any, rows: pd.DataFrame) -> str:
    """Code without a signature or repeatable values is known by these very rows, so it equals no other."""
    definition = description.get("response"), description.get("corrections")
    if "signature" in description:
        return f"built-in code {_short(format(description['signature'], '.9g'), definition)}"
    if not values:
        return f"unconfirmed code {_short(int(pd.util.hash_pandas_object(rows, index=False).sum()))}"
    return f"code {_short(values, definition)}"


def _short(*things: Any) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:8]
