"""Measurements in words, so that what a notebook says follows from what it computed."""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping

import pandas as pd

from ktdmoea.ranking.statistics import Ranking, format_p

from .evidence.paired import Lead
from .studies.named import METRICS

RELATIONS = {1: "ahead of", 0: "level with", -1: "behind"}


def listing(items: Iterable[object], empty: str = "none") -> str:
    """A, B and C."""
    *head, last = [str(item) for item in items] or [empty]
    return f"{', '.join(head)} and {last}" if head else last


def signed(value: float) -> str:
    """With three decimals, or up to six where it would otherwise show as zero."""
    if pd.isna(value):
        return "unknown"
    if abs(value) < 1e-6:
        return "0"
    decimals = 3
    while abs(value) < 10**-decimals:
        decimals += 1
    return f"{value:+.{decimals}f}".replace("-", "−")


def rounded(value: float) -> str:
    """With its sign and three decimals, for a table."""
    return f"{value:+.3f}".replace("-", "−") if round(value, 3) else "0.000"


def amount(lead: Lead) -> str:
    """A mean lead with its interval, if it has one."""
    if pd.isna(lead.low):
        return signed(lead.mean)
    return f"{signed(lead.mean)} (interval {signed(lead.low)} to {signed(lead.high)})"


def grouped(relations: dict[str, int]) -> str:
    """Ahead of A and B, and level with C. The largest group is not spelt out if it has over two members."""
    groups = {relation: [name for name in relations if relations[name] == relation] for relation in (-1, 0, 1)}
    groups = {relation: names for relation, names in groups.items() if names}
    parts = {relation: listing(names) for relation, names in groups.items()}
    if len(groups.get(1, [])) > 2:
        parts[1] = "the rest" if len(groups) > 1 else "all the others"
    phrases = [f"{RELATIONS[relation]} {names}" for relation, names in parts.items()]
    return phrases[0] if len(phrases) == 1 else f"{', '.join(phrases[:-1])}, and {phrases[-1]}"


def statistics_of(rankings: Mapping[str, Ranking]) -> str:
    """For a caption: the size of the tests, and their outcome."""
    blocks = dict.fromkeys(len(one.table) for one in rankings.values())
    gaps = dict.fromkeys(f"{one.critical_difference:.2f}" for one in rankings.values())
    chances = [format_p(one.p_value) for one in rankings.values()]
    if len(rankings) > 1:
        panels = [name if name in METRICS else f"({letter})" for letter, name in zip("abcdef", rankings, strict=False)]
        chances = [f"{chance} for {panel}" for chance, panel in zip(chances, panels, strict=True)]
    return f"({listing(blocks)} blocks; CD {listing(gaps)}; Friedman's p {listing(chances)}.)"


class Prose:
    """Markdown with computed figures in it, as a notebook shows it."""

    def __init__(self, text: str) -> None:
        self.text = text.strip()

    def _repr_markdown_(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return "<prose>"


def lines_of(function: Callable[..., object], first: str, last: str = "") -> Prose:
    """The lines of a function's source from the one that holds `first` to the one that holds `last`."""
    lines = inspect.getsource(function).splitlines()
    start = next(i for i, line in enumerate(lines) if first in line)
    stop = next(i for i, line in enumerate(lines) if i >= start and last in line)
    code = textwrap.dedent("\n".join(lines[start : stop + 1]))
    return Prose(f"```python\n# {function.__module__}.{function.__name__}\n{code}\n```")
