"""What is compared of a full name, and the ways in which it may be read."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import regex

from indexer.text.words import romanise
from namenorm.forms.name_rules import name_rules
from namenorm.forms.parts import FullName, Part

_OF_AN_ALPHABET = regex.compile(r"[\p{Latin}\p{Cyrillic}\p{Greek}]+")
"""Other scripts lose too much when romanised: 王伟 and 王薇 are both Wang Wei."""
_MOST_WORDS_TO_TURN = 3


class Marks(NamedTuple):
    """What tells namesakes apart. A name may lack any of them."""

    sex: str = ""
    generation: str = ""
    note: str = ""


_NO_MARKS = Marks()


class Reading(NamedTuple):
    words: tuple[str, ...]
    """With the given name first. An initial is a word of one letter."""
    numbers: tuple[str, ...]
    marks: Marks
    is_personal: bool
    is_turned: bool = False

    @property
    def is_one_word(self) -> bool:
        """Whether that is all there is to it."""
        return len(self.words) == 1 and not self.numbers and not any(self.marks)


Identity = tuple[str, tuple[str, ...], Marks]


def identity(name: FullName, plain: Reading) -> Identity:
    """Equal for names that differ only in spacing, punctuation, titles, honours or legal form.

    One initial is kept from the next word, or J. Ames would be James.
    """
    parts = _own_parts(name)
    letters = [
        part.text for part in parts if part.text not in name_rules().conjunctions or part.role != "particle"
    ]
    if name.is_personal and parts[0].role == "initial" and parts[1].role != "initial":
        letters.insert(1, ".")
    return "".join(letters), plain.numbers, plain.marks


def plain_reading(name: FullName) -> Reading:
    """Without its particles."""
    parts = [part for part in _own_parts(name) if part.role != "particle"]
    is_personal = name.is_personal and any(part.role == "word" for part in parts)
    return Reading(_words(parts, is_personal), name.texts("number"), _marks(name), is_personal)


def other_readings(name: FullName, plain: Reading) -> Iterator[Reading]:
    """De Niro may be DeNiro, al-Qaeda may be Al Qaeda, and Abe Shinzo may have its surname first."""
    parts = _own_parts(name)
    if any(part.role == "particle" for part in parts):
        joined = "".join(part.text + " " * (part.role != "particle") for part in parts)
        yield plain._replace(words=tuple(map(_in_latin, joined.split())))
        yield plain._replace(words=_words(parts, plain.is_personal))
    if plain.is_personal and not name.is_inverted and len(plain.words) <= _MOST_WORDS_TO_TURN:
        first, *others = plain.words
        if len(first) > 1 and len(others[0]) > 1:
            yield plain._replace(words=(*others, first), is_turned=True)


def _own_parts(name: FullName) -> list[Part]:
    articles = name_rules().articles
    return [
        part
        for part in name.parts
        if part.role in ("word", "initial") or (part.role == "particle" and part.text not in articles)
    ]


def _words(parts: Sequence[Part], is_personal: bool) -> tuple[str, ...]:
    """The letters of an acronym are one word."""
    if is_personal:
        return tuple(_in_latin(part.text)[: 1 if part.role == "initial" else None] for part in parts)
    words: list[str] = []
    for are_letters, run in groupby(parts, lambda part: part.role == "initial"):
        texts = [part.text for part in run]
        words += ["".join(texts)] if are_letters else texts
    return tuple(map(_in_latin, words))


def _in_latin(word: str) -> str:
    return (romanise(word) or word) if not word.isascii() and _OF_AN_ALPHABET.fullmatch(word) else word


def _marks(name: FullName) -> Marks:
    if not name.texts("title", "generation", "note"):
        return _NO_MARKS
    sexes = filter(None, map(name_rules().sexes.get, name.texts("title")))
    return Marks(next(sexes, ""), " ".join(name.texts("generation")), " ".join(name.texts("note")))
