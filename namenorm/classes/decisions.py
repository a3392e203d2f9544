"""The user's decisions about spellings, kept in a text file that they can edit."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from os import PathLike
from pathlib import Path
from typing import NamedTuple, Self

from indexer.engines.notes import FileNote, Note
from indexer.errors import InputError
from indexer.text.words import phrase_of
from namenorm.classes.groups import Groups
from namenorm.files.queries import LONGEST_NAME

_VERSION = 2
_STATED_VERSION = re.compile(r"(?<=namenorm decisions, version )\d+")
_HEADER = """\
# namenorm decisions, version 1. Tabs separate fields; a later line overrules an earlier.
#   join   A  B ...   these are spellings of one name
#   apart  A  B ...   A is no spelling of any of the others
#   root   A          A stands for its class
#   keep   A          A is right as it is written, and no spelling of another name
#   ignore A          A is no name
"""
_OF_VERSION_2 = ("keep", "ignore")
"""A file stays of version 1, which every release reads, until it has one of these."""
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")
_SPELLINGS_NEEDED = {
    "join": "two or more",
    "apart": "two or more",
    "root": "one",
    "keep": "one",
    "ignore": "one",
}


class Decision(NamedTuple):
    action: str
    spellings: tuple[str, ...]

    @classmethod
    def checked(cls, action: str, spellings: Iterable[str]) -> Self:
        decision = cls(action.lower(), tuple(" ".join(spelling.split()) for spelling in spellings))
        if decision.action not in _SPELLINGS_NEEDED:
            raise InputError(f"{action!r} is no decision; use join, apart, root, keep or ignore")
        if any(len(text) > LONGEST_NAME or _UNWRITABLE.search(text) for text in decision.spellings):
            raise InputError(
                f"a spelling is not valid text, or has over {LONGEST_NAME} characters; give names"
            )
        needed, phrases = _SPELLINGS_NEEDED[decision.action], set(decision.phrases)
        if "" in phrases or not phrases or (len(phrases) == 1) != (needed == "one"):
            raise InputError(
                f"{decision.action} takes {needed} spellings; case, accents and punctuation make no new one"
            )
        return decision

    @property
    def phrases(self) -> list[str]:
        return list(map(phrase_of, self.spellings))

    def __str__(self) -> str:
        return "\t".join([self.action, *self.spellings])


@dataclass(frozen=True)
class Decisions:
    made: Sequence[Decision] = ()
    """Oldest first."""

    @classmethod
    def read(cls, note: Note) -> Self:
        return cls.parse(note.read(), note)

    @classmethod
    def of_file(cls, path: str | PathLike[str] | None) -> Self:
        return cls.read(FileNote(Path(path))) if path else cls()

    @classmethod
    def parse(cls, text: str, where: object) -> Self:
        return cls([decision for _, decision in _in_lines(text, where)])

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256("\n".join(map(str, self.made)).encode()).hexdigest()[:16] if self.made else ""

    @cached_property
    def spelling_of(self) -> dict[str, str]:
        """Each folded phrase that a decision names, as the user wrote it."""
        return {phrase_of(spelling): spelling for decision in self.made for spelling in decision.spellings}

    @cached_property
    def roots(self) -> dict[str, int]:
        """The pinned roots, by folded phrase. The highest wins."""
        return {
            decision.phrases[0]: rank
            for rank, decision in enumerate(self.made, 1)
            if decision.action == "root"
        }

    @cached_property
    def left_alone(self) -> dict[str, str]:
        """The phrases that spell no other name, each with `keep` or `ignore`, until a join or a root."""
        actions: dict[str, str] = {}
        for decision in self.made:
            if decision.action in _OF_VERSION_2:
                actions[decision.phrases[0]] = decision.action
            elif decision.action != "apart":
                actions = {phrase: one for phrase, one in actions.items() if phrase not in decision.phrases}
        return actions

    @cached_property
    def vouched(self) -> frozenset[str]:
        """The phrases that the user has joined to another, or made a root."""
        named = {phrase for one in self.made if one.action in ("join", "root") for phrase in one.phrases}
        return frozenset(named.difference(self.left_alone))

    def bind(self, groups: Groups, numbers: dict[str, int]) -> None:
        """Apply the decisions, newest first, to groups that know every phrase of theirs."""
        for decision in reversed(self.made):
            is_a_join = decision.action == "join"
            named = [numbers[one] for one in decision.phrases if not (is_a_join and one in self.left_alone)]
            for other in named[1:]:
                (groups.join if is_a_join else groups.separate)(named[0], other)

    def after_joining(self, classes: Iterable[Iterable[str]]) -> "Decisions":
        return Decisions([*(Decision("join", tuple(spellings)) for spellings in classes), *self.made])

    def without_left_alone(self) -> "Decisions":
        """Those that are about particular names, and not about all."""
        return Decisions([decision for decision in self.made if decision.action not in _OF_VERSION_2])

    def about(self, phrase: str) -> tuple[list[str], list[str]]:
        """The other phrases that are joined with one, and those that are kept apart from it."""
        if phrase not in self.spelling_of:
            return [], []
        numbers, groups = self._settled
        others = [(other, number) for other, number in numbers.items() if other != phrase]
        return (
            [other for other, number in others if groups.leader(number) == groups.leader(numbers[phrase])],
            [other for other, number in others if groups.are_apart(number, numbers[phrase])],
        )

    def on_name(self, words: list[str]) -> tuple[list[list[str]], list[str]]:
        """The forms that decisions add, and the phrases they bar. One on a part holds in the whole."""
        joined, barred = [], [one for one in self.left_alone if not holds_any(" ".join(words), [one])]
        if self._words.isdisjoint(words):
            return [], barred
        for start, stop in combinations(range(len(words) + 1), 2):
            same, different = self.about(" ".join(words[start:stop]))
            joined += [[*words[:start], *phrase.split(), *words[stop:]] for phrase in same]
            barred += [phrase for phrase in different if not holds_any(" ".join(words), [phrase])]
        allowed = [form for form in joined if " ".join(form) not in barred]
        return sorted(allowed, key=len, reverse=True), barred

    @cached_property
    def _words(self) -> set[str]:
        return set(" ".join(self.spelling_of).split())

    @cached_property
    def _settled(self) -> tuple[dict[str, int], Groups]:
        numbers = {phrase: number for number, phrase in enumerate(self.spelling_of)}
        self.bind(groups := Groups(len(numbers)), numbers)
        return numbers, groups


def holds_any(phrase: str, parts: Iterable[str]) -> bool:
    return any(f" {part} " in f" {phrase} " for part in parts)


def _in_lines(text: str, where: object, *, latest_first: bool = False) -> Iterator[tuple[int, Decision]]:
    """Each decision with the index of its line. A faulty line is an error only when it is reached."""
    if (version := _STATED_VERSION.search(text)) and int(version[0]) > _VERSION:
        raise InputError(f"{where}: these decisions are of a newer format ({version[0]}); upgrade namenorm")
    for place, line in sorted(enumerate(text.split("\n")), reverse=latest_first):
        try:
            if decision := _parse_line(line):
                yield place, decision
        except InputError as error:
            raise InputError(f"{where}, line {place + 1}: {error}") from None


def _parse_line(line: str) -> Decision | None:
    """Editors turn tabs into spaces, so without a tab, two spaces separate; and without those, one."""
    if not (line := line.strip()) or line.startswith("#"):
        return None
    action, rest = [*line.split(maxsplit=1), ""][:2]
    takes_one = _SPELLINGS_NEEDED.get(action.lower()) == "one"
    separator = "\t" if "\t" in line or takes_one else "  " if "  " in rest else " "
    spellings = [spelling for spelling in rest.split(separator) if spelling.strip()]
    if separator == " " and len(spellings) > 2:
        raise InputError("it is unclear where each spelling ends; put tabs between them")
    return Decision.checked(action, spellings)


def _with_added(text: str, decision: Decision) -> str:
    text = f"{(text or _HEADER).rstrip()}\n{decision}\n"
    return _STATED_VERSION.sub(str(_VERSION), text, count=1) if decision.action in _OF_VERSION_2 else text


def record(note: Note, action: str, spellings: Sequence[str]) -> None:
    if action == "undo" and not spellings:
        take_back(note)
    elif action in ("undo", "drop"):
        raise InputError(
            "undo takes no spelling, and drop takes one and an index; see `namenorm decide --help`"
        )
    else:
        add(note, [Decision.checked(action, spellings)])


def add(note: Note, decisions: Sequence[Decision]) -> None:
    """All of them or none."""
    Decisions.read(note)  # so that a fault in it comes to light now
    note.edit(lambda text: reduce(_with_added, decisions, text))


def take_back(note: Note, decisions: Sequence[Decision] = ()) -> list[Decision]:
    """Remove these decisions, whatever has been decided since, or else the last one. Return those removed."""
    removed: list[Decision] = []

    def shortened(text: str) -> str:
        if not (last := next(_in_lines(text, note, latest_first=True), None)):
            raise InputError("there is no decision to undo; make one with `namenorm decide`")
        removed[:], lines = decisions or [last[1]], text.split("\n")
        for decision in removed:
            made = _in_lines("\n".join(lines), note, latest_first=True)
            if (place := next((place for place, one in made if one == decision), None)) is None:
                raise InputError("that decision has been undone already; see `namenorm decide list`")
            del lines[place]
        return "\n".join(lines)

    note.edit(shortened)
    return removed


def adopt(note: Note, decisions: Decisions) -> None:
    """Add those of the decisions that the note lacks."""

    def completed(text: str) -> str:
        known = set(Decisions.parse(text, note).made)
        return reduce(_with_added, (decision for decision in decisions.made if decision not in known), text)

    note.edit(completed)
