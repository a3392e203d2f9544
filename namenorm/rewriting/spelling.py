"""What to write for a name at one place: in which case, with which ending, and with which of its words."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein, Prefix

from indexer.text.language import EVERYDAY_ZIPF, zipf
from indexer.text.words import WORD, fold, phrase_of, words_of
from namenorm.forms.inflection import forms_of
from namenorm.forms.kinship import with_other_given_names
from namenorm.forms.name_rules import name_rules
from namenorm.forms.parts import parse_name
from namenorm.forms.rules import rules_of
from namenorm.rewriting.letters import distance, has_spare_syllables

POSSESSIVE = re.compile(r"['’][sS]$")
_NEXT_WORD = re.compile(r" +(\w+)")
_SPOKEN_MARK = re.compile(r"[&+]|['’](?=[^\W\d]{1,2}\b)")
_ACRONYM_WITH_AN_S = re.compile(r"[A-Z]{2,}[sS]")
_NOT_SAID_AS_WRITTEN = re.compile(r"[\d&+#@]|\w\.|\b[A-Z]\b|[A-Z]{2}")
_LONGEST_ACRONYM = 5
_SHORTEST_COINAGE = 4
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
    shouts = around.isupper() or min(_length(written), _length(name)) > _LONGEST_ACRONYM
    return (
        name.upper() if written.isupper() and shouts and not written.count(" ") > len(written) / 4 else name
    )


def as_listed(written: str, name: str, around: str) -> str:
    """A name that the user typed in one case says nothing of its capitals, unless it may be an acronym."""
    is_plain = name.replace(" ", "").isalpha() and (
        name.islower() or (name.isupper() and len(name) > _LONGEST_ACRONYM)
    )
    return cased_like(written, name.lower()) if is_plain else with_own_capitals(written, name, around)


def as_noted(written: str, name: str, around: str, language: str) -> str:
    """An everyday word that was heard right keeps its case, as the notes' may be that of a heading.

    Notes have an acronym's plural and possessive as names of their own, so it gets no ending here.
    """
    if not (name.isupper() or POSSESSIVE.search(written) or POSSESSIVE.search(name)):
        name = _with_endings(written, name, language)
    kept = {fold(word): word for word in WORD.findall(written) if zipf(fold(word), language) >= EVERYDAY_ZIPF}
    return WORD.sub(lambda word: kept.get(fold(word[0]), word[0]), with_own_capitals(written, name, around))


def restyled(written: str, name: str, before: str, around: str, language: str) -> str:
    """For the name's own words with other capitals, accents or punctuation. An apple stays an apple."""
    now = as_listed(written, name, around)
    opens_sentence = not before.strip() or before.rstrip()[-1] in '.!?"“'
    if written == now[0].upper() + now[1:] and (opens_sentence or not written[1:].islower()):
        return written
    if _says_more(written, now):
        return written
    is_rare = any(zipf(word, language) < _ORDINARY_ZIPF for word in words_of(name))
    if is_rare or _is_coined(name, language):
        return now
    if _may_be_a_namesake(written, now):
        return written
    is_a_name = not around.isupper() and any(map(str.isupper, written[opens_sentence:]))
    return now if is_a_name or (" " in name and _opens_with_a_given_name(name)) else written


def nearest_form(written: str, name: str) -> str:
    """The name, or the order, part or nickname of it that was said."""
    return min(_orders_and_parts(name, written), key=lambda form: distance(form, written))


def as_spoken(written: str, name: str, language: str) -> str:
    """The form of the name that is nearest to what was written, so no title is added and no ending lost."""
    if (possessive := POSSESSIVE.search(written)) and not POSSESSIVE.search(name):
        stem = written[: possessive.start()]
        if distance(stem, nearest_form(stem, name)) < distance(written, nearest_form(written, name)):
            return as_spoken(stem, name, language) + possessive[0]
        return nearest_form(written, name)
    return _with_endings(written, nearest_form(written, name), language)


def _with_endings(written: str, name: str, language: str) -> str:
    ours, theirs = list(WORD.finditer(name)), WORD.findall(written)
    if len(ours) != len(theirs):
        theirs = [_last_word_as_heard(theirs, ours[-1][0])]
    for word, heard in zip(reversed(ours), reversed(theirs), strict=False):
        name = name[: word.start()] + _inflected_like(heard, word[0], language) + name[word.end() :]
    return name


