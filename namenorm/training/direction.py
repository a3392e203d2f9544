"""Tell which of two texts of the same speech is the recogniser's."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Set

from indexer.text.detection import guess_language
from indexer.text.language import EVERYDAY_ZIPF, zipf

_STANDARD_DEVIATIONS = 2


def look_swapped(errors: Collection[tuple[str, str]], said: Counter[str], heard: Counter[str]) -> bool:
    """By a sign test. People write a rare word in one way, and a recogniser in that and several others."""
    language = guess_language(said)
    forwards = _signs_of_mishearing(errors, said.keys(), heard.keys(), language)
    backwards = _signs_of_mishearing([(b, a) for a, b in errors], heard.keys(), said.keys(), language)
    return backwards - forwards > _STANDARD_DEVIATIONS * math.sqrt(backwards + forwards)


def _signs_of_mishearing(
    errors: Iterable[tuple[str, str]], said: Set[str], heard: Set[str], language: str
) -> int:
    rare = [pair for pair in errors if min(zipf(word, language) for word in pair[0].split()) < EVERYDAY_ZIPF]
    further_spellings = len(rare) - len({right for right, _ in rare})
    return further_spellings + sum(
        heard >= set(right.split()) and not said >= set(wrong.split()) for right, wrong in rare
    )
