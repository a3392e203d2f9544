"""Numbers in digits, words and Roman numerals. The words are Unicode CLDR's."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from typing import TYPE_CHECKING, Literal, NamedTuple

import roman

from indexer.derived import Derived, derived
from indexer.text.words import phrase_of
from namenorm.forms.rules import rules_of, with_english

if TYPE_CHECKING:
    from unicode_rbnf import RbnfEngine

Kind = Literal["cardinal", "ordinal", "roman"]

_CLDR_CODES = {"nb": "no", "sh": "hr"}
_LISTED = (*range(100), *range(100, 1001, 100))
"""The numbers whose words are looked up. Larger ones are put together from these."""
_MULTIPLIERS = (100, 1000)
_LONGEST_LISTED = 4
_MOST_DIGITS = 9
_ROMAN = re.compile(r"x{0,3}(?:ix|iv|v?i{0,3})")
"""Those of monarchs, wars and sequels. With L, C, D or M, they are more often letters."""
_HIGHEST_ROMAN = 39
_DIGITS = re.compile(r"([0-9]+)(\D*)")


class Number(NamedTuple):
    digits: str
    kind: Kind
    length: int
    """How many words it took."""


def has_the_numbers_of(name: Sequence[str], phrase: Sequence[str], language: str) -> bool:
    """A different number is a different name. A number may be misheard as a word, but not left out."""
    ours, our_letters = _numbers_and_letters(tuple(name), language) if may_hold_a_number(name) else ([], 0)
    if not ours:
        return True
    theirs, their_letters = _numbers_and_letters(tuple(phrase), language)
    return "".join(theirs) == "".join(ours) or (set(theirs) < set(ours) and their_letters > our_letters + 1)


def is_inside_a_number(words: Sequence[str], place: int, gap: str, language: str) -> bool:
    """Whether the gap before a word is inside a number, as in "twenty one", "4.5" or "four point five"."""

    def digits(start: int, stop: int) -> str:
        number = number_at(words[start:stop], 0, language) if 0 <= start < stop <= len(words) else None
        return number.digits if number and number.length == stop - start else ""

    if gap not in (" ", "-", ".") or not (before := digits(place - 1, place)):
        return False
    after, both = digits(place, place + 1), digits(place - 1, place + 1)
    points = [point for one in with_english(language) for point in rules_of(one).decimal_points]
    has_decimals = " ".join(words[place : place + 1]) in points and digits(place + 1, place + 2)
    return bool(after if gap == "." else has_decimals or both not in ("", before + after))


def may_hold_a_number(name: Sequence[str]) -> bool:
    """A name that is one word, such as Otto or Eleven, is no number."""
    return len(name) > 1 or not name[0].isalpha()


@lru_cache(maxsize=1024)
def _numbers_and_letters(words: tuple[str, ...], language: str) -> tuple[list[str], int]:
    """The digits of each number, and how many letters there are besides."""
    numbers, letters, place = [], 0, 0
    while place < len(words):
        if number := number_at(words, place, language):
            numbers.append(number.digits)
        else:
            numbers += [digits for digits, _ in _DIGITS.findall(words[place])]
            letters += sum(map(str.isalpha, words[place]))
        place += number.length if number else 1
    return numbers, letters


def number_at(words: Sequence[str], start: int, language: str) -> Number | None:
    """The longest number that opens at a word, in the language or in English."""
    found = (_number_at(words, start, one) for one in with_english(language))
    return max(filter(None, found), key=lambda number: number.length, default=None)


def _number_at(words: Sequence[str], start: int, language: str) -> Number | None:
    """A name's first word is never a Roman numeral."""
    word, rules = words[start], rules_of(language)
    if (found := _DIGITS.fullmatch(word)) and (not found[2] or found[2] in rules.ordinal_suffixes):
        return Number(found[1], "ordinal" if found[2] else "cardinal", 1)
    if start and _ROMAN.fullmatch(word):
        return Number(str(roman.fromRoman(word.upper())), "roman", 1)
    if start and word in rules.ordinal_articles and start + 1 < len(words):
        number = _number_at(words, start + 1, language)
        return number._replace(length=number.length + 1) if number and number.kind == "ordinal" else None
    return _spelled_at(words, start, language)


