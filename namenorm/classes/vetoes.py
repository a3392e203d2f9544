"""Cannot-link constraints: words that look alike and must stay apart all the same."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from indexer.arrays import Integers
from indexer.text.language import zipf
from indexer.text.words import romanise
from namenorm.channel.phonetics import metaphone, syllables
from namenorm.models.pronouncer import shipped_pronouncer

_EVERYDAY_ZIPF = 4.3
_KNOWN_ZIPF = 3.0
FREQUENT_COUNT = 20


def vetoed(
    pairs: Integers, phrases: Sequence[str], counts: Mapping[str, int], language: str
) -> list[tuple[int, int]]:
    """The pairs of two attested names that must stay apart."""
    attested = [
        zipf(phrase, language) >= _KNOWN_ZIPF or counts.get(phrase, 0) >= FREQUENT_COUNT for phrase in phrases
    ]
    both = pairs[np.array(attested, bool)[pairs].all(axis=1)].tolist()
    return [(a, b) for a, b in both if are_apart(phrases[a], phrases[b], language)]


def are_apart(first: str, second: str, language: str) -> bool:
    """Of two attested names: both are everyday words, or they sound different, as Iran and Iraq do."""
    are_everyday = min(zipf(first, language), zipf(second, language)) >= _EVERYDAY_ZIPF
    return are_everyday or _sound_different(_phonetic_key(first), _phonetic_key(second))


@lru_cache(maxsize=1 << 14)
def _phonetic_key(phrase: str) -> tuple[str, str]:
    """The Metaphone key and the letters, after undoing the usual differences between transliterations."""
    letters = re.sub(r"(?<=[bdgjkr])h", "", romanise(phrase).replace(" ", ""))
    letters = re.sub(r"^(?:tch|tsch)", "ch", re.sub(r"(?<=[aeiou])(?:ff|w)(?![aeiou])", "v", letters))
    return metaphone(letters), letters


def _sound_different(first: tuple[str, str], second: tuple[str, str]) -> bool:
    keys, spellings = zip(first, second, strict=True)
    return len(set(keys)) > 1 or len(set(map(syllables, shipped_pronouncer().sounds(spellings)))) > 1
