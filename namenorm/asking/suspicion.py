"""How likely each word of an archive is to be part of a misheard name, by the text alone."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter1d

from indexer.arrays import Floats, Integers
from indexer.text.language import zipfs
from indexer.text.tokens import numbering
from indexer.text.words import romanise
from namenorm.channel.phonetics import metaphone
from namenorm.models.classifier import Classifier
from namenorm.proposing.models import models_with
from namenorm.resolving.answers.running_text import RunningText

_WORDS_AT_ONCE = 100_000
_NEAR, _FAR = 11, 201
"""The words over which a sentence's oddness is taken, and that of a speaker's turn."""
_ODD_ZIPF = 3.0
"""It only shapes evidence, which the forest weighs."""
_STOPS, _PAUSES = set('.!?\n"“。'), set(",;:")


def suspicion_of(text: RunningText, language: str) -> Floats:
    model, evidence = Classifier.shipped("suspicion"), Evidence(text, language)
    numbers = np.arange(len(text.words))
    parts = np.split(numbers, numbers[_WORDS_AT_ONCE::_WORDS_AT_ONCE])
    return np.concatenate([model.probabilities(evidence.rows(part)) for part in parts])


class Evidence:
    def __init__(self, text: RunningText, language: str) -> None:
        self._text, self._language = text, language
        self._words, self._recordings = text.words, text.recording_of
        self._levels = zipfs(text.vocabulary, language)[self._words]
        own, setting, pair = (
            [np.asarray(column, np.float32) for column in columns]
            for columns in (self._of_the_word(), self._of_the_setting(), self._of_the_pair())
        )
        self._columns = [
            *product([*own, *setting], [0]),
            *product(own[:7], (-1, 1)),
            *product(own[:3], (-2, 2)),
            *product(pair, (-1, 0)),
        ]
        """Each with how far from a word it is read."""

    def rows(self, words: Integers) -> Floats:
        return np.column_stack([column.take(words + step, mode="wrap") for column, step in self._columns])

    @cached_property
    def _written(self) -> tuple[Integers, Integers]:
        """Each word's capitals, and the mark before it: none, an apostrophe or hyphen, a pause or a stop."""
        text, (starts, stops) = self._text.text, self._text.edges.tolist()
        words = (text[start:stop] for start, stop in zip(starts, stops, strict=True))
        gaps = (text[stop:start] or " " for stop, start in zip([0, *stops], starts, strict=False))
        capitals = [
            0 if word == word.lower() else 1 if word.istitle() else 2 + word.isupper() for word in words
        ]
        marks = [
            0 if gap == " " else 3 if _STOPS.intersection(gap) else 2 if _PAUSES.intersection(gap) else 1
            for gap in gaps
        ]
        return np.array(capitals, np.int64), np.array(marks, np.int64)

    @cached_property
    def _is_proper(self) -> NDArray[np.bool_]:
        capitals, marks = self._written
        return np.asarray((capitals > 0) & (marks < 3))

    @cached_property
    def _announced(self) -> tuple[Floats, Floats]:
        """How far the word before each speaks for a name there, and the word after."""
        around, vocabulary = models_with("speech").triggers.around, self._text.vocabulary
        before = np.array([around([word, ""], 1, 1)[0] for word in vocabulary])
        after = np.array([around(["", word], 0, 0)[1] for word in vocabulary])
        return np.roll(before[self._words], 1), np.roll(after[self._words], -1)

    def _of_the_word(self) -> Iterator[Floats | Integers]:
        """The first three are given for two neighbours on each side too, and the next four for one."""
        words, vocabulary, (capitals, marks) = self._words, self._text.vocabulary, self._written
        triggers, count, in_recording = (
            models_with("speech").triggers,
            _count(words),
            self._in_recording(words),
        )
        size = _count(self._recordings)
        expected = 10 ** (self._levels - 9)
        yield from (self._levels, capitals, marks)
        yield np.log((count - in_recording + 0.2) / (expected * (len(words) - size) + 0.2))
        yield np.log(in_recording / (expected * size + 0.02))
        yield _count(words, self._is_proper) / (_count(words, marks < 3) + 0.5)
        yield np.array(list(map(triggers.capital_odds, vocabulary)))[words]
        yield from (count, in_recording, in_recording / count)
        yield self._in_recording(words, self._is_proper) / in_recording
        yield np.array(list(map(len, vocabulary)))[words]
        yield np.array([sum(map(str.isdigit, word)) / len(word) for word in vocabulary])[words]
        for weights in self._announced:
            yield from (weights, self._in_recording(words, weights) / in_recording)
        yield from self._sound_alikes(self._sounds)

    def _of_the_setting(self) -> Iterator[Floats]:
        is_new = _count(self._pairs[1]) == 1
        for values in (self._levels < _ODD_ZIPF, self._is_proper, is_new):
            yield from (uniform_filter1d(values.astype(float), reach) for reach in (_NEAR, _FAR))
        yield np.full(len(self._words), np.log(len(self._words) + 1))

    def _of_the_pair(self) -> Iterator[Floats | Integers]:
        """Of each word with the next."""
        (distinct, pairs), text, count = self._pairs, self._text, _count(self._words)
        together, in_recording = _count(pairs), self._in_recording(pairs)
        chance = count * np.roll(count, -1) / len(pairs)
        yield from (
            in_recording,
            together - in_recording,
            np.log((together - in_recording + 0.1) / (chance + 0.1)),
        )
        before, after = self._announced
        yield self._in_recording(pairs, before + np.roll(after, -1)) / in_recording
        yield np.log(in_recording / ((together - in_recording + 0.3) * _count(self._recordings) / len(pairs)))
        yield together / np.minimum(count, np.roll(count, -1))
        joined = [text.vocabulary[first] + text.vocabulary[second] for first, second in distinct.T.tolist()]
        yield zipfs(joined, self._language)[pairs]
        yield np.append(np.bincount(self._words), 0)[[text.number_of.get(word, -1) for word in joined]][pairs]
        yield from self._sound_alikes(
            np.array([self._keys[_sound(word)] for word in joined], np.int64)[pairs]
        )

    def _sound_alikes(self, sounds: Integers) -> Iterator[Floats]:
        """How often a rare name sounds so in the archive, and in the recording, with another spelling."""
        is_a_name = (self._levels < _ODD_ZIPF + 1) & (self._is_proper | (self._levels < _ODD_ZIPF))
        for recordings in (0 * self._recordings, self._recordings):
            keys = np.concatenate([self._sounds, sounds]) + (np.tile(recordings, 2) << 32)
            alike = _count(keys, np.concatenate([is_a_name, np.zeros_like(is_a_name)]))[len(sounds) :]
            own = _count(self._words + (recordings << 32), is_a_name)
            yield alike - own * (sounds == self._sounds)

    @cached_property
    def _keys(self) -> dict[str, int]:
        return numbering()

    @cached_property
    def _sounds(self) -> Integers:
        return np.array([self._keys[_sound(word)] for word in self._text.vocabulary], np.int64)[self._words]

    @cached_property
    def _pairs(self) -> tuple[Integers, Integers]:
        """The distinct pairs of words, and which one starts at each word."""
        packed, pairs = np.unique((self._words << 32) + np.roll(self._words, -1), return_inverse=True)
        return np.array(np.divmod(packed, 1 << 32)), pairs

    def _in_recording(self, keys: Integers, weights: NDArray[np.bool_] | Floats | None = None) -> Floats:
        return _count(keys + (self._recordings << 32), weights)


def _count(keys: Integers, weights: NDArray[np.bool_] | Floats | None = None) -> Floats:
    """For each key, how many are the same, or their total weight."""
    numbers = np.unique(keys, return_inverse=True)[1]
    return np.asarray(np.bincount(numbers, weights)[numbers], float)


def _sound(word: str) -> str:
    return metaphone(romanise(word))
