"""What a run reports."""

from typing import NamedTuple, Self


class _Replacement(NamedTuple):
    file: str
    line: int
    before: str
    after: str


class Change(_Replacement):
    """One replacement. It unpacks as `(file, line, before, after)`, and has more as attributes."""

    start: float | None = None
    """In seconds."""
    score: float = 1.0
    """The probability that the name was spoken here, which is 1 for a listed spelling."""
    context: tuple[str, str] = ("", "")
    """The speech before it and after it."""
    source: str = ""
    """The document, with its page or line, if the spelling was taken from notes."""

    def at(self, start: float | None, score: float, context: tuple[str, str], source: str = "") -> Self:
        self.start, self.score, self.context, self.source = start, score, context, source
        return self


class Changes(list[Change]):
    """The changes that were made, file by file."""

    def __init__(self) -> None:
        super().__init__()
        self.doubtful: list[Change] = []
        """The changes that were thought of, and not made."""
        self.failed: dict[str, str] = {}
        """Each file that could not be corrected, with the reason."""
