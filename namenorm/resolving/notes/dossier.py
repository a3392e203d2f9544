"""An archive's notes, each with the recordings that it holds for."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple, TypeVar

from indexer.lexicon import Lexicon
from indexer.text.language import EVERYDAY_ZIPF, rarest_zipf
from namenorm.files.notes.matching import Matched
from namenorm.files.notes.recordings import Recording
from namenorm.resolving.findings import Source
from namenorm.resolving.notes.wording import Wording, folded_text

Member = TypeVar("Member")

_NAMES_KEPT, _MOST_COMPARED = 4096, 50
_MOST_LOOKED_UP = 50
"""For more names than this, it is quicker to list every document's words."""


class Sighting(NamedTuple):
    """A phrase in one document."""

    wording: Wording
    places: list[int]
    recordings: frozenset[Recording]


class Dossier:
    """A document is taken apart only once a name in it is wanted."""

    def __init__(self, matched: Sequence[Matched], lexicon: Lexicon, language: str) -> None:
        self.matched, self._lexicon, self.source = matched, lexicon, lru_cache(_NAMES_KEPT)(self._source)
        self._language = language
        self._wording = cache(lambda number: Wording(matched[number].document, language))
        self.sightings, self._looked_up = lru_cache(_NAMES_KEPT)(self._sightings), 0

    def wordings_for(self, recording: Recording) -> list[Wording]:
        return list(map(self._wording, self._by_recording.get(recording, ())))

    def _sightings(self, phrase: str) -> list[Sighting]:
        words = phrase.split()
        return [
            Sighting(wording, places, self.matched[number].recordings)
            for number in self._holding(words[0])
            if (places := (wording := self._wording(number)).places_of(words))
        ]

    def names(self) -> list[str]:
        """The phrases that may be names in some document, but for what is mostly an everyday word."""
        names = {name for number in range(len(self.matched)) for name in self._wording(number).names}
        return [
            name
            for name in sorted(names)
            if rarest_zipf(name, self._language) < EVERYDAY_ZIPF or not self.source(name).written.islower()
        ]

    def _source(self, phrase: str, recording: Recording | None = None) -> Source:
        """A phrase as the recording's own notes mostly write it, or else as any do."""
        sightings, length = self.sightings(phrase), phrase.count(" ") + 1
        own = [one for one in sightings if recording in one.recordings] or sightings
        places = [
            (wording.written(place, place + length), wording.citation(place))
            for wording, places, _ in own
            for place in places[:_MOST_COMPARED]
        ]
        counts = Counter(written for written, _ in places)
        written, citation = max(places, key=lambda one: (one[0].has_own_capitals, counts[one[0]]))
        known = None if written.has_own_capitals else self._lexicon.written(phrase)
        return Source(known or written.text, citation)

    def _holding(self, word: str) -> list[int]:
        self._looked_up += 1
        if self._looked_up > _MOST_LOOKED_UP:
            return self._by_word.get(word, [])
        return [number for number, text in enumerate(self._texts) if f" {word} " in text]

    @cached_property
    def _texts(self) -> list[str]:
        return [folded_text(one.document) for one in self.matched]

    @cached_property
    def _by_word(self) -> dict[str, list[int]]:
        return _inverted([set(text.split()) for text in self._texts])

    @cached_property
    def _by_recording(self) -> dict[Recording, list[int]]:
        return _inverted([one.recordings for one in self.matched])


def _inverted(sets: Iterable[Iterable[Member]]) -> dict[Member, list[int]]:
    holders = defaultdict(list)
    for number, members in enumerate(sets):
        for member in members:
            holders[member].append(number)
    return dict(holders)
