"""The options that settle how a table is read, and the errors that offer them as remedies."""

import shlex
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """Each is the option of `ktdmoea rank` with that name."""

    algorithms: Sequence[str] = ()
    algorithm_column: str | None = None
    metric_column: str | None = None
    value_column: str | None = None
    block_columns: Sequence[str] = ()
    run_columns: Sequence[str] = ()
    ignore_columns: Sequence[str] = ()
    ignore_rows: Sequence[str] = ()
    keep_rows: Sequence[str] = ()
    better: str | None = None
    decimal: str | None = None
    step_column: str | None = None
    accept_incomplete: bool = False
    ACCEPTING = "--accept-incomplete"

    @property
    def labels(self) -> list[str]:
        return [*self.block_columns, *self.run_columns, *filter(None, [self.step_column])]

    def named(self, option: str) -> str:
        return f"--{option.replace('_', '-')}"

    def written(self, option: str, names: list[str]) -> str:
        return f"{self.named(option)} " + shlex.quote(",".join(name.replace(",", r"\,") for name in names))

    def adding(self, option: str, names: Iterable[str]) -> str:
        """An option as it is typed, with these names after those that it has. If it takes one, each is offered."""
        if not option.endswith("s"):
            return " or ".join(self.written(option, [name]) for name in names)
        return self.written(option, list(dict.fromkeys([*getattr(self, option), *names])))

    def stop(self, trouble: str, **remedies: tuple[str, Collection[str]]) -> ValueError:
        """An error with remedies, each given as option=(when it applies, its names). One without names is left out."""
        offers = [f"{when}, pass {self.adding(key, names)}" for key, (when, names) in remedies.items() if len(names)]
        return ValueError("; ".join([trouble, *offers]))


class Keywords(Options):
    """The same as `kt.rank` takes them, so that its remedies are in Python."""

    ACCEPTING = "accept_incomplete=True"

    def named(self, option: str) -> str:
        return option

    def written(self, option: str, names: list[str]) -> str:
        return f"{option}={names if option.endswith('s') else names[0]!r}"
