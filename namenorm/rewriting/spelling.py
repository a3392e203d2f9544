"""What to write for a name at one place: in which case, with which ending, and with which of its words."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein, Prefix

from indexer.text.language import zipf
from indexer.text.words import WORD, fold, phrase_of, words_of
from namenorm.forms.inflection import forms_of
from namenorm.forms.kinship import with_other_given_names
from namenorm.forms.parts import parse_name

POSSESSIVE = re.compile(r"['’][sS]$")
_LONGEST_ACRONYM = 5
_ORDINARY_ZIPF = 3.0


def cased_like(written: str, name: str) -> str:
    """For a name that has no capitals of its own to keep, such as the root of a class."""
    if written.islower():
        return name.lower()
    if written.isupper() and len(written) > 1:
        return name.upper()
    return name.title() if name.islower() else name


def with_own_capitals(written: str, name: str, around: str) -> str:
    """Unless the text is in capitals there."""
    shouts = around.isupper() or sum(map(str.isalpha, written)) > _LONGEST_ACRONYM
    return (
        name.upper() if written.isupper() and shouts and not written.count(" ") > len(written) / 4 else name
    )


def as_listed(written: str, name: str, around: str) -> str:
    """A name that the user typed in one case says nothing of its capitals, unless it may be an acronym."""
    is_plain = name.replace(" ", "").isalpha() and (
        name.islower() or (name.isupper() and len(name) > _LONGEST_ACRONYM)
    )
    return cased_like(written, name.lower()) if is_plain else with_own_capitals(written, name, around)


def restyled(written: str, name: str, before: str, around: str, language: str) -> str:
    """For the name's own words with other capitals, accents or punctuation. An apple stays an apple."""
    now = as_listed(written, name, around)
    opens_sentence = not before.strip() or before.rstrip()[-1] in '.!?"“'
    if written == now[0].upper() + now[1:] and (opens_sentence or not written[1:].islower()):
        return written
    is_a_name = not around.isupper() and any(map(str.isupper, written[opens_sentence:]))
    has_inner_capitals = any(
        not (word.istitle() or word.isupper() or word.islower()) for word in WORD.findall(name)
    )
    is_rare = sum(zipf(word, language) - 9 for word in words_of(name)) + 9 < _ORDINARY_ZIPF
    return now if is_a_name or has_inner_capitals or is_rare else written


def as_spoken(written: str, name: str, language: str) -> str:
    """The form of the name that is nearest to what was written, so no title is added and no ending lost."""
    if (possessive := POSSESSIVE.search(written)) and not POSSESSIVE.search(name):
        stem = written[: possessive.start()]
        if _distance(stem, name) < _distance(written, name):
            return as_spoken(stem, name, language) + possessive[0]
    name = min(_orders_and_parts(name, written), key=lambda form: _distance(form, written))
    ours, theirs = list(WORD.finditer(name)), WORD.findall(written)
    pairs = zip(reversed(ours), reversed(theirs) if len(ours) == len(theirs) else theirs[-1:], strict=False)
    for word, heard in pairs:
        name = name[: word.start()] + _inflected_like(heard, word[0], language) + name[word.end() :]
    return name


def without_neighbours(written: str, name: str, before: str, after: str) -> str:
    """Less the words that stand beside the place already: "Sam Oltman" needs no second Sam."""
    chunks = name.split(" ")
    spare = range(len(chunks) - len(written.split()), 0, -1)
    opening = next(
        (n for n in spare if f" {phrase_of(before)}".endswith(f" {phrase_of(' '.join(chunks[:n]))}")), 0
    )
    closing = next(
        (n for n in spare if f"{phrase_of(after)} ".startswith(f"{phrase_of(' '.join(chunks[-n:]))} ")), 0
    )
    kept = chunks[opening : len(chunks) - closing]
    return " ".join(kept).rstrip(",") if len(kept) < len(chunks) and phrase_of("".join(kept)) else name


def _orders_and_parts(name: str, written: str) -> Iterator[str]:
    """And a nickname, if that is what was said."""
    parsed, length = parse_name(name), len(written.split())
    orders = [name, parsed.said()] if parsed.is_inverted and "," in name and "," not in written else [name]
    yield from orders
    for chunks in (order.split() for order in orders):
        runs = range(len(chunks) - length + 1) if length < len(chunks) else ()
        yield from (" ".join(chunks[n : n + length]).rstrip(",") for n in runs)
    yield from (
        other for other in with_other_given_names(parsed) if words_of(other)[:1] == words_of(written)[:1]
    )


def _inflected_like(heard: str, word: str, language: str) -> str:
    """The word with the ending that was heard, if that brings the two nearer and leaves them alike."""
    base, folded = fold(word), fold(heard)
    best, least = word, min(Levenshtein.distance(base, folded), (len(folded) + 1) // 2)
    for form in forms_of(base, language):
        stem, distance = Prefix.similarity(base, form), Levenshtein.distance(form, folded)
        if not distance and not stem:  # the word with a prefix
            return heard
        if 0 < stem < len(form) and folded.endswith(form[stem:]) and distance < least:
            best, least = word[: len(word) - (len(base) - stem)] + heard[stem - len(form) :], distance
    return best


def _distance(first: str, second: str) -> int:
    return Levenshtein.distance("".join(words_of(first)), "".join(words_of(second)))
