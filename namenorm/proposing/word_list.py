"""The words of a language's list that a recogniser may have meant by a spelling."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from zlib import crc32

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel

from indexer.arrays import Integers, Strings, array_as_text, text_as_array
from indexer.derived import Derived, derived
from indexer.lexicon import WordGraph
from indexer.storage import nest, unnest
from indexer.text.language import frequencies, word_list_file
from indexer.text.words import fold, romanise
from namenorm.channel.phonetics import consonant_skeleton, without_doubles
from namenorm.channel.walk import nearest_phrases
from namenorm.models.model import SHIPPED
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.proposing.models import Models
from namenorm.proposing.vocabularies import script_of

_SHORTEST = 3
_WALKED, _NEAREST_BY_SOUND = 30, 10


class WordList:
    """wordfreq's words, by their romanised letters. Of several that share those, the commonest stands."""

    def __init__(self, language: str) -> None:
        sources = [word_list_file(language), SHIPPED / "speech.npz", Path(__file__)]
        _, arrays = derived(f"word-list-{language}", sources, lambda: _tables(language))
        self._written = array_as_text(arrays["written"]).split("\n")
        self._sounds = array_as_text(arrays["sounds"]).split("\n")
        self._graph = WordGraph(**unnest("graph", arrays))
        self._keys, self._by_key = arrays["keys"], arrays["by_key"]

    def near(self, spellings: Sequence[str], models: Models) -> list[list[str]]:
        """For each folded spelling, those in its script that are like it. They keep their accents."""
        letters = list(map(romanise, spellings))
        sounds = models.pronouncer.sounds(letters)
        numbers = [set(self._with_the_consonants_of(sound)) for sound in sounds]
        for sources, channel in (
            ([text.replace(" ", "") for text in letters], models.speech.channel),
            (sounds, models.dictation_channel),
        ):
            strings = Strings.pack(sources)
            seekers = np.flatnonzero(np.diff(strings.offsets))
            for seeker, number in nearest_phrases(strings, seekers, channel, self._graph, _WALKED).tolist():
                numbers[seeker].add(number)
        return [
            [word for number in sorted(own) if script_of(fold(word := self._written[number])) == script]
            for script, own in zip(map(script_of, spellings), numbers, strict=True)
        ]

    def _with_the_consonants_of(self, sound: str) -> Iterator[int]:
        """A walk goes from left to right, so it loses a word that opens oddly, as Tchaikovsky does."""
        start, stop = (self._keys.searchsorted(np.uint32(_key(sound)), side) for side in ("left", "right"))
        numbers = self._by_key[start:stop].tolist()
        sounds = [self._sounds[number] for number in numbers]
        for _, _, row in process.extract(sound, sounds, scorer=Indel.distance, limit=_NEAREST_BY_SOUND):
            yield numbers[row]


word_list = cache(WordList)


def _tables(language: str) -> Derived:
    written: dict[str, str] = {}
    for word in frequencies(language):
        if word.isalpha() and len(word) >= _SHORTEST and (letters := romanise(fold(word))).isalpha():
            written.setdefault(letters, word)
    words = sorted(written)
    sounds = shipped_pronouncer().sounds(words)
    keys: Integers = np.fromiter(map(_key, sounds), np.uint32)
    by_key = np.argsort(keys, kind="stable").astype(np.int32)
    return {}, {
        "written": text_as_array("\n".join(map(written.__getitem__, words))),
        "sounds": text_as_array("\n".join(sounds)),
        "keys": keys[by_key],
        "by_key": by_key,
        **nest("graph", WordGraph.of(words)._asdict()),
    }


def _key(sound: str) -> int:
    return crc32(without_doubles(consonant_skeleton(sound)).encode())
