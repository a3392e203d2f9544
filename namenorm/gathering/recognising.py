"""Tell an archive's names from its other words."""

from collections import Counter
from collections.abc import Iterator

from indexer.lexicon import Lexicon
from indexer.text.language import zipf
from namenorm.gathering.sightings import Sightings
from namenorm.resolving.name_words import likely_names

_ORDINARY_ZIPF = 3.0
_UNHEARD_OF_ZIPF = 2.0
_LEAST_AGAINST_LOWER_CASE = 0.3
"""A word that is in lower case much more often than it is a name within a sentence is an ordinary one."""
_LEAST_INSIDE = 0.1
"""Of a word's capitals. With fewer inside a sentence, it is one that opens sentences, as Alright does."""
_LEAST_ALONE = 0.2
"""Of a word's uses in names. With fewer, it is only a part of one, as Angeles is."""
_UNCOMMON_ZIPF, _FAR_ABOVE_CHANCE = 3.5, 300
_PROPER_ODDS = 1.0
_LEAST_TOGETHER = 0.5


class Recogniser:
    def __init__(self, lexicon: Lexicon, language: str, sightings: Sightings) -> None:
        self._lexicon, self._language, self._sightings = lexicon, language, sightings
        self._likely = likely_names(lexicon, language)

    @property
    def lacks_capitals(self) -> bool:
        return bool(2 * self._lexicon.case_counts.sum() < self._lexicon.size)

    def names(self) -> dict[str, str]:
        """Each by its phrase, as it is mostly written."""
        sightings, parts = self._sightings, Counter[str]()
        for phrase, count in sightings.anywhere.items():
            parts.update(dict.fromkeys(phrase.split(), count))
        seen = (
            phrase
            for phrase, count in sightings.anywhere.items()
            if (
                self._is_a_full_name(phrase)
                if " " in phrase
                else count >= _LEAST_ALONE * parts[phrase] and self._is_a_name(phrase)
            )
        )
        names = {phrase: sightings.written(phrase) or phrase for phrase in seen}
        if self._lexicon.case_counts.sum() < 0.9 * self._lexicon.size:
            names = {phrase: phrase.title() for phrase in self._without_capitals()} | names
        return {phrase: written for phrase, written in names.items() if not self.is_no_name(phrase)}

    def is_no_name(self, phrase: str) -> bool:
        """Whatever its capitals."""
        return len(phrase) < 2 or not self._sightings.not_names.isdisjoint((phrase, phrase.removesuffix("s")))

    def is_ordinary(self, phrase: str) -> bool:
        """Whether, in lower case, it may well be no name."""
        return min(zipf(word, self._language) for word in phrase.split()) >= _ORDINARY_ZIPF

    def _is_a_name(self, word: str) -> bool:
        if (number := self._lexicon.number(word)) is None:
            return False
        lower, inside = self._lexicon.case_counts[number, 0], self._sightings.inside[word]
        level, seen = zipf(word, self._language), self._sightings.anywhere[word]
        if inside < _LEAST_INSIDE * seen:
            return word in self._likely and level < _ORDINARY_ZIPF and seen <= 1 / _LEAST_INSIDE
        return bool(inside >= _LEAST_AGAINST_LOWER_CASE * lower or level < _UNHEARD_OF_ZIPF)

    def _is_a_full_name(self, phrase: str) -> bool:
        words, sightings = phrase.split(), self._sightings
        if len(set(words)) < len(words) == 2:  # a name that was called twice
            return False
        is_mostly_a_name = sightings.anywhere[phrase] >= _LEAST_AGAINST_LOWER_CASE * self._lexicon.count(
            words
        )
        return (is_mostly_a_name or len(words) > 2) and (
            sightings.inside[phrase] > 0 or words[0] in self._likely
        )

    def _without_capitals(self) -> Iterator[str]:
        """Words that are rare, stand out here, or mostly have a capital; and pairs that go together."""
        from namenorm.proposing.models import models_with

        lexicon, capital_odds = self._lexicon, models_with("speech").triggers.capital_odds
        uncased = (lexicon.case_counts.sum(axis=1) == 0).nonzero()[0].tolist()

        def is_a_name(word: str, count: int) -> bool:
            level, odds = zipf(word, self._language), capital_odds(word)
            stands_out = count > max(1, _FAR_ABOVE_CHANCE * lexicon.size * 10 ** (level - 9))
            return (
                odds > _PROPER_ODDS
                or level < _UNHEARD_OF_ZIPF
                or (odds >= 0 and level < _UNCOMMON_ZIPF and stands_out)
            )

        words = ((number, lexicon.words[number]) for number in uncased)
        names = {
            n for n, word in words if word.isalpha() and len(word) > 2 and is_a_name(word, lexicon.counts[n])
        }
        for first in sorted(names):
            yield lexicon.words[first]
            for second in names.intersection(lexicon.graph.words_after(first).tolist()) - {first}:
                if (
                    lexicon.count_numbered((first, second))
                    >= _LEAST_TOGETHER * lexicon.counts[[first, second]].min()
                ):
                    yield f"{lexicon.words[first]} {lexicon.words[second]}"
