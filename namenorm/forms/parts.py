"""Cut a full name into its parts, and tell a person's name from others."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import regex

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import fold, is_cased, phrase_of, spans_of, words_of
from namenorm.forms.name_rules import name_rules
from namenorm.forms.numbers import number_at
from namenorm.models.model import load_model

Role = Literal["word", "initial", "particle", "number", "title", "generation", "honour", "legal form", "note"]
Kind = Literal["person", "thing", "unclear"]
"""Only a person's name has initials, nicknames and middle names. Hope Solo and Big Apple are unclear."""

TRIMMINGS: tuple[Role, ...] = ("title", "honour", "legal form", "note")
"""What is often left out when a name is said."""

_ASIDE = regex.compile(
    r"(?<=\S.*)\((?P<note>[^()]+)\)|(?<=\S.*)\[(?P<note>[^\[\]]+)\]"
    r"|, *(?P<note>\d{4} ?[-–] ?(?:\d{4})?)\.?$"  # the years of a life, as catalogues give them
    r'|(?<= )["“„][^"“”„]+["”“](?= \w)'  # a nickname
)
_WITHIN_A_NAME = regex.compile(r"[ .&+/-]*")
_JOINS_WORDS = ("", "'", "’", "ʼ", "`")
_DIGITS_OR_LETTERS = regex.compile(r"\d+(?:(?:st|nd|rd|th)$)?|\D+", regex.IGNORECASE)
_VOWEL = regex.compile("[aeiouy]")
_OF_AN_ORGANISATION = regex.compile(r"[&;/|+@]")
_LONGEST_ENDING = 6
_MOST_INITIALS = 3
_HIGHEST_GENERATION = 5
_EVERYDAY_ZIPF, _COMMON_ZIPF = 5.15, 4.3
_MOSTLY_LOWER_CASE = -0.5


class Part(NamedTuple):
    text: str
    """Folded. That of a number is its digits."""
    role: Role
    start: int
    stop: int
    """Where it stands in the name as written."""


@dataclass(frozen=True)
class FullName:
    written: str
    parts: tuple[Part, ...]
    """In the order in which they are said: the given name first."""
    kind: Kind
    is_inverted: bool

    @property
    def is_personal(self) -> bool:
        return self.kind == "person"

    def texts(self, *roles: Role) -> tuple[str, ...]:
        return tuple([part.text for part in self.parts if part.role in roles])

    def spelling(self, part: Part) -> str:
        return self.written[part.start : part.stop]

    def said(self, *left_out: Role) -> str:
        """As written, but in the order in which it is said, and less some kinds of part."""
        parts = [part for part in self.parts if part.role not in left_out]
        gaps = (
            self.written[one.stop : other.start] if one.stop <= other.start else " "
            for one, other in pairwise(parts)
        )
        spaced = ["", *(gap if _WITHIN_A_NAME.fullmatch(gap) else " " for gap in gaps)]
        return "".join(gap + self.spelling(part) for gap, part in zip(spaced, parts, strict=True))


def parse_name(name: str, *, has_legal_forms: bool = True) -> FullName:
    """The parts of a name that has a letter or a digit."""
    return _Parser(name).full_name(has_legal_forms)


