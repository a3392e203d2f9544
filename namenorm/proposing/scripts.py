"""How a name may be written in the other scripts of a collection, with a fitted score for each way.

Latin is the pivot between any two others.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel, JaroWinkler, Levenshtein

from indexer.arrays import Floats
from indexer.lexicon import Lexicon
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import romanise, words_of
from namenorm.channel.phonetics import consonants_of_letters, metaphone, without_doubles
from namenorm.channel.rules import Channel
from namenorm.forms.form import Form
from namenorm.models.model import Model, load_model
from namenorm.models.scoring import sigmoid
from namenorm.proposing.forms import Sought, Source
from namenorm.proposing.vocabularies import (
    FIRST_NON_LATIN,
    LATIN,
    Phrase,
    Vocabulary,
    is_unspaced,
    script_of,
    vocabularies_of,
)

_MODELLED = {LATIN: "en", "CYRILLIC": "ru", "ARABIC": "ar"}
"""The scripts that have transliteration models, with the language that names them."""
_TRANSLITERATIONS, _MOST_READINGS, _WITH_VARIANTS = 20, 40, 2
_UNLISTED = -12.0
"""The log-probability of a spelling that the model does not list."""
_LEAST_SCORE = 0.005
_NO_VOWELS = str.maketrans("", "", "aeiouyw")

Transliterators = Callable[[str], Model | None]
"""Gives the model of a name such as `en-ru`, if there is one."""


class Reading(NamedTuple):
    """A name in another script. Its words need not occur, since they may be inflected or misheard."""

    words: Phrase
    features: Floats
    is_usual: bool
    """Whether it is one of the best that the name itself suggests, whatever the collection holds."""


def in_other_scripts(name: Sequence[str], lexicon: Lexicon, spelling: Model) -> list[Sought]:
    readings = list(readings_of(name, lexicon, spelling.channel, load_model))
    if not readings:
        return []
    scores = sigmoid(spelling.parts["script_score"].log_odds(np.array([one.features for one in readings])))
    return [
        Sought(Form(reading.words, ("the name in another script",)), Source.SCRIPT, score, reading.is_usual)
        for reading, score in zip(readings, scores.tolist(), strict=True)
        if score >= _LEAST_SCORE
    ]


def readings_of(
    name: Sequence[str], lexicon: Lexicon, channel: Channel, transliterators: Transliterators
) -> Iterator[Reading]:
    own = script_of(max(name, key=len))
    if not lexicon.words or (own == LATIN and lexicon.words[-1] < FIRST_NON_LATIN):
        return
    parts = ["".join(name)] if all(map(is_unspaced, name)) else list(name)
    for script, vocabulary in vocabularies_of(lexicon).items():
        if script != own:
            source, sources = own, parts
            if LATIN not in (own, script):
                listed = _transliterations(parts, _model(own, LATIN, transliterators))
                pivots = (
                    " ".join(next(iter(ways), [romanise(part)]))
                    for part, ways in zip(parts, listed, strict=True)
                )
                source, sources = LATIN, list(pivots)
            sources = ["".join(sources)] if vocabulary.is_unspaced else sources
            model = _model(source, script, transliterators)
            yield from _Comparison(sources, script == LATIN, vocabulary, channel, model).readings()


def _model(source: str, target: str, transliterators: Transliterators) -> Model | None:
    is_modelled = source in _MODELLED and target in _MODELLED
    return transliterators(f"{_MODELLED[source]}-{_MODELLED[target]}") if is_modelled else None


def _transliterations(parts: list[str], model: Model | None) -> list[dict[Phrase, float]]:
    """For each part, its likeliest spellings with their log-probabilities."""
    from namenorm.transliteration.transliterator import Transliterator

    listed: list[dict[Phrase, float]] = [{} for _ in parts]
    found = Transliterator(model, warns=False).names(parts, _TRANSLITERATIONS) if model else []
    for ways, variants in zip(listed, found, strict=False):
        for spelling, probability in variants:
            if words := tuple(words_of(spelling)):
                ways.setdefault(words, max(math.log(probability + 1e-30), _UNLISTED))
    return listed


class _Way(NamedTuple):
    """One part of the name, as a script may have it."""

    words: Phrase
    log_probability: float
    similarity: float

    @property
    def merit(self) -> float:
        return self.similarity + self.log_probability / -_UNLISTED


class _Comparison(NamedTuple):
    """The parts of a name, beside the words of one other script. One of the two sides is in Latin letters."""

    parts: list[str]
    into_latin: bool
    vocabulary: Vocabulary
    channel: Channel
    model: Model | None

    def readings(self) -> Iterator[Reading]:
        listed = _transliterations(self.parts, self.model)
        paths: list[tuple[_Way, ...]] = [()]
        for part, transliterations in zip(self.parts, listed, strict=True):
            longer = [(*path, way) for path, way in product(paths, self._ways(part, transliterations))]
            paths = heapq.nlargest(_MOST_READINGS, longer, key=_merit)
        usual = _WITH_VARIANTS if self.model else int(self.into_latin)
        for rank, path in enumerate(paths):
            words = tuple(word for way in path for word in way.words)
            yield Reading(words, self._features(path, words), rank < usual)

    def _ways(self, part: str, transliterations: dict[Phrase, float]) -> list[_Way]:
        latin = romanise(part)
        if part.isdigit():
            return [_Way((part,), 0.0 if self.model else _UNLISTED, 1.0)]
        plain = [tuple(words_of(latin))] if self.into_latin and latin else []
        return [
            _Way(words, transliterations.get(words, _UNLISTED), _similarity(latin, romanise("".join(words))))
            for words in dict.fromkeys([*transliterations, *plain, *self.vocabulary.nearest(latin)])
        ]

    def _features(self, path: tuple[_Way, ...], words: Phrase) -> Floats:
        ours, theirs = (romanise("".join(side)).replace(" ", "") for side in (self.parts, words))
        latin, other = (theirs, ours) if self.into_latin else (ours, theirs)
        length, skeleton = max(len(latin), 1), consonants_of_letters(latin)
        there, back, unchanged = self.channel.log_likelihoods([latin, other, latin], [other, latin, latin])
        listed = [way.log_probability for way in path]
        written = ["".join(words)] if self.vocabulary.is_unspaced else words
        features = [
            self.model is not None,
            self.into_latin,
            min(listed),
            sum(listed) / len(listed),
            min(way.similarity for way in path),
            (there - unchanged) / length,
            back / length,
            Levenshtein.distance(latin, other),
            JaroWinkler.similarity(latin, other),
            *(Levenshtein.normalized_similarity(key(latin), key(other)) for key in _KEYS),
            Levenshtein.distance(skeleton, consonants_of_letters(other)),
            len(skeleton),
            length,
            len(other) / length,
            len(other.translate(_NO_VOWELS)) / max(len(other), 1),
            len(path),
            min(zipf(word, self.vocabulary.language) for word in written),
            min(zipf(word, DEFAULT_LANGUAGE) for word in (words if self.into_latin else self.parts)),
            math.log(self.vocabulary.lexicon.size),
        ]
        return np.array(features, np.float32)


_KEYS: tuple[Callable[[str], str], ...] = (
    without_doubles,
    metaphone,
    consonants_of_letters,
    lambda letters: without_doubles(letters).translate(_NO_VOWELS),
)


def _merit(path: tuple[_Way, ...]) -> float:
    return sum(way.merit for way in path)


def _similarity(first: str, second: str) -> float:
    consonants = Indel.normalized_similarity(consonants_of_letters(first), consonants_of_letters(second))
    return (Indel.normalized_similarity(first, second) + consonants) / 2
