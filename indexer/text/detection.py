"""Tell a text's language from its everyday words, even in a few lines."""

from collections.abc import Collection, Mapping
from heapq import nlargest

from indexer.text.language import DEFAULT_LANGUAGE, summed_zipfs, zipf
from indexer.text.passages import Passage

_OF_A_COLLECTION, _OF_A_PASSAGE = 200, 40
"""How many words are looked up."""
_UNKNOWN_ZIPF = 3.0
"""What a word counts as in a language in which it is rare or unknown."""
_HEAD_START = 5.0
"""On the Zipf scale, as much as one function word. Another language must beat the expected one by this."""
_FLUENT_ZIPF = 5.0
"""Words this common, on average, are in the expected language. The other lists then need not be read."""


def guess_language(counts: Mapping[str, int]) -> str:
    """The language of a collection with these folded words."""
    return _likeliest(nlargest(_OF_A_COLLECTION, counts, key=counts.__getitem__), DEFAULT_LANGUAGE)


def language_of(passage: Passage, expected: str, head_start: float = _HEAD_START) -> str:
    """A passage is in its collection's language unless its words show otherwise."""
    return _likeliest(dict.fromkeys(passage.folded[:_OF_A_PASSAGE]), expected, head_start)


def _likeliest(words: Collection[str], expected: str, head_start: float = _HEAD_START) -> str:
    if sum(max(zipf(word, expected), _UNKNOWN_ZIPF) for word in words) >= _FLUENT_ZIPF * len(words):
        return expected
    likelihoods = summed_zipfs(list(words), _UNKNOWN_ZIPF)
    likelihoods[expected] += head_start
    return max([expected, *likelihoods], key=likelihoods.__getitem__)