class _Parser:
    """Every part starts as a word. Titles and suffixes are peeled off its ends, and the rest are sorted."""

    def __init__(self, name: str) -> None:
        self._name, self._rules, self._is_cased = name, name_rules(), is_cased(name)
        asides = list(_ASIDE.finditer(name)) if not name.replace(" ", "").isalpha() else []
        self._notes = [
            Part(text, "note", *aside.span()) for aside in asides if (text := phrase_of(aside["note"] or ""))
        ]
        self._text = _ASIDE.sub(lambda aside: " " * len(aside[0]), name) if asides else name
        if not (words := list(_words_in(self._text))):
            self._text, self._notes, words = name, [], list(_words_in(name))
        self._words, self._before, self._after = words, list[Part](), list[Part]()

    def full_name(self, has_legal_forms: bool) -> FullName:
        if has_legal_forms:
            self._peel_legal_forms()
        is_organisation = bool(self._before or self._after) or self._is_organisation()
        if not is_organisation:
            self._peel_suffixes()
        is_inverted = self._put_in_order(is_organisation)
        if not is_organisation:
            self._peel_suffixes()
        self._peel_titles(is_organisation)
        parts = list(self._sorted_words())
        if not is_organisation and not is_inverted and (count := _closing_initials(parts)):
            parts, is_inverted = parts[-count:] + parts[:-count], True
        has_generation = self._is_generation(parts[-1])
        kind = "thing" if is_organisation else self._kind(parts[: len(parts) - has_generation])
        if has_generation and kind == "person":
            parts[-1] = parts[-1]._replace(role="generation")
        elif has_generation:
            kind = "thing"
        return FullName(self._name, (*self._before, *parts, *self._after, *self._notes), kind, is_inverted)

    def _peel_legal_forms(self) -> None:
        while (count := self._ending(self._rules.legal_forms)) and self._is_legal_form(self._words[-count:]):
            self._peel_end(count, "legal form")
        first = self._words[0]
        if (
            len(self._words) > 1
            and first.text in self._rules.leading_legal_forms
            and self._spelling(first).isupper()
        ):
            self._before.append(self._words.pop(0)._replace(role="legal form"))

    def _is_legal_form(self, words: list[Part]) -> bool:
        """Two letters are mostly initials, as in "Doe JA" and "Doe, S.A.". Teo and Sá are surnames, and Fast
        Company is not Fast."""
        form, rules = "".join(word.text for word in words), self._rules
        follows_one_word, spelling = len(self._words) == len(words) + 1, self._spelling(words[0])
        if len(form) == 2:
            is_a_word = len(spelling) == 2 and spelling.istitle() and form not in rules.titled_legal_forms
            follows_a_surname = follows_one_word and "," in self._gap(words[0])
            return form in rules.short_legal_forms and not (is_a_word or follows_a_surname)
        if follows_one_word and _is_ordinary(form) and _is_ordinary(self._words[0].text):
            return False
        return form not in rules.doubtful_legal_forms or len(words) > 1

    def _is_organisation(self) -> bool:
        """Church is a surname if it has only a given name beside it."""
        words, rules = [word.text for word in self._words], self._rules
        if (
            len(words) == 2
            and rules.given_names.intersection(words)
            and rules.also_surnames.intersection(words)
        ):
            return False
        return (
            not rules.organisation_words.isdisjoint(words)
            or any(len(word) > 2 and word in rules.conjunctions for word in words[1:-1])
            or bool(_OF_AN_ORGANISATION.search(self._text))
        )

    def _peel_suffixes(self) -> None:
        while len(self._words) > 2:
            if generation := self._rules.generations.get(self._words[-1].text):
                self._after.insert(0, self._words.pop()._replace(text=generation, role="generation"))
            elif self._words[-1].text in self._rules.titles and "," in self._gap(self._words[-1]):
                self._before.append(self._words.pop()._replace(role="title"))
            elif (count := self._ending(self._rules.honours)) and len(self._words) > count + 1:
                self._peel_end(count, "honour")
            else:
                break

    def _put_in_order(self, is_organisation: bool) -> bool:
        """Of "Doe, John", "Doe Jr., John" and "Michigan, University of". A last numeral stays last."""
        if "," not in self._text:
            return False
        words = self._words
        commas = [n for n in range(1, len(words)) if "," in self._gap(words[n])]
        closing = (
            words[-1:] if len(words) > 2 and len(words[-1].text) > 1 and self._numeral(words[-1]) else []
        )
        stop = len(words) - len(closing)
        commas = [n for n in commas if n < stop and words[n].text not in self._rules.generations]
        ends_in_a_particle = words[-1].text in self._rules.particles or words[-1].text in self._rules.articles
        if (
            len(commas) != 1
            or (is_organisation and not ends_in_a_particle)
            or words[commas[0]].text.isdigit()
        ):
            return False
        self._words = words[commas[0] : stop] + words[: commas[0]] + closing
        return True

    def _peel_titles(self, is_organisation: bool) -> None:
        """A surname alone is too little to go by, so Dr Pepper keeps its title."""
        words, rules = self._words, self._rules
        if len(words) > 1 and words[0].text in rules.articles:
            self._before.append(words.pop(0)._replace(role="particle"))
        count = 0
        while count < len(words) - 2 and (
            words[count].text in rules.titles or words[count].text in rules.ranks
        ):
            count += 1
        is_rank = any(word.text not in rules.titles for word in words[:count])
        if count and not is_organisation and not (is_rank and _is_ordinary(words[count].text)):
            self._before += [word._replace(role="title") for word in words[:count]]
            del words[:count]

    def _sorted_words(self) -> Iterator[Part]:
        """Numbers, particles, initials and words. One word alone, such as Eleven or Van, is only itself."""
        words, texts, place = self._words, [word.text for word in self._words], 0
        while place < len(words):
            word, length = words[place], 1
            if len(words) == 1 and not word.text.isdigit():
                yield word
            elif self._is_particle(place) and not (
                word.text in self._rules.articles and self._number(texts, place)
            ):
                yield word._replace(role="particle")
            elif number := self._number(texts, place):
                digits, length = number
                yield Part(digits, "number", word.start, words[place + length - 1].stop)
            elif self._is_initials(word):
                yield from (
                    Part(letter, "initial", word.start + n, word.start + n + 1)
                    for n, letter in enumerate(word.text)
                )
            else:
                yield word
            place += length

    def _is_particle(self, place: int) -> bool:
        """The Al of Al Gore is none, but those of al-Sadr and Al-Sadr are."""
        word, rules = self._words[place], self._rules
        if place == len(self._words) - 1:
            return False
        is_lower_case = self._is_cased and self._spelling(word).islower()
        if word.text in rules.conjunctions:
            return place > 0 and (is_lower_case or word.text == "and")
        is_joined = self._text.startswith("-", word.stop)
        is_particle = word.text in rules.particles or word.text in rules.articles
        return is_particle and (place > 0 or is_lower_case or is_joined)

    def _number(self, texts: list[str], place: int) -> tuple[str, int] | None:
        number = number_at(texts, place, DEFAULT_LANGUAGE) if _may_open_a_number(texts[place]) else None
        if number is None or (number.kind == "roman" and not self._numeral(self._words[place])):
            return None
        return number.digits, number.length

    def _numeral(self, word: Part) -> bool:
        """An initial is no Roman numeral. Nor is Xi."""
        number = number_at(["", word.text], 1, DEFAULT_LANGUAGE) if _may_open_a_number(word.text) else None
        if number is None or number.kind != "roman":
            return False
        if len(word.text) > 1:
            return not self._spelling(word).istitle() or not _VOWEL.search(word.text[1:].replace("ii", ""))
        is_last = word is self._words[-1] and not self._text.startswith(".", word.stop)
        return is_last and self._gap(word) == " " and len(self._words[-2].text) > 1

    def _is_initials(self, word: Part) -> bool:
        spelling = self._spelling(word)
        if len(spelling) != len(word.text) or spelling.upper() == spelling.lower():
            return False
        if len(spelling) > _MOST_INITIALS or (self._is_cased and not spelling.isupper()):
            return len(spelling) == 1
        is_a_word = word.text in self._rules.not_initials or word.text in self._rules.abbreviations
        is_unpronounceable = word.text.isascii() and not _VOWEL.search(word.text) and not is_a_word
        return len(spelling) <= 1 + self._is_cased or is_unpronounceable

    def _kind(self, parts: list[Part]) -> Kind:
        words = [part for part in parts if part.role != "particle"]
        if len(words) < 2 or any(part.role == "number" for part in words):
            return "thing"
        is_plainly_personal = any(part.role == "title" for part in self._before) or any(
            part.role == "initial" and self._text.startswith(".", part.stop) for part in words[1:-1]
        )
        is_ordinary = any(part.role == "word" and _is_ordinary(part.text) for part in words[:-1])
        return "unclear" if is_ordinary and not is_plainly_personal else "person"

    def _is_generation(self, part: Part) -> bool:
        if part.role != "number" or not 1 < int(part.text[:2]) <= _HIGHEST_GENERATION:
            return False
        number = number_at(["", *words_of(self._spelling(part))], 1, DEFAULT_LANGUAGE)
        return number is not None and number.kind != "cardinal"

    def _ending(self, phrases: frozenset[str]) -> int:
        """How many of the last words make one of the phrases. The first word is never among them."""
        ending, longest = "", 0
        for count in range(1, min(len(self._words), _LONGEST_ENDING + 1)):
            ending = self._words[-count].text + ending
            longest = count if ending in phrases else longest
        return longest

    def _peel_end(self, count: int, role: Role) -> None:
        words = self._words[-count:]
        self._after.insert(
            0, Part("".join(word.text for word in words), role, words[0].start, words[-1].stop)
        )
        del self._words[-count:]

    def _spelling(self, part: Part) -> str:
        return self._text[part.start : part.stop]

    def _gap(self, word: Part) -> str:
        """What stands before a word, as written."""
        start = word.start
        while start and not self._text[start - 1].isalnum():
            start -= 1
        return self._text[start : word.start]


