"""A document as lines of text, and the limits within which one is read."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

LARGEST_FILE = 100 << 20
"""In bytes, both as it is stored and unpacked."""
MOST_PAGES = 2000
MOST_CHARACTERS = 5_000_000

ENTRY = "entry"
"""The unit of one episode in a feed."""

Line = tuple[int, str]
"""The number of its page, slide or line, and its text."""


class RefusalError(Exception):
    """Why a document is not read, and the remedy. Whoever catches it names the file."""


class Document(NamedTuple):
    path: str
    unit: str
    """What its lines are numbered by, such as `page`. One that has no numbers is cited by this alone."""
    lines: list[Line]
    aliases: tuple[str, ...] = ()
    """What it calls its recording, if it describes just one."""

    @classmethod
    def of(cls, path: str, unit: str, pieces: Iterable[Line], aliases: Iterable[str] = ()) -> Self:
        """A piece may have several lines. They are counted as they come, so an endless one is cut short."""
        lines, size = [], 0
        for number, text in pieces:
            check_length(size := size + len(text))
            plain = text.encode(errors="replace").decode()
            lines += [(number, line.strip()) for line in plain.splitlines() if any(map(str.isalpha, line))]
        return cls(path, unit, lines, tuple(filter(None, aliases)))

    def citation(self, number: int) -> str:
        return f"{self.path}, {self.unit} {number}" if number else f"{self.path}, {self.unit}"


Notes = Mapping[str, Sequence[Document]]
"""By the file or folder that the user named."""


def check_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise RefusalError(f"it holds more than {LARGEST_FILE >> 20} MB; save just its text")


def check_length(characters: int) -> None:
    if characters > MOST_CHARACTERS:
        raise RefusalError(f"it has more than {MOST_CHARACTERS:,} characters of text; give a part of it")


def check_pages(count: int) -> None:
    if count > MOST_PAGES:
        raise RefusalError(f"it has more than {MOST_PAGES:,} pages; give a part of it")
