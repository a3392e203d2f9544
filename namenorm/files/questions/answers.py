"""A file of answers, in any order. A later one takes the place of an earlier."""

import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from indexer.errors import InputError
from indexer.formats.decoding import decode, is_binary, read_bytes
from indexer.formats.office import office_text
from indexer.formats.transcript import ANSWERS_OPENING
from indexer.text.words import phrase_of
from namenorm.files.questions.chatter import statements_in

VERSION = 1
SENT = "# asked:"
"""Opens a line with the codes of what a server need not be sent again."""
_STATED_VERSION = re.compile(rf"{ANSWERS_OPENING}(\d+)")


class Answer(NamedTuple):
    code: str
    heard: str
    right: str
    is_sure: bool
    file: Path
    line: int

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    @property
    def citation(self) -> str:
        return f"a model's answer in {self.file.name}, line {self.line}"


@dataclass
class Answers:
    passed: set[str] = field(default_factory=set)
    """The codes of the questions in which nothing wrong was seen."""
    sent: set[str] = field(default_factory=set)
    not_understood: list[str] = field(default_factory=list)
    """Where each such line is."""
    _changes: dict[tuple[str, str], Answer] = field(default_factory=dict)
    """By code and folded quotation."""
    _last_passed: set[str] = field(default_factory=set)

    @property
    def changes(self) -> list[Answer]:
        """One that was taken back is still worth a look."""
        own = self._changes.values()
        return [one._replace(is_sure=False) if one.code in self._last_passed else one for one in own]

    @property
    def codes(self) -> set[str]:
        return self.passed.union(code for code, _ in self._changes)

    @property
    def checksum(self) -> str:
        return f"{zlib.crc32(ascii([*self.changes, *sorted(self.passed)]).encode()):x}"

    @property
    def summary(self) -> str:
        counts = len(self.changes), len(self.passed), len(self.not_understood)
        return "{:,} with a spelling, {:,} with nothing wrong, {:,} not understood.".format(*counts)

    def read(self, text: str, file: Path) -> None:
        if (version := _STATED_VERSION.match(text)) and int(version[1]) > VERSION:
            raise InputError(f"{file}: these answers are of a newer format ({version[1]}); upgrade namenorm")
        for one in statements_in(text):
            if one.text.startswith(SENT):
                self.sent.update(one.codes)
            elif one.codes and one.passes:
                self.passed.update(one.codes)
                self._last_passed.update(one.codes)
            elif change := one.change:
                (code,) = one.codes
                self._changes[code, phrase_of(change.heard)] = Answer(code, *change, file, one.line)
                self._last_passed.discard(code)
            else:
                self.not_understood.append(f"{file}, line {one.line}")


def read_answers(paths: Iterable[Path]) -> Answers:
    answers = Answers()
    for path in paths:
        answers.read(text_in(path), path)
    return answers


def text_in(path: Path) -> str:
    if (text := office_text(content := read_bytes(path), path)) is None and is_binary(content):
        raise InputError(f"{path}: is not text; save the replies as plain text")
    return decode(content, path, None) if text is None else text
