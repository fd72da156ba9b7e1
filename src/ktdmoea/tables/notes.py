"""What a user is told beside a ranking. The command prints every note; `kt.rank` warns of the doubts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """A fact about the scores, or about how they were read."""

    text: str

    def __str__(self) -> str:
        return f"note: {self.text}"


class Doubt(Note):
    """A reason why the ranking may not be the one that was meant."""

    def __str__(self) -> str:
        return f"warning: {self.text}"


class UndeclaredLog(Doubt):
    """The table looks like a log, but no column of steps was named. That may also explain an error."""
