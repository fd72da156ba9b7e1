"""Shapes that cast doubt on a guess about a user's table. Most functions return what they saw, in words."""

import re

import numpy as np
import pandas as pd

from ktdmoea.checks import fold, words
from ktdmoea.tables.notes import Doubt, Note
from ktdmoea.tables.options import Keywords, Options

SPREADS = ("sd", "std", "stdev", "stddev", "dev", "deviation", "var", "variance", "iqr", "se", "sem", "mad", "ci")
AVERAGES = ("mean", "average", "aver", "avg", "ave", "median", "med")  # in order of preference
STATISTIC = re.compile(rf"(?<![^\W_])({'|'.join([*AVERAGES, *SPREADS])}|standard|best|worst|min|max)(?![^\W_])", re.I)
SUMMARY = {"total", "sum", "mean", "average", "avg", "median", "overall", "rank", "ranks", "ranking", *SPREADS}
SUMMARY |= {"win", "wins", "loss", "losses", "tie", "ties", "best", "worst", "summary", "geomean", "friedman"}
_FILLERS = {"of", "no", "number", "count", "all", "score", "geometric", "value", "values"}
_NOT_SCORES = {"rank", "time", "runtime", "seconds", "pvalue", "pval", "diff", "difference"}
_INITIALS = {"se", "sem", "mad", "ci"}  # of a column, these are as likely an algorithm's name
_STEP = re.compile(r"n?(gen|generation|eval|evaluation|fe|fev|feval|iter|iteration|step|epoch|budget|time)s?")
MARGIN = "All"  # pandas' name for the last row and column of a pivot table


def is_spread(label: str) -> bool:
    """As are `S.D.`, `Standard error`, `95% CI` and `SD (n=30)`. `dev` alone is more likely a split of the data."""
    name = fold(re.sub(r"\d+ ?%|\(n ?= ?\d+\)|\.\d+$", "", label))
    spread = rf"(st|std|standard)?({'|'.join(SPREADS)})|(std|standard)err(or)?"
    return name != "dev" and bool(re.fullmatch(spread, name))


def is_step(name: str) -> bool:
    """Whether a column is named like the one that counts the steps of a log."""
    return any(map(_STEP.fullmatch, words(name)))


def is_summary(label: str) -> bool:
    """Whether a label says that its row sums up the others, as `Average rank`, `SD` and `+/-/=` do."""
    if re.fullmatch(r"['\s]*([-+=≈~wtl]\s*/?\s*){3}", label, re.IGNORECASE) and not label.isalpha():
        return True
    found = set(words(label))
    return is_spread(label) or (bool(found & SUMMARY - {"dev"}) and found <= SUMMARY | _FILLERS)


def left_out(kind: str, name: str, options: Options) -> Note:
    """The note on a summary. A problem may be named like a spread, and `kt.rank` shows nothing but warnings."""
    text = f"left out the {kind} {name}, as a summary; {options.adding('keep_rows', [name])} ranks it"
    return Doubt(text) if is_spread(name) or isinstance(options, Keywords) else Note(text)


def counting(column: pd.Series, within: list[pd.Series]) -> str | None:
    """Whether a column numbers the rows of each group, as run numbers do."""
    if not column.str.fullmatch(r"\d+").all():
        return None
    groups = column.astype(float).groupby(within or np.zeros(len(column)))
    low, high, count = groups.min(), groups.max(), groups.nunique()
    runs_on = low.is_unique and column.nunique() == count.sum()  # numbered through the whole file
    if (high - low + 1 == count).all() and (count > 1).all() and (runs_on or (low <= 1).all()):
        return f"counts from {low.iloc[0]:.0f} to {high.iloc[0]:.0f}"
    return None


def odd_column(scores: pd.DataFrame, name: str, higher: bool) -> str | None:
    """Whether a column of a wide table is unlikely to be an algorithm's."""
    own, others = scores[name].to_numpy(), scores.drop(columns=name).to_numpy()
    extends = _extends_another(name, scores, _NOT_SCORES | set(SPREADS) - _INITIALS)
    if fold(name) in _NOT_SCORES or (is_spread(name) and fold(name) not in _INITIALS) or extends:
        return "is named like a statistic"
    if (is_summary(name) or name == MARGIN) and others.shape[1] > 1:
        for kind in ("mean", "median", "sum", "min", "max"):
            if np.allclose(own, getattr(np, kind)(others, axis=1), rtol=0.01):
                return f"equals the {kind} of the other columns"
    wholes = (scores % 1 == 0).all()
    whole, first = wholes[name] and own.max() > 1, wholes[:name].iloc[:-1].all()
    fractions = scores.loc[:, ~wholes].abs()
    typical = fractions.median(axis=1).to_numpy()
    if fractions.shape[1] == 1 < wholes.sum() and all(_ratio(scores[c], typical) > 5 for c in scores.columns[wholes]):
        return None if wholes[name] else "holds fractions, unlike the scores beside it"
    if whole and not wholes.all() and _ratio(own, typical) > (1.25 if first else 5):
        return "holds whole numbers, unlike the scores beside it"
    would_win = higher and _is_far_larger(scores, name)
    return _other_scale(scores, name) if would_win or (whole and first) else None


