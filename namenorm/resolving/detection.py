"""Tell an archive's names from its other words: first by the lexicon alone, then by where capitals stand."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from indexer.lexicon import Lexicon
from indexer.text.language import zipf, zipfs
from namenorm.resolving.capitals import Capitals, Runs

_SHORTEST, _LONGEST = 3, 40
_COMMONEST_NAME_ZIPF, _COMMONEST_UNCASED_NAME_ZIPF, _COMMONEST_LOWER_CASE_NAME_ZIPF = 5.2, 3.5, 1.5
_ORDINARY_ZIPF, _UNHEARD_OF_ZIPF = 3.0, 2.0
_LEAST_AGAINST_LOWER_CASE = 0.3
"""A word that is in lower case much more often than it is a name within a sentence is an ordinary one."""
_LEAST_INSIDE = 0.1
"""Of a word's capitals. With fewer inside a sentence, it is one that opens sentences, as Alright does."""
_LEAST_ALONE = 0.2
"""Of a word's uses in names. With fewer, it is only a part of one, as Angeles is."""
_FAR_ABOVE_CHANCE = 300
_PROPER_ODDS = 1.0
_LEAST_TOGETHER = 0.5
_OF_NUMERALS = "ivx"
_FOUND: WeakKeyDictionary[Lexicon, dict[str, dict[str, int]]] = WeakKeyDictionary()


class Detected(NamedTuple):
    """Each by its phrase, as it is mostly written."""

    evident: dict[str, str]
    """Those that are names in their own right."""
    possible: dict[str, str]
    """Those, and the other words that look like names, such as the parts of full ones."""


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
        [_COMMONEST_UNCASED_NAME_ZIPF, _COMMONEST_NAME_ZIPF],
        _COMMONEST_LOWER_CASE_NAME_ZIPF,
    )
    is_rare = (zipfs(lexicon.words, language) < limits).tolist()
    return {
        word: count
        for word, count in compress(zip(lexicon.words, lexicon.counts.tolist(), strict=True), is_rare)
        if _SHORTEST <= len(word) <= _LONGEST and (word.isalpha() or not any(map(str.isdigit, word)))
    }


def lacks_capitals(lexicon: Lexicon) -> bool:
    return bool(2 * lexicon.case_counts.sum() < lexicon.size)


class Detector:
    def __init__(self, lexicon: Lexicon, language: str, runs: Runs) -> None:
        self._lexicon, self._language = lexicon, language
        self._capitals, self._likely = Capitals(runs, lexicon, language), likely_names(lexicon, language)

    def names(self) -> Detected:
        evident = {phrase: phrase.title() for phrase in self._without_capitals()}
        evident |= {phrase: self._capitals.written(phrase) or phrase for phrase in self._with_capitals()}
        parts = {word for phrase in evident for word in phrase.split() if len(word) >= _SHORTEST}
        others = {
            word: self._lexicon.written(word) or word.title()
            for word in {*self._likely, *filter(self._is_mostly_capitalised, parts)}
            if 2 * self._capitals.fragments[word] <= self._lexicon.count([word])
        }
        return Detected(*map(self._without_non_names, (evident, others | evident)))

    def _without_non_names(self, names: dict[str, str]) -> dict[str, str]:
        return {
            phrase: written
            for phrase, written in sorted(names.items())
            if len(phrase) > 1
            and phrase.strip(_OF_NUMERALS)
            and max(map(len, phrase.split())) <= _LONGEST
            and self._capitals.not_names.isdisjoint((phrase, phrase.removesuffix("s")))
        }

    def _case_counts(self, word: str) -> tuple[int, int]:
        """In lower case, and with a capital."""
        number = self._lexicon.number(word)
        lower, capital = (0, 0) if number is None else self._lexicon.case_counts[number]
        return lower, capital

    def _is_mostly_capitalised(self, word: str) -> bool:
        lower, capital = self._case_counts(word)
        return capital > lower

    def _with_capitals(self) -> Iterator[str]:
        parts = Counter[str]()
        for phrase, count in self._capitals.anywhere.items():
            parts.update(dict.fromkeys(phrase.split(), count))
        for phrase, count in self._capitals.anywhere.items():
            if " " in phrase:
                yield from [phrase] * self._is_a_full_name(phrase)
            elif count >= _LEAST_ALONE * parts[phrase] and self._is_a_name(phrase):
                yield phrase

    def _is_a_name(self, word: str) -> bool:
        (lower, capital), level = self._case_counts(word), zipf(word, self._language)
        inside, seen = self._capitals.inside[word], self._capitals.anywhere[word]
        if not capital or inside < _LEAST_INSIDE * seen:
            return word in self._likely and level < _ORDINARY_ZIPF and seen <= 1 / _LEAST_INSIDE
        return inside >= _LEAST_AGAINST_LOWER_CASE * lower or level < _UNHEARD_OF_ZIPF

    def _is_a_full_name(self, phrase: str) -> bool:
        words, seen = phrase.split(), self._capitals.anywhere[phrase]
        if len(set(words)) < len(words) == 2:  # a name that was called twice
            return False
        is_mostly_a_name = len(words) > 2 or seen >= _LEAST_AGAINST_LOWER_CASE * self._lexicon.count(words)
        return is_mostly_a_name and (self._capitals.inside[phrase] > 0 or words[0] in self._likely)

    def _without_capitals(self) -> Iterator[str]:
        """Words that are rare, stand out here, or mostly have a capital; and pairs that go together."""
        from namenorm.proposing.models import models_with

        if (lexicon := self._lexicon).case_counts.sum() >= 0.9 * lexicon.size:
            return
        capital_odds = models_with("speech").triggers.capital_odds

        def is_a_name(word: str, count: int) -> bool:
            level, odds = zipf(word, self._language), capital_odds(word)
            stands_out = count > max(1, _FAR_ABOVE_CHANCE * lexicon.size * 10 ** (level - 9))
            is_distinctive = level < _UNHEARD_OF_ZIPF or (odds >= 0 and stands_out)
            return odds > _PROPER_ODDS or (word in self._likely and is_distinctive)

        uncased = (
            (n, lexicon.words[n]) for n in np.flatnonzero(lexicon.case_counts.sum(axis=1) == 0).tolist()
        )
        names = {
            number
            for number, word in uncased
            if word.isalpha() and len(word) >= _SHORTEST and is_a_name(word, lexicon.counts[number])
        }
        for first in sorted(names):
            yield lexicon.words[first]
            for second in names.intersection(lexicon.graph.words_after(first).tolist()) - {first}:
                together = lexicon.count_numbered((first, second))
                if together >= _LEAST_TOGETHER * lexicon.counts[[first, second]].min():
                    yield f"{lexicon.words[first]} {lexicon.words[second]}"
