"""Pick statements out of replies as chats give them: in fences, lists, tables or JSON, and cut short."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from indexer.text.words import words_of
from namenorm.files.questions.codes import CODE
from namenorm.files.questions.sheet import ARROW, INSTRUCTIONS, PART_MARK

THINKING = re.compile(r"<think>.*?(?:</think>|\Z)", re.DOTALL)
_BREAK = "\x1e"
"""Parts the statements that share a line."""
_OBJECT = re.compile(rf'(?:"({CODE.pattern})"\s*:\s*)?(\{{\s*"[^{{}}]*\}})')
_OTHER_ARROW = re.compile(r"-&gt;|\$?\\(?:rightarrow|to)\b\$?|(?<=[\"”*] )should be\b")
_MARKUP = re.compile(
    rf"^\s*(?:[-*•>]\s+|\d{{1,4}}[.)]\s+)*|~~.*?~~|[*`]|\\(?=\W)|\bcode\b:? *(?={CODE.pattern})",
    re.IGNORECASE,
)
_QUESTION = re.compile(rf"({CODE.pattern}) \d+x [^\[]*\[([^\]]+)\](?:(?!{ARROW.pattern}).)*", re.IGNORECASE)
_REMARK = re.compile(r"\s(?:[(\[{#]|//|[-–—]\s).*")
_AS_IT_IS = re.compile(r"ok|okay|correct|right|same|keep|unchanged|no change", re.IGNORECASE)
_HEDGE = re.compile(
    r"\?|\b(?:maybe|perhaps|possibly|probably|guess\w*|unsure|uncertain|not sure|low|no change|ignore)\b",
    re.IGNORECASE,
)
_WRAPPING = " \t\"'“”‘’«»:,;|_()[]{}"
_LONGEST_QUOTATION = 120


class Change(NamedTuple):
    heard: str
    right: str
    is_sure: bool


class Statement(NamedTuple):
    line: int
    text: str
    may_be_cut: bool

    @property
    def codes(self) -> list[str]:
        return [code.lower() for code in CODE.findall(self.text)]

    @property
    def passes(self) -> bool:
        """It says that nothing is wrong, or goes on with the codes of such a line."""
        *heard, rest = ARROW.split(CODE.sub(" ", self.text))
        words = words_of(rest)
        if heard:
            return bool(_AS_IT_IS.fullmatch(" ".join(words)))
        return not words or words[0] == "ok" or bool(_AS_IT_IS.fullmatch(words[-1]) and "not" not in words)

    @property
    def change(self) -> Change | None:
        """The code should come last, so that a reply which is cut short loses it."""
        if len(self.codes) != 1:
            return None
        before, after = CODE.split(self.text)
        if ARROW.search(before):
            sides, remarks = ARROW.split(before), [after]
        elif ARROW.search(after):
            sides, remarks = ARROW.split(f"{before.strip(_WRAPPING)} {after}"), []
        else:
            cells = re.split(r"[|\t]" if re.search(r"[|\t]", self.text) else "[,;\0]", f"{before}\0{after}")
            cells = [cell for cell in (one.replace("\0", "") for one in cells) if cell.strip(_WRAPPING)]
            sides, remarks = cells[:2], cells[2:]
        spellings = list(map(_spelling, sides))
        if len(sides) != 2 or not all(words_of(one) and len(one) <= _LONGEST_QUOTATION for one in spellings):
            return None
        remarks += _REMARK.findall(f"{sides[1]} ")
        is_cut = self.may_be_cut and bool(after) and not remarks and self.text[-1].isalnum()
        is_hedged = "?" in sides[1] or any(map(_HEDGE.search, remarks))
        return Change(spellings[0], spellings[1], not (is_cut or is_hedged))


def statements_in(text: str) -> Iterator[Statement]:
    """Those with a code or an arrow. A person may have answered in the questions file."""
    text = THINKING.sub(lambda thought: "\n" * thought[0].count("\n"), text)
    last = text.rstrip().count("\n") + 1
    is_unfinished = not text.endswith("\n") or text.count("```") % 2 == 1
    instructions = set(INSTRUCTIONS.splitlines())
    for number, written in enumerate(_OBJECT.sub(_as_a_row, text).split("\n"), 1):
        line = _MARKUP.sub("", _OTHER_ARROW.sub("->", written)).strip(" \t\r")
        if line in instructions or line.startswith(PART_MARK) or _QUESTION.fullmatch(line):
            continue
        for own in map(str.strip, _parted(_QUESTION.sub(r"\1 \2 ", line))):
            if CODE.search(own) or (ARROW.search(own) and words_of(own)):
                yield Statement(number, own, own.startswith("|") or (is_unfinished and number == last))


def _parted(line: str) -> list[str]:
    """A chat that shows Markdown joins lines."""
    if len(ARROW.findall(line)) > 1 and not CODE.match(line):
        closed = re.compile(rf"(?:{ARROW.pattern}).*?{CODE.pattern}", re.IGNORECASE)
        line = closed.sub(rf"\g<0>{_BREAK}", line)
    return line.split(_BREAK)


def _as_a_row(found: re.Match[str]) -> str:
    with suppress(ValueError, RecursionError):
        values = [found[1] or "", *json.loads(found[2]).values()]
        cells = (" ".join(value.split()) for value in values if isinstance(value, str))
        return f"{_BREAK}|{'|'.join(cells)}|{_BREAK}" + "\n" * found[0].count("\n")
    return found[0]


def _spelling(side: str) -> str:
    unmarked = side.replace("[", "").replace("]", "").strip(_WRAPPING.replace(")", ""))
    plain = _REMARK.sub("", unmarked).removesuffix(" #").rstrip(f"{_WRAPPING}?-–—.").lstrip(f"{_WRAPPING}-–—")
    return " ".join(plain.split())