def _spelled_at(words: Sequence[str], start: int, language: str) -> Number | None:
    """Groups that do not add up are read one after another, as "seven forty seven" is."""
    groups: list[int] = []
    place = stop = start
    kind: Kind = "cardinal"
    while kind == "cardinal" and (listed := _listed_at(words, place, language, is_inside=place > start)):
        value, kind, stop = int(listed.digits), listed.kind, place + listed.length
        last = groups[-1] if groups else 0
        if value in _MULTIPLIERS and 0 < last % 1000 < value:
            groups[-1] += last % 1000 * (value - 1)
        elif value and last and last % 10 ** len(str(value)) == 0 and last > 10:
            groups[-1] += value
        else:
            groups.append(value)
        place = stop + (groups[-1] % 100 == 0 and " ".join(words[stop : stop + 1]) in _joiners(language))
    return Number("".join(map(str, groups)), kind, stop - start) if groups else None


def _listed_at(words: Sequence[str], start: int, language: str, *, is_inside: bool) -> Number | None:
    for stop in range(min(start + _LONGEST_LISTED, len(words)), start, -1):
        phrase = " ".join(words[start:stop])
        if is_inside and phrase in rules_of(language).zeros:
            return Number("0", "cardinal", 1)
        if listed := _listed(language).get(phrase):
            return listed
    return None


def as_cardinal(digits: str, language: str) -> list[str]:
    """In words, the usual way first: 747 is also "seven forty seven" and "seven four seven"."""
    if len(digits) > _MOST_DIGITS:
        return []
    value, rules = int(digits), rules_of(language)
    ways = [] if digits.startswith("0") and value else list(_spelled(value, "CARDINAL", language))
    if len(digits) == 4 and ways:
        ways = [*_spelled(value, "YEAR", language), *ways]
    if len(digits) > 2:
        for zero in [*rules.zeros, _usual(0, language)]:
            singly = [zero if digit == "0" else _usual(int(digit), language) for digit in digits]
            last_two = " ".join(singly[-2:]) if digits[-2] == "0" else _usual(value % 100, language)
            ways += [" ".join(singly), f"{_usual(value // 100, language)} {last_two}"]
        hundreds, rest = _usual(value - value % 100, language), _usual(value % 100, language)
        ways += [f"{hundreds} {joiner} {rest}" for joiner in _joiners(language)]
    return [way for way in dict.fromkeys(ways) if way.strip()]


def as_ordinal(digits: str, language: str) -> list[str]:
    spelled = _spelled(int(digits), "ORDINAL", language) if len(digits) <= _MOST_DIGITS else ()
    return [*spelled, *(digits + suffix for suffix in rules_of(language).ordinal_suffixes)]


def as_roman(digits: str) -> list[str]:
    return (
        [roman.toRoman(int(digits)).lower()] if len(digits) < 3 and 0 < int(digits) <= _HIGHEST_ROMAN else []
    )


def _joiners(language: str) -> list[str]:
    return rules_of(language).after_hundreds


def _usual(value: int, language: str) -> str:
    return next(iter(_spelled(value, "CARDINAL", language)), "")


@cache
def _listed(language: str) -> dict[str, Number]:
    def entries(kind: Kind) -> Iterator[tuple[str, Number]]:
        for value in _LISTED:
            for phrase in _spelled(value, kind.upper(), language):
                yield phrase, Number(str(value), kind, len(phrase.split()))
                if value in _MULTIPLIERS:  # "hundred", without its "one"
                    yield phrase.split()[-1], Number(str(value), kind, 1)

    def make() -> Derived:
        return dict(entries("ordinal")) | dict(entries("cardinal")), {}

    rules = find_spec("unicode_rbnf")
    assert rules and rules.origin
    stored, _ = derived(f"numbers-{language}", [rules.origin, __file__], make)
    return {phrase: Number(*fields) for phrase, fields in stored.items()}


@lru_cache(maxsize=4096)
def _spelled(value: int, purpose: str, language: str) -> tuple[str, ...]:
    """In every case and gender, the usual one first. Some languages have no ordinals in CLDR."""
    from unicode_rbnf.engine import FormatPurpose, RbnfError

    if engine := _engine(language):
        with suppress(RbnfError, ValueError):
            result = engine.format_number(value, FormatPurpose[purpose])
            texts = [result.text, *sorted(result.text_by_ruleset.values())]
            return tuple(phrase for phrase in dict.fromkeys(map(phrase_of, texts)) if phrase)
    return ()


@cache
def _engine(language: str) -> "RbnfEngine | None":
    from unicode_rbnf import RbnfEngine

    code = _CLDR_CODES.get(language, language)
    return RbnfEngine.for_language(code) if code in RbnfEngine.get_supported_languages() else None
