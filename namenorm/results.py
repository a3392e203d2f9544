"""What the public functions return."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Variant(NamedTuple):
    """Another spelling of a name."""

    spelling: str
    probability: float


@dataclass(frozen=True)
class Explanation:
    """Why a mention matched."""

    reason: str
    alignment: list[tuple[str, str]]
    """Pieces of the name, each with what it became."""
    evidence: dict[str, float]
    """How far each kind of evidence moved the log-odds."""


@dataclass(frozen=True)
class Mention:
    """One place where a name was probably spoken."""

    query: str
    file: str
    recording: str
    passage: str
    text: str
    """The words as transcribed."""
    start: float | None
    """In seconds."""
    speaker: str | None
    score: float
    """The probability that the name was spoken here."""
    context: str
    highlight: tuple[int, int]
    """Where `text` lies in `context`."""
    offset: int
    """Characters of speech before it in its file."""
    exact: bool
    explanation: Explanation | None = None


@dataclass(frozen=True)
class Excerpt:
    """A passage that a topic search has ranked."""

    query: str
    file: str
    recording: str
    passage: str
    text: str
    start: float | None
    speaker: str | None
    score: float


@dataclass(frozen=True)
class Line:
    """A stretch of a transcript, with one speaker."""

    recording: str
    offset: int
    start: float | None
    speaker: str | None
    text: str


@dataclass(frozen=True)
class Spelling:
    """A member of a class."""

    text: str
    count: int
    score: float | None
    """Its mean link to the rest of its class, or None if it is alone or the user put it there."""


@dataclass(frozen=True)
class NameClass:
    """The spellings of one name. Iterating gives them, root first."""

    members: tuple[Spelling, ...]
    """The root comes first."""
    could_be: tuple[str, ...] = ()
    """If this is an ambiguous short form, the roots of the classes that it could belong to."""

    @property
    def root(self) -> str:
        """The spelling that stands for the class."""
        return self.members[0].text

    @property
    def spellings(self) -> list[str]:
        """All the spellings, root first."""
        return [member.text for member in self.members]

    def __iter__(self) -> Iterator[str]:
        return iter(self.spellings)

    @property
    def count(self) -> int:
        """The total of the members' counts."""
        return sum(member.count for member in self.members)


@dataclass(frozen=True)
class Comparison:
    """Why two names are in one class, or are not."""

    together: bool
    score: float | None
    """That of their link, or None if they were not compared."""
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class Name:
    """An entry in an archive's directory of names."""

    name: str
    """The spelling that is likeliest to be right."""
    mentions: int
    recordings: int
    spellings: tuple[Spelling, ...]
    """Those that occur, the commonest first. The name's own has no score."""
    doubt: float
    """About how many of its mentions hang on a doubtful spelling. It is 0 if there is nothing to review."""
    proposed: float | None = None
    """If the archive lacks the name, and the word list has it: the probability that it is right."""
    could_be: Spelling | None = None
    """A word of that list that may be the right spelling, though it is too doubtful to head the entry."""
    maybe: tuple[Spelling, ...] = ()
    """Spellings that may be this name too, and are not counted."""
    is_yours: bool = False
    """Whether you listed the name, or decided on it."""
    source: str | None = None
    """If some notes have the name: the document, with its page or line."""
