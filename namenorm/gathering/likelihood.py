"""Which spelling of a name is likeliest to be right."""

import math
from collections.abc import Iterable
from functools import cached_property

from indexer.lexicon import Lexicon
from indexer.text.language import EVERYDAY_ZIPF, zipf
from indexer.text.words import phrase_of
from namenorm.resolving.name_words import COMMONEST_UNCASED_NAME_ZIPF, likely_names

_FOR_BEING_KNOWN, _FOR_EACH_ZIPF = 1.3, 0.7
_FOR_SEVERAL_WORDS, _FOR_EACH_ZIPF_OF_THEIRS = -0.8, 0.5
"""What each is worth, in factors of ten in the count."""
_ORDINARY_ZIPF = 3.0
_NO_NAME, _LISTED = -100.0, 100.0


class Likelihoods:
    def __init__(self, lexicon: Lexicon, language: str, listed: Iterable[str] = ()) -> None:
        """`listed` holds the user's right spellings."""
        self._lexicon, self._language, self._listed = lexicon, language, set(map(phrase_of, listed))
        self._of_roots: dict[str, float] = {}

    @cached_property
    def names(self) -> dict[str, int]:
        return likely_names(self._lexicon, self._language)

    def of_root(self, phrase: str) -> float:
        """`functools.cache` would make a cycle, and so keep a whole lexicon until that is collected."""
        if phrase not in self._of_roots:
            self._of_roots[phrase] = self._of_root(phrase)
        return self._of_roots[phrase]

    def _of_root(self, phrase: str) -> float:
        """A recogniser repeats its mistakes, so a known spelling beats a far commoner one."""
        words = phrase.split()
        count, levels = self._lexicon.count(words), [zipf(word, self._language) for word in words]
        if len(words) > 1:
            known = _FOR_SEVERAL_WORDS + _FOR_EACH_ZIPF_OF_THEIRS * min(*levels, COMMONEST_UNCASED_NAME_ZIPF)
        else:
            known = _FOR_BEING_KNOWN + _FOR_EACH_ZIPF * min(levels[0], EVERYDAY_ZIPF) if levels[0] else 0.0
        standing = _LISTED if phrase in self._listed else 0.0 if self._is_a_name(words, count) else _NO_NAME
        return standing + known + math.log10(max(count, 0.1))

    def _is_a_name(self, words: list[str], count: int) -> bool:
        if len(words) == 1:
            return words[0] in self.names or zipf(words[0], self._language) < _ORDINARY_ZIPF
        numbers = (self._lexicon.number(word) for word in (words[0], words[-1]))
        return all(
            number is not None and 2 * self._lexicon.case_counts[number, 1] >= count for number in numbers
        )