def _words_in(text: str) -> Iterator[Part]:
    """O'Keeffe is one word, as is a run of Chinese characters. GPT4 is two."""
    spans: list[tuple[int, int]] = []
    for start, stop in spans_of(text):
        is_joined = spans and text[spans[-1][1] : start] in _JOINS_WORDS
        spans.append((spans.pop()[0] if is_joined else start, stop))
    for start, stop in spans:
        if text[start:stop].isalpha():
            yield Part(fold(text[start:stop]), "word", start, stop)
            continue
        for run in _DIGITS_OR_LETTERS.finditer(text, start, stop):
            if letters := phrase_of(run[0]).replace(" ", ""):
                yield Part(letters, "word", *run.span())


def _closing_initials(parts: list[Part]) -> int:
    """How many follow the surname, as in "Doe JA"."""
    count = next((n for n, part in enumerate(reversed(parts)) if part.role != "initial"), 0)
    return 0 if any(part.role in ("initial", "number") for part in parts[: len(parts) - count]) else count


@lru_cache(maxsize=1 << 16)
def _may_open_a_number(word: str) -> bool:
    return number_at(["", word, "first"], 1, DEFAULT_LANGUAGE) is not None


@lru_cache(maxsize=1 << 16)
def _is_ordinary(word: str) -> bool:
    """Whether it is an English word sooner than a name."""
    if word in name_rules().given_names or (level := zipf(word, DEFAULT_LANGUAGE)) < _COMMON_ZIPF:
        return False
    return (
        level >= _EVERYDAY_ZIPF
        or load_model("speech").parts["triggers"].capital_odds(word) < _MOSTLY_LOWER_CASE
    )
