"""Write questions as parts that each fit one chat. No text of the user's can pass for their syntax."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from indexer.formats.transcript import QUESTIONS_OPENING
from namenorm.files.escaping import printable
from namenorm.files.questions.codes import CODE, code_of

INSTRUCTIONS = Path(__file__).with_name("instructions.txt").read_text("utf-8")
PART_MARK = "====="
ARROW = re.compile(r"-+>|=+>?|[→⟶➔➜⇒]")
_HEADER = (
    f"{QUESTIONS_OPENING}1. Answer each part in a chat of its own. Save all the replies in one file, for"
    " `namenorm normalize --answers`.\n"
)
_SYNTAX = str.maketrans("[]{}|`<>", "()()/'()")


class Excerpt(NamedTuple):
    before: str
    marked: str
    after: str


@dataclass(frozen=True)
class Question:
    code: str
    occurrences: int
    excerpts: Sequence[Excerpt]
    guesses: Sequence[str]
    recording: str
    """That of its first excerpt."""
    place: int
    """Where that is among the archive's words."""

    @cached_property
    def line(self) -> str:
        """It is kept, as a sheet is laid out many times over to fit the budget."""
        excerpts = ("{}[{}]{}".format(*map(_plain, one)) for one in self.excerpts)
        guesses = f" {{{_listed(self.guesses)}}}" if self.guesses else ""
        return f"{self.code} {self.occurrences}x {' | '.join(excerpts)}{guesses}\n"


class Part(NamedTuple):
    text: str
    codes: list[str]
    """Those of its questions."""

    @property
    def code(self) -> str:
        return code_of(self.text, "part")


class Sheet(NamedTuple):
    part_size: int
    """In bytes."""
    known: Sequence[str]
    """Right spellings that hold for all recordings."""
    noted: Mapping[str, Sequence[str]]
    """By recording, the names in its own notes."""

    def parts(self, questions: Iterable[Question]) -> list[Part]:
        """In the order of speech, so that each question is context for the next."""
        opening = INSTRUCTIONS + (f"Known names: {_listed(self.known)}\n" if self.known else "")
        parts, room, recording = list[tuple[list[str], list[str]]](), 0, None
        for one in sorted(questions, key=lambda one: one.place):
            text = one.line if one.recording == recording else self._heading(one.recording) + one.line
            if size_of(text) > room:
                parts.append(([opening], []))
                room, text = self.part_size - size_of(opening), self._heading(one.recording) + one.line
            (texts, codes), room, recording = parts[-1], room - size_of(text), one.recording
            texts.append(text)
            codes.append(one.code)
        return [Part("".join(texts), codes) for texts, codes in parts]

    def _heading(self, recording: str) -> str:
        names = self.noted.get(recording)
        return f"\nRecording {_plain(recording)}" + (
            f". Its notes have: {_listed(names)}\n" if names else "\n"
        )


def questions_file(parts: Sequence[Part]) -> str:
    def marked(number: int, part: Part) -> Iterator[str]:
        yield f"\n{PART_MARK} Part {number} of {len(parts)} {PART_MARK}\n"
        yield part.text

    return "".join(chain([_HEADER], *(marked(*one) for one in enumerate(parts, 1))))


def size_of(text: str) -> int:
    return len(text.encode())


def _listed(names: Iterable[str]) -> str:
    return "; ".join(map(_plain, names))


def _plain(text: str) -> str:
    """A word that looks like a code is parted, so that a transcript cannot hold a ready answer."""
    text = printable(text.encode(errors="replace").decode())
    return CODE.sub(lambda code: f"{code[0][0]} {code[0][1:]}", ARROW.sub(" ", text).translate(_SYNTAX))
