"""What is compared of a full name, and the ways in which it may be read."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import regex

from indexer.text.words import romanise
from namenorm.forms.name_rules import name_rules
from namenorm.forms.parts import FullName, Kind, Part, Role

_OF_AN_ALPHABET = regex.compile(r"[\p{Latin}\p{Cyrillic}\p{Greek}]+")
"""Other scripts lose too much when romanised: 王伟 and 王薇 are both Wang Wei."""
_MOST_WORDS_TO_TURN = 3


class Marks(NamedTuple):
    """What tells namesakes apart. A name may lack any of them."""

    sex: str = ""
    generation: str = ""
    note: str = ""
    legal_form: str = ""
    """One of two letters, since those may be initials: Smith AB is not Smith AG."""


_NO_MARKS = Marks()


class Reading(NamedTuple):
    words: tuple[str, ...]
    """With the given name first. An initial is a word of one letter."""
    numbers: tuple[str, ...]
    marks: Marks
    kind: Kind
    has_particle: bool = False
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
    kind = name.kind if name.texts("word") else "thing"
    has_particle = kind != "thing" and any(part.role == "particle" for part in _own_parts(name))
    return Reading(_words(name, kind, "word"), name.texts("number"), _marks(name), kind, has_particle)


def other_readings(name: FullName, plain: Reading) -> Iterator[Reading]:
    """De Niro may be DeNiro, al-Qaeda may be Al Qaeda, and Abe Shinzo may have its surname first."""
    parts = _own_parts(name)
    if any(part.role == "particle" for part in parts):
        joined = "".join(part.text + " " * (part.role != "particle") for part in parts)
        yield plain._replace(words=tuple(map(_in_latin, joined.split())))
        yield plain._replace(words=_words(name, plain.kind, "word", "particle"))
    elif plain.kind != "thing" and not name.is_inverted and 1 < len(plain.words) <= _MOST_WORDS_TO_TURN:
        first, *others = plain.words
        if len(first) > 1 and len(others[0]) > 1:
            yield plain._replace(words=(*others, first), is_turned=True)


def short_legal_forms(name: FullName) -> list[str]:
    forms = name.texts("legal form")
    return [form for form in forms if len(form) == 2 and form not in name_rules().abbreviations]


def _own_parts(name: FullName) -> list[Part]:
    articles = name_rules().articles
    return [
        part
        for part in name.parts
        if part.role in ("word", "initial") or (part.role == "particle" and part.text not in articles)
    ]


def _words(name: FullName, kind: Kind, *roles: Role) -> tuple[str, ...]:
    """With the initials of a person. The letters of an acronym are one word."""
    words: list[str] = []
    for role, run in groupby(name.parts, lambda part: part.role):
        texts = [_in_latin(part.text) for part in run]
        if role == "initial":
            words += [text[0] for text in texts] if kind == "person" else ["".join(texts)]
        elif role in roles:
            words += texts
    return tuple(words)


def _in_latin(word: str) -> str:
    return (romanise(word) or word) if not word.isascii() and _OF_AN_ALPHABET.fullmatch(word) else word


def _marks(name: FullName) -> Marks:
    if not name.texts("title", "generation", "note", "legal form"):
        return _NO_MARKS
    sexes = filter(None, map(name_rules().sexes.get, name.texts("title")))
    others = name.texts("generation"), name.texts("note"), short_legal_forms(name)
    return Marks(next(sexes, ""), *map(" ".join, others))
