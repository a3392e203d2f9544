"""Compare what was written with a name, by their letters alone."""

import re

from rapidfuzz.distance import Levenshtein

from indexer.text.words import romanise, words_of

_SYLLABLE = re.compile(r"(?!(?<=[^aeiouy ])e\b)[aeiouy]+")
"""A run of vowels. A last e is too often silent to count."""
_VOWEL_BY_CONSONANT = re.compile(r"[aeiouy][^aeiouy]|[^aeiouy][aeiouy]")


def letters_of(text: str) -> str:
    """Folded, and with no spaces."""
    return "".join(words_of(text))


def distance(first: str, second: str) -> int:
    return Levenshtein.distance(letters_of(first), letters_of(second))


def has_spare_syllables(written: str, name: str) -> bool:
    """Whether it is the name and more: a syllable at either end answers to nothing in the name."""
    ours, theirs = (romanise(" ".join(words_of(text))) for text in (name, written))
    if len(_SYLLABLE.findall(theirs)) <= len(_SYLLABLE.findall(ours)):
        return False
    ours, theirs = letters_of(ours), letters_of(theirs)
    whole = distance(theirs, ours)
    return any(
        _VOWEL_BY_CONSONANT.search(spare) and distance(rest, ours) == whole - size < len(ours) / 2
        for size in range(1, len(theirs) - len(ours) + 1)
        for spare, rest in ((theirs[:size], theirs[size:]), (theirs[-size:], theirs[:-size]))
    )
