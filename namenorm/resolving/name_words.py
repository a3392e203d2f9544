"""Which of an index's words look like names."""

from itertools import compress
from weakref import WeakKeyDictionary

import numpy as np

from indexer.lexicon import Lexicon
from indexer.text.language import zipfs

_SHORTEST, _LONGEST = 3, 40
_COMMONEST_NAME_ZIPF = 5.2
COMMONEST_UNCASED_NAME_ZIPF = 3.5
_COMMONEST_LOWER_CASE_NAME_ZIPF = 1.5
_FOUND: WeakKeyDictionary[Lexicon, dict[str, dict[str, int]]] = WeakKeyDictionary()


def likely_names(lexicon: Lexicon, language: str) -> dict[str, int]:
    """The words that look like names, by their capitals and their rarity, with their counts."""
    found = _FOUND.setdefault(lexicon, {})
    if language not in found:
        found[language] = _likely_names(lexicon, language)
    return found[language]


def _likely_names(lexicon: Lexicon, language: str) -> dict[str, int]:
    lower, capital = lexicon.case_counts.T
    limits = np.select(
        [lower + capital == 0, capital >= 4 * lower],
        [COMMONEST_UNCASED_NAME_ZIPF, _COMMONEST_NAME_ZIPF],
        _COMMONEST_LOWER_CASE_NAME_ZIPF,
    )
    is_rare = (zipfs(lexicon.words, language) < limits).tolist()
    return {
        word: count
        for word, count in compress(zip(lexicon.words, lexicon.counts.tolist(), strict=True), is_rare)
        if _SHORTEST <= len(word) <= _LONGEST and (word.isalpha() or not any(map(str.isdigit, word)))
    }