def _ratio(one: np.ndarray, other: np.ndarray) -> float:
    """How many times larger the larger of two columns is, in a typical row."""
    return float(np.median(np.maximum(one, other) / np.maximum(np.minimum(one, other), 1e-300)))


def unusual_column(scores: pd.DataFrame, name: str) -> str | None:
    """Whether a column stands out, although it may well be an algorithm's. With a hyphen, `CI-DE` is no spread."""
    if sign := _other_scale(scores, name):
        return sign
    if is_spread(name) or ("-" not in name and _extends_another(name, scores, _INITIALS)):
        return "is named like a spread"
    return None


def _other_scale(scores: pd.DataFrame, name: str) -> str | None:
    own, others = scores[name].abs(), scores.drop(columns=name).abs()
    if others.shape[1] < 2 or len(own) < 2 or not own.any() or not others.any(axis=None):
        return None
    if _is_far_larger(scores, name):
        return "is over ten times larger than the other columns in every row"
    if (10 * own < others.min(axis=1)).all():
        return "is over ten times smaller than the other columns in every row"
    return None


def _is_far_larger(scores: pd.DataFrame, name: str) -> bool:
    return bool((scores[name].abs() > 10 * scores.drop(columns=name).abs().max(axis=1)).all())


def check_last_rows(table: pd.DataFrame, options: Options) -> None:
    table = table[np.isfinite(table).all(axis=1)]
    labels = [str(label) for label in table.index.get_level_values(0)]
    for row in range(len(table))[-4:]:
        if fold(labels[row]) not in map(fold, options.keep_rows) and (sign := odd_row(table, labels, row)):
            name = labels[row : row + 1]
            remedies = {"ignore_rows": ("if it is a summary", name), "keep_rows": ("if it is a problem", name)}
            raise options.stop(f"the row {labels[row]} {sign}", **remedies)


def odd_row(table: pd.DataFrame, labels: list[str], row: int) -> str | None:
    """Whether a row of a table with a column per algorithm sums up the rows above it."""
    stems = [re.sub(r"[\d\W_]", "", label).casefold() for label in labels]
    own, above = table.iloc[row].to_numpy(), table.iloc[:row].to_numpy()
    if len(above) < 3 or stems[row] in stems[:row]:  # P5 after P1 to P4 is one more problem
        return None
    spread = np.ptp(above, axis=0)
    for kind in ("mean", "median", "sum"):
        gaps = np.abs(own - getattr(np, kind)(above, axis=0))
        if spread.all() and (gaps <= 0.01 * np.minimum(spread, np.abs(own))).all():
            return f"equals the {kind} of the rows above it"
    if _like_ranks(own) and not any(map(_like_ranks, above)):
        return "looks like mean ranks"
    counts = (own % 1 == 0).all() and own.min() >= 0 and 1 < own.max() <= len(above) and own.min() < own.max()
    if counts and (above % 1 != 0).any(axis=1).all():
        return "looks like counts of the rows above it"
    if np.ptp(above) and len(set(stems[:row])) == 1 and (own.min() > 10 * np.abs(above).max()):
        return "has another kind of name and another scale than the rows above it"
    return None


def _like_ranks(values: np.ndarray) -> bool:
    k = len(values)
    return bool(values.min() >= 1 and values.max() <= k and abs(values.mean() - (k + 1) / 2) < 0.02)


def _extends_another(name: str, scores: pd.DataFrame, statistics: set[str]) -> bool:
    """As `Ant_std` does with `Ant` or `Ant_mean`."""
    stem = [word for word in words(name) if word not in statistics]
    stems = ([word for word in words(other) if word not in SUMMARY] for other in scores if other != name)
    return 0 < len(stem) < len(words(name)) and stem in stems
