"""Rows and columns that describe the scores, and are none themselves: means, spreads, ranks and counts."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from ktdmoea.checks import fold, words
from ktdmoea.tables.cells import is_numeric
from ktdmoea.tables.options import Options

SPREADS = ("sd", "std", "stdev", "stddev", "dev", "deviation", "var", "variance", "iqr", "se", "sem", "mad", "ci")
AVERAGES = ("mean", "average", "aver", "avg", "ave", "median", "med")  # in order of preference
STATISTIC = re.compile(rf"(?<![^\W_])({'|'.join([*AVERAGES, *SPREADS])}|standard|best|worst|min|max)(?![^\W_])", re.I)
_CERTAIN = {"mean", "average", "avg", "median", "geomean", "overall", "total", "summary"}
_CERTAIN |= {"rank", "ranks", "ranking", "wins", "losses", "ties"}
_POSSIBLE = {"sum", "win", "loss", "tie", "best", "worst", "friedman", *SPREADS} - {"dev"}  # problems have such names
_FILLERS = {"of", "no", "number", "count", "all", "score", "geometric", "value", "values", "dev"}
_DESCRIBE = {"min", "max", "range", "count", "25%", "50%", "75%"}  # summaries only in the company of others
_NOT_SCORES = re.compile(
    r"rank(s|ing)?|(run)?time|seconds|[pq](val|adj).*|sig(nif.*)?|stat(istic)?|[tuz]?test|zscore|a12|effect(size)?"
    r"|wilcoxon|ranksum|friedman|whitney|kruskal|anova|holm|bonferroni|nemenyi|cohens?|cliffs?|vargha|vs|percent.*"
    r"|diff(erence)?|delta|gap|ratio|gain|improvement|reduction|speedup|optim(um|al)|bestknown|bks|true|ref(erence)?"
    r"|bound|target|" + "|".join([*AVERAGES, *SPREADS])
)
_INITIALS = {"se", "sem", "mad", "ci", "p", "δ", "hv", "gd", "igd"}  # with a hyphen, as in CI-DE, it is an algorithm


def is_summary(label: str) -> bool:
    """Whether a label may say that its row sums up the others. `dev` alone is more likely a split of the data."""
    name = fold(re.sub(r"\d+ ?%|\(n ?= ?\d+\)|\.\d+$", "", label))
    is_spread = name != "dev" and re.fullmatch(rf"(st|std|standard)?({'|'.join(SPREADS)})|(std|standard)err(or)?", name)
    return bool(is_spread) or _says(label, _POSSIBLE) or _is_certain(label)


def _is_certain(label: str) -> bool:
    """As are `Average rank` and `+/-/=`."""
    is_marks = re.fullmatch(r"['\s]*([-+=≈~wtl]\s*/?\s*){3}", label, re.IGNORECASE) and not label.isalpha()
    return bool(is_marks) or _says(label, _CERTAIN)


def _says(label: str, kind: set[str]) -> bool:
    found = set(words(label))
    return bool(found & kind) and found <= _CERTAIN | _POSSIBLE | _FILLERS


def without_summaries(cells: pd.DataFrame, algorithm: str | None, options: Options, notes: list[str]) -> pd.DataFrame:
    """Leave out rows such as `Average rank`, and a footer from its `Mean` on. A lone word may name a problem."""
    labels = cells[[c for c in cells if c == cells.columns[0] or not is_numeric(cells[c])]]
    texts = {text for name in labels for text in labels[name].unique()} - {*options.keep_rows, *options.algorithms}
    if not (summaries := set(filter(is_summary, texts))):
        return cells
    found = labels.isin(summaries | {text for text in texts if text.lower() in _DESCRIBE})
    if algorithm in found:  # an algorithm may be called Median, but it then has more than a line at the end
        found[algorithm] &= cells.index.isin(cells.index[-2:]) & ~cells[algorithm].duplicated(keep=False)
    dropped = found.any(axis=1)
    footer = dropped[::-1].cummin()[::-1]
    certain = {"count", *filter(_is_certain, summaries)}
    has_phrase = labels.isin({text for text in certain if not text.isalpha()}).any(axis=1)
    in_a_certain_footer = (footer & labels.isin(certain).any(axis=1)).cummax()
    unclear = dropped if dropped.all() else dropped & ~has_phrase & ~in_a_certain_footer
    if names := list(dict.fromkeys(labels[unclear].to_numpy()[found[unclear].to_numpy()])):
        raise options.stop(
            f"the rows {', '.join(names)} are named like summaries",
            keep_rows=("to rank them too", names),
            ignore_rows=("to leave them out", [] if unclear.all() else names),
        )
    for name in dict.fromkeys(labels.to_numpy()[found.to_numpy()]):
        notes.append(f"left out the row {name}, as a summary; {options.adding('keep_rows', [name])} ranks it")
    return cells[~dropped]


def check_last_rows(table: pd.DataFrame, options: Options) -> None:
    """Stop at a row that sums up those above it, under a name that does not say so."""
    table = table[np.isfinite(table).all(axis=1)]
    labels = [str(label) for label in table.index.get_level_values(0)]
    stems = [re.sub(r"[\d\W_]", "", label).casefold() for label in labels]
    for row in range(3, len(table))[-4:]:
        is_problem = stems[row] in stems[:row] or labels[row] in options.keep_rows  # as P5 is after P1 to P4
        if not is_problem and (sign := _sums_up(table.iloc[row].to_numpy(), table.iloc[:row].to_numpy())):
            name = [labels[row]]
            remedies = {"ignore_rows": ("if it is a summary", name), "keep_rows": ("if it is a problem", name)}
            raise options.stop(f"the row {labels[row]} {sign}", **remedies)


def _sums_up(row: np.ndarray, above: np.ndarray) -> str | None:
    spread = np.ptp(above, axis=0)
    for kind in ("mean", "median", "sum"):
        gaps = np.abs(row - getattr(np, kind)(above, axis=0))
        if spread.all() and (gaps <= 0.01 * np.minimum(spread, np.abs(row))).all():
            return f"equals the {kind} of the rows above it"
    if _like_ranks(row) and not any(map(_like_ranks, above)):
        return "looks like mean ranks"
    counts = (row % 1 == 0).all() and row.min() >= 0 and 1 < row.max() <= len(above) and row.min() < row.max()
    if counts and (above % 1 != 0).any(axis=1).all():
        return "looks like counts of the rows above it"
    return None


def _like_ranks(values: np.ndarray) -> bool:
    k = len(values)
    return bool(values.min() >= 1 and values.max() <= k and abs(values.mean() - (k + 1) / 2) < 0.02)


def is_statistic(name: str, columns: list[str]) -> bool:
    """Whether one of these columns is named like a statistic, as `Best` and `A_se` are. All may be called means."""
    own = _terms(name) - set.intersection(*map(_terms, columns))
    has_initials = "-" not in name and own & _INITIALS
    has_a_term = any(map(_NOT_SCORES.fullmatch, own - _INITIALS))
    return is_summary(name) or fold(name) in ("all", "min", "max") or bool(has_initials) or has_a_term


def _terms(name: str) -> set[str]:
    """The words, and each two as one, so that `p-value` is `pvalue`. A % that follows no number is a word too."""
    found = words(re.sub(r"(?<!\d)(?<!\d )%", " percent ", name))
    return {*found, *map("".join, pairwise(found))}
