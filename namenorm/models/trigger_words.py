"""Trigger words: how strongly the words around a span, such as "Mr." or "thanks", announce a name.

It is a logistic regression over hashed n-grams of the words on each side. Rare words and names count by their
class, so that "comes from <name> ... with <rare>" is learned from any analyst and bank.
"""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

from indexer.arrays import Floats
from indexer.text.language import DEFAULT_LANGUAGE, zipf

SLOTS = 1 << 18
REACH = 3
_BEFORE = ((2,), (1,), (0,), (1, 2), (0, 1), (0, 1, 2))
_AFTER = ((3,), (4,), (5,), (3, 4), (4, 5), (3, 4, 5))
_TEMPLATES = (*_BEFORE, *_AFTER, (2, 3), (1, 2, 3), (2, 3, 4))
"""Positions among the three words before a span and the three after it."""
_SLICES = [(seed, slice(places[0], places[-1] + 1)) for seed, places in enumerate(_TEMPLATES)]
_CAPITALS_SEED = len(_TEMPLATES)
_RARE_ZIPF, _COMMON_ZIPF = 3.0, 4.0


class TriggerWords(NamedTuple):
    weights: Floats
    """By the hash of an n-gram, what it adds to the log-odds of a name."""
    capitals: Floats
    """By the hash of a word, above 0 if people mostly write it with a capital, below if not, 0 if unknown."""

    def around(self, words: list[str], first: int, last: int) -> tuple[float, float, float]:
        """The weights of the words before a span, of those after it, and of all its context."""
        before = [self.word_class(word) for word in words[max(first - REACH, 0) : first]]
        after = [self.word_class(word) for word in words[last + 1 : last + 1 + REACH]]
        weights: list[float] = self.weights[context_slots(before, after)].tolist()
        return sum(weights[: len(_BEFORE)]), sum(weights[len(_BEFORE) : len(_BEFORE + _AFTER)]), sum(weights)

    def capital_odds(self, word: str) -> float:
        """Whether a word is a name in its own right. A rare word's slot would be another's."""
        return float(self.capitals[capital_slot(word)]) if has_capital_slot(word) else 0.0

    def word_class(self, word: str) -> str:
        if word.isdigit():
            return "<number>"
        if (level := zipf(word, DEFAULT_LANGUAGE)) < _RARE_ZIPF:
            return "<rare>"
        if level < 5 and self.capital_odds(word) > 1:
            return "<name>"
        return word if level >= _COMMON_ZIPF else "<word>"


def context_slots(before: Sequence[str], after: Sequence[str]) -> list[int]:
    """Of up to three word classes on each side."""
    window = [*[""] * (REACH - len(before)), *before, *after, *[""] * (REACH - len(after))]
    return [zlib.crc32(" ".join(window[places]).encode(), seed) % SLOTS for seed, places in _SLICES]


def has_capital_slot(word: str) -> bool:
    return zipf(word, DEFAULT_LANGUAGE) >= 2.5


def capital_slot(word: str) -> int:
    return zlib.crc32(word.encode(), _CAPITALS_SEED) % SLOTS
