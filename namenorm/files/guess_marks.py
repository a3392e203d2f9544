"""The mark by which a directory tells its guesses from what a person has confirmed.

It is a question mark and a checksum of the entry. To delete the first or to edit the entry confirms it.
"""

import re
import unicodedata
import zlib
from collections.abc import Iterable
from enum import Enum

_DIGITS = "bcdfghjkmnpqrstv"
"""So that no spreadsheet takes a checksum for a number, and no person for a word."""
_OF_SPELLINGS = "spellings "
_MARK = rf"({_OF_SPELLINGS})?(\??)\s*([{_DIGITS}]{{4}})"
_IN_A_LINE = re.compile(rf"\s*\[(?:[^\[\]]*; *)?({_MARK})\s*\]")


class Guessed(Enum):
    NOTHING = 0
    SPELLINGS = 1
    """The name is the user's."""
    ALL = 2


def mark_for(guessed: Guessed, name: str, spellings: Iterable[str]) -> str:
    prefix = {Guessed.NOTHING: "", Guessed.SPELLINGS: f"{_OF_SPELLINGS}?", Guessed.ALL: "?"}[guessed]
    return prefix + _checksum(name, spellings)


def guessed_by(mark: str, name: str, spellings: Iterable[str]) -> Guessed:
    found = re.fullmatch(_MARK, mark.strip().lower())
    if not (found and found[2] and found[3] == _checksum(name, spellings)):
        return Guessed.NOTHING
    return Guessed.SPELLINGS if found[1] else Guessed.ALL


def in_brackets(notes: Iterable[str], mark: str) -> str:
    """As it ends a line of text."""
    return f"[{'; '.join([*(re.sub('[][]', '', note) for note in notes), mark])}]"


def without_brackets(line: str) -> tuple[str, str]:
    """The line, and the mark that it had. A person may have typed on after that."""
    found = _IN_A_LINE.search(line)
    return (line[: found.start()] + line[found.end() :], found[1]) if found else (line, "")


def _checksum(name: str, spellings: Iterable[str]) -> str:
    heading, *others = (" ".join(unicodedata.normalize("NFC", text).split()) for text in (name, *spellings))
    value = zlib.crc32(ascii([heading, *sorted(set(others) - {heading})]).encode())
    return "".join(_DIGITS[value >> shift & 15] for shift in (0, 4, 8, 12))
