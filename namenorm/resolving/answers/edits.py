"""What an answer changes in the words that it quotes, and whether what it writes is a name."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

import regex
from rapidfuzz.distance import Postfix, Prefix

from indexer.text.language import EVERYDAY_ZIPF, zipf
from indexer.text.words import fold, phrase_of, spans_of, spellings_of, words_of
from namenorm.forms.name_rules import name_rules
from namenorm.proposing.models import models_with

_UNLISTED_ZIPF = 1.3
"""A word in lower case that is any commoner is an ordinary one. It is set by hand, just below "aedile"."""
_AS_NAMES_ARE_WRITTEN = regex.compile(r"\.?[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}'’&+#·\u200c ]|[-./](?![-./]))*")
_OF_TWO_ALPHABETS = regex.compile(r"\p{Latin}[\p{Cyrillic}\p{Greek}]|[\p{Cyrillic}\p{Greek}]\p{Latin}")
_SYMBOLS = re.compile(r"[+#]*")


def edits(old: list[str], right: str, is_marked: Sequence[bool]) -> Iterator[tuple[range, str]]:
    """Each stretch of the quoted words that changes, with its new text."""
    new, spans = words_of(right), spans_of(right)
    is_word_for_word = len(old) == len(new) == len(right.split()) and "".join(old) != "".join(new)
    for ours, theirs in _unlike_words(old, new, is_marked) if is_word_for_word else _unlike_middle(old, new):
        start = spans[theirs.start][0] if theirs.start else 0
        symbols = _SYMBOLS.match(right, spans[theirs.stop - 1][1])
        yield ours, right[start : symbols.end() if symbols and new[theirs.stop :] else None]


def adds_a_name(text: str, old: Sequence[str], language: str) -> bool:
    """And no ordinary word. Fifty may be misheard as fifteen, but to change that is no job for an answer."""
    capital_odds = models_with("speech").triggers.capital_odds

    def is_a_name(written: str) -> bool:
        level = zipf(word := fold(written), language)
        if written.islower():  # as some programs' names are
            return level <= _UNLISTED_ZIPF and word not in old
        return (level < EVERYDAY_ZIPF or capital_odds(word) >= 0) and not (word.isdigit() or word in old)

    def is_ordinary(chunk: str) -> bool:
        is_a_link = phrase_of(chunk) in name_rules().particles or phrase_of(chunk) in old
        return chunk.islower() and not (is_a_link or any(map(is_a_name, spellings_of(chunk))))

    is_well_formed = _AS_NAMES_ARE_WRITTEN.fullmatch(text) and not _OF_TWO_ALPHABETS.search(text)
    return (
        bool(is_well_formed)
        and any(map(is_a_name, spellings_of(text)))
        and not any(map(is_ordinary, text.split()))
    )


def _unlike_words(old: list[str], new: list[str], is_marked: Sequence[bool]) -> Iterator[tuple[range, range]]:
    """Each run of them in both. The marked ones are parted from the others, which may not change."""
    for (differs, _), run in groupby(range(len(old)), lambda n: (old[n] != new[n], is_marked[n])):
        words = list(run)
        yield from [(range(words[0], words[-1] + 1),) * 2] * differs


def _unlike_middle(old: list[str], new: list[str]) -> Iterator[tuple[range, range]]:
    """Each without the words that both open or close with. At least one word is left of each."""
    shortest = min(len(old), len(new)) - 1
    first = min(Prefix.similarity(old, new), shortest)
    last = min(Postfix.similarity(old, new), shortest - first)
    yield from [(range(first, len(old) - last), range(first, len(new) - last))] * (old != new)