def with_possessive(written: str, now: str, before: str, after: str, language: str) -> tuple[str, str]:
    """Both texts, where the s of a possessive is the name's own in only one: "Mettia's" is "Mettius'"."""
    following = _NEXT_WORD.match(after.lstrip("'’"))
    if not following or fold(following[1]) in rules_of(language).never_possessed:
        return written, now
    if (possessive := POSSESSIVE.search(written)) and now[-1] in "sS" and not POSSESSIVE.search(now):
        return written, now + possessive[0][0]
    is_quoted = re.search(r"(?<!\w)['‘]", before)
    if written[-1] in "sS" and after[0] in "'’" and now[-1] not in "sSxXzZ" and not is_quoted:
        return written + after[0], now + after[0] + written[-1]
    return written, now


def is_said_as_written(name: str, language: str) -> bool:
    """Numbers, symbols, letters and abbreviations take more syllables than they show."""
    abbreviations = rules_of(language).abbreviations
    return not (_NOT_SAID_AS_WRITTEN.search(name) or any(word in abbreviations for word in words_of(name)))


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


def _says_more(written: str, name: str) -> bool:
    """It has an accent that was not typed, a mark that is spoken, or an s that may or may not be a plural."""
    has_accents = name.isascii() and not "".join(WORD.findall(written)).isascii()
    has_marks = len(_SPOKEN_MARK.findall(written)) > len(_SPOKEN_MARK.findall(name))
    return has_accents or has_marks or all(map(_ACRONYM_WITH_AN_S.fullmatch, (written, name)))


def _is_coined(name: str, language: str) -> bool:
    """Inner capitals show a name that is no ordinary word, unless it is an abbreviation such as WoW."""
    return any(
        not (word.istitle() or word.isupper() or word.islower())
        and (len(word) >= _SHORTEST_COINAGE or zipf(fold(word), language) < EVERYDAY_ZIPF)
        for word in WORD.findall(name)
    )


def _may_be_a_namesake(written: str, name: str) -> bool:
    """Sam and SAM are both right, and are not the same."""
    if not written.isalpha() or len(written) > _LONGEST_ACRONYM:
        return False
    return name.istitle() if written.isupper() else name.isupper() and _opens_with_a_given_name(written)


def _opens_with_a_given_name(text: str) -> bool:
    return words_of(text)[0] in name_rules().given_names


def _last_word_as_heard(heard: list[str], word: str) -> str:
    """It may have been cut in two, as in "Mail Chimps"."""
    tails = ("".join(heard[first:]) for first in reversed(range(len(heard))))
    nearest = min(tails, key=lambda tail: distance(tail, word))
    return nearest if distance(nearest, word) <= len(word) / 3 else heard[-1]


def _orders_and_parts(name: str, written: str) -> Iterator[str]:
    """And the name with no middle, or with a nickname, if that is what was said."""
    parsed, length = parse_name(name), len(written.split())
    orders = [name, parsed.said()] if parsed.is_inverted and "," in name and "," not in written else [name]
    yield from orders
    for chunks in (order.split() for order in orders):
        for size in range(min(length, len(chunks) - 1), 0, -1):
            parts = (" ".join(chunks[n : n + size]).rstrip(",") for n in range(len(chunks) - size + 1))
            yield from (
                part
                for part in parts
                if WORD.search(part) and (size == length or not has_spare_syllables(written, part))
            )
    words = [parsed.spelling(part) for part in parsed.parts if part.role == "word"]
    if parsed.is_personal and length == 2 <= len(words):
        yield f"{words[0]} {words[-1]}"
    yield from (
        other for other in with_other_given_names(parsed) if words_of(other)[:1] == words_of(written)[:1]
    )


def _inflected_like(heard: str, word: str, language: str) -> str:
    """The word with the ending that was heard, if that brings the two nearer and leaves them alike."""
    base, folded = fold(word), fold(heard)
    best, least = word, min(Levenshtein.distance(base, folded), (len(folded) + 1) // 2)
    for form in forms_of(base, language):
        stem, edits = Prefix.similarity(base, form), Levenshtein.distance(form, folded)
        if not edits and not stem:  # the word with a prefix
            return heard
        if 0 < stem < len(form) and folded.endswith(form[stem:]) and edits < least:
            best, least = word[: len(word) - (len(base) - stem)] + heard[stem - len(form) :], edits
    return best


def _length(text: str) -> int:
    return sum(map(str.isalpha, text))
