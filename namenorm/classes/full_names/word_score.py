"""The learned probability that two words of full names are spellings of one word."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from rapidfuzz.distance import OSA, Levenshtein

from indexer.arrays import Floats, Integers, Strings
from indexer.text.language import DEFAULT_LANGUAGE, zipfs
from namenorm.channel.phonetics import compare, consonants, loosely, syllables, without_doubles
from namenorm.channel.threads import in_chunks
from namenorm.classes.full_names.alignment import Spellings
from namenorm.classes.links import LinkFeatures
from namenorm.models.model import Model, load_model
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.models.scoring import sigmoid

ATTESTED_ZIPF = 2.0
_CHUNK = 20_000


def word_scores(spellings: Sequence[Spellings], model: Model) -> Floats:
    if not spellings:
        return np.zeros(0)
    return sigmoid(in_chunks(model.parts["word"].log_odds, word_features(spellings, model), _CHUNK))


def word_features(spellings: Sequence[Spellings], model: Model) -> Floats:
    """The first pass of the link score of single words, and what it does not know.

    That is how this model's channel likes the pair, and whether both words are known, and then said alike.
    """
    words = sorted({word for pair in spellings for word in pair[:2]})
    numbers = {word: number for number, word in enumerate(words)}
    pairs = np.array([(numbers[first], numbers[second]) for first, second, _ in spellings])
    spelling, levels = load_model("spelling"), zipfs(words, DEFAULT_LANGUAGE)[pairs]
    firsts, seconds, are_last = zip(*spellings, strict=True)
    undoubled = np.array(list(map(without_doubles, words)), object)
    columns: list[Any] = [
        LinkFeatures(words, spelling, list_size=0).first_pass(pairs, spelling.parts["pair"]),
        _channel_features(words, pairs, model),
        np.sort(levels, axis=1),
        _sound_features(words, pairs, levels.min(axis=1) >= ATTESTED_ZIPF),
        compare(OSA.distance, firsts, seconds),
        compare(OSA.distance, *(undoubled[side].tolist() for side in pairs.T)),
        [first.endswith("a") != second.endswith("a") for first, second, _ in spellings],
        are_last,
    ]
    return np.column_stack(columns).astype(np.float32)


def _channel_features(words: list[str], pairs: Integers, model: Model) -> Floats:
    strings = Strings.pack(words)
    likelihoods = in_chunks(
        lambda chunk: np.column_stack(
            [model.channel.log_likelihoods_among(strings, *ends) for ends in (chunk.T, chunk.T[::-1])]
        ),
        pairs,
        _CHUNK,
    )
    lifts = likelihoods - model.letters.log_probabilities(strings)[pairs[:, ::-1]]
    per_letter = likelihoods.sum(axis=1) / np.diff(strings.offsets)[pairs].max(axis=1)
    return np.column_stack([np.sort(likelihoods, axis=1), np.sort(lifts, axis=1), per_letter])


def _sound_features(words: list[str], pairs: Integers, are_known: Integers) -> Floats:
    """Edits between the pronunciations, and between their consonants; syllables. -1 if a word is unknown."""
    features = np.full((len(pairs), 4), -1.0)
    if are_known.any():
        sounds = [
            list(map(loosely, shipped_pronouncer().sounds([words[number] for number in side])))
            for side in pairs[are_known].T.tolist()
        ]
        lengths = np.array([list(map(syllables, side)) for side in sounds])
        columns = [
            compare(Levenshtein.distance, *sounds),
            compare(Levenshtein.distance, *(list(map(consonants, side)) for side in sounds)),
            lengths.min(axis=0),
            np.ptp(lengths, axis=0),
        ]
        features[are_known] = np.column_stack(columns)
    return features
