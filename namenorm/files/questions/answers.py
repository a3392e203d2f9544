"""Read answers as chats give them: in fences, lists or tables, with chatter, cut short, and in any order."""

import json
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from indexer.errors import InputError
from indexer.formats.decoding import decode, is_binary, read_bytes
from indexer.formats.office import office_text
from indexer.formats.transcript import ANSWERS_OPENING
from indexer.text.words import phrase_of, words_of
from namenorm.files.questions.codes import CODE
from namenorm.files.questions.sheet import ARROW, INSTRUCTIONS, PART_MARK

VERSION = 1
SENT = "# asked:"
"""Opens a line with the codes of a part that a server has replied to, whatever it said."""
THINKING = re.compile(r"<think>.*?(?:</think>|\Z)", re.DOTALL)
_STATED_VERSION = re.compile(rf"{ANSWERS_OPENING}(\d+)")
_OBJECT = re.compile(r'\{\s*"[^{}]*\}')
_MARKUP = re.compile(r"^\s*(?:[-*•>]\s+|\d{1,4}[.)]\s+)*|[*`]|\\(?=\W)")
_QUESTION = re.compile(rf"({CODE.pattern}) \d+x [^\[]*\[([^\]]+)\](?:(?!{ARROW.pattern}).)*", re.IGNORECASE)
_CELL_EDGE = re.compile(r"[|\t]")
_REMARK = re.compile(r"\s(?:[(\[{#]|//|[-–—]\s).*")
_HEDGE = re.compile(
    r"\?|\b(?:maybe|perhaps|possibly|probably|guess|unsure|uncertain|not sure)\b", re.IGNORECASE
)
_AS_IT_IS = re.compile(r"ok|okay|correct|right|same|keep|unchanged|no change", re.IGNORECASE)
_WRAPPING = " \t\"'“”‘’«»:,;|_()[]{}"
_LONGEST_QUOTATION = 120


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
    changes: dict[tuple[str, str], Answer] = field(default_factory=dict)
    """By code and folded quotation, so that a later answer takes an earlier one's place."""
    passed: set[str] = field(default_factory=set)
    """The codes of the questions in which nothing wrong was seen."""
    sent: set[str] = field(default_factory=set)
    not_understood: list[str] = field(default_factory=list)
    """Where each such line is."""

    @property
    def codes(self) -> set[str]:
        return self.passed.union(code for code, _ in self.changes)

    @property
    def checksum(self) -> str:
        return f"{zlib.crc32(ascii([*self.changes.values(), *sorted(self.passed)]).encode()):x}"

    @property
    def summary(self) -> str:
        counts = len(self.changes), len(self.passed), len(self.not_understood)
        return "{:,} with a spelling, {:,} with nothing wrong, {:,} not understood.".format(*counts)

    def read(self, text: str, file: Path) -> None:
        if (version := _STATED_VERSION.match(text)) and int(version[1]) > VERSION:
            raise InputError(f"{file}: these answers are of a newer format ({version[1]}); upgrade namenorm")
        for number, line, is_whole in _lines(text):
            codes = [code.lower() for code in CODE.findall(line)]
            if line.startswith(SENT):
                self.sent.update(codes)
            elif codes and _passes(line):
                self.passed.update(codes)
            elif len(codes) == 1 and (change := _change(line, is_whole)):
                self.changes[codes[0], phrase_of(change[0])] = Answer(codes[0], *change, file, number)
            elif codes or (ARROW.search(line) and words_of(line)):
                self.not_understood.append(f"{file}, line {number}")


def read_answers(paths: Iterable[Path]) -> Answers:
    answers = Answers()
    for path in paths:
        answers.read(text_in(path), path)
    return answers


def text_in(path: Path) -> str:
    if (text := office_text(content := read_bytes(path), path)) is None and is_binary(content):
        raise InputError(f"{path}: is not text; save the replies as plain text")
    return decode(content, path, None) if text is None else text


def _lines(text: str) -> Iterator[tuple[int, str, bool]]:
    """Each with its number, and whether it has an end. A person may have answered in the questions file."""
    text = THINKING.sub(lambda thought: "\n" * thought[0].count("\n"), text)
    lines = _OBJECT.sub(_as_a_row, text).split("\n")
    instructions = set(INSTRUCTIONS.splitlines())
    for number, written in enumerate(lines, 1):
        line = _MARKUP.sub("", written.replace("&gt;", ">")).strip()
        is_ours = line in instructions or line.startswith(PART_MARK) or _QUESTION.fullmatch(line)
        if not is_ours:
            yield number, _QUESTION.sub(r"\1 \2 ", line), number < len(lines)


def _as_a_row(found: re.Match[str]) -> str:
    with suppress(ValueError):
        cells = [value for value in json.loads(found[0]).values() if isinstance(value, str)]
        return f"|{'|'.join(' '.join(cell.split()) for cell in cells)}|" + "\n" * found[0].count("\n")
    return found[0]


def _passes(line: str) -> bool:
    """It says that nothing is wrong, or goes on with the codes of such a line."""
    *heard, rest = ARROW.split(CODE.sub(" ", line))
    words = words_of(rest)
    if heard:
        return bool(_AS_IT_IS.fullmatch(" ".join(words)))
    return not words or words[0] == "ok" or bool(_AS_IT_IS.fullmatch(words[-1]) and "not" not in words)


def _change(line: str, is_whole: bool) -> tuple[str, str, bool] | None:
    """The code comes last, so a reply that is cut short loses it. In any other order, the end may be lost."""
    before, after = CODE.split(line)
    ends_in_code = bool(ARROW.search(before))
    if ARROW.search(line):
        sides = ARROW.split(before if ends_in_code else f"{before.strip(_WRAPPING)} {after}")
    else:
        sides = [cell for cell in _CELL_EDGE.split(f"{before}|{after}") if words_of(cell)][:2]
    if len(sides) != 2:
        return None
    heard, right = (_spelling(side) for side in sides)
    if not all(words_of(side) and len(side) <= _LONGEST_QUOTATION for side in (heard, right)):
        return None
    remarks = [*_REMARK.findall(f"{sides[1]} "), after * ends_in_code, "?" * ("?" in sides[1])]
    may_be_cut = not is_whole and not ends_in_code and line[-1].isalnum() and bool(after)
    return heard, right, not (may_be_cut or any(map(_HEDGE.search, remarks)))


def _spelling(side: str) -> str:
    unmarked = side.replace("[", "").replace("]", "").strip(_WRAPPING.replace(")", ""))
    return " ".join(_REMARK.sub("", unmarked).strip(f"{_WRAPPING}?-–—").removesuffix(" #").split())
