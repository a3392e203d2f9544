"""The learned probability that two names belong to one class.

The first pass scores each proposed pair alone. The second scores it again with features of its neighbours in
the graph of links, and also scores the pairs that only a shared neighbour (a *bridge*) proposes.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from rapidfuzz.distance import Indel, JaroWinkler, Levenshtein, Postfix, Prefix

from indexer.arrays import Floats, Integers, Strings, offsets_of
from indexer.text.words import romanise
from namenorm.channel.phonetics import (
    compare,
    consonant_skeleton,
    metaphone,
    phonemes_of_metaphone,
    without_doubles,
)
from namenorm.channel.threads import in_chunks
from namenorm.classes.groups import Links
from namenorm.classes.proposals import distinct, pair_keys
from namenorm.models.forest import Forest
from namenorm.models.model import Model
from namenorm.models.scoring import sigmoid

_LEAST_NAMES = 2500
"""Shorter lists count as this long, or any two similar names in a short list would be linked."""
_LEAST_FOR_SECOND_PASS = 0.01
_LEAST_BRIDGE = 0.1
_MOST_BRIDGES = 20
_SURE = 0.8
_DOUBTFUL_NAMES = 20


class LinkFeatures:
    """Computes the features of pairs of names. Both orders of a pair give the same row."""

    def __init__(
        self, phrases: Sequence[str], model: Model, list_size: int, size_penalty: float = 0.0
    ) -> None:
        """`size_penalty` is subtracted from each pair's first-pass log-odds."""
        self._size_penalty = size_penalty
        self._channel, self._size = model.channel, len(phrases)
        letters = [romanise(phrase).replace(" ", "") or phrase for phrase in phrases]
        sounds = list(map(metaphone, letters))
        self._strings = Strings.pack(letters)
        self._letters, self._sounds = np.array(letters, object), np.array(sounds, object)
        self._consonants = np.array(list(map(_consonants, sounds)), object)
        self._lengths = np.diff(self._strings.offsets)
        self._letter_log_probabilities = model.letters.log_probabilities(self._strings)
        self._log_list_size = math.log(max(list_size, _LEAST_NAMES))

    def of_pairs(self, pairs: Integers) -> Floats:
        a, b = pairs.T
        there, back = (self._channel.log_likelihoods_among(self._strings, *ends) for ends in ((a, b), (b, a)))
        shorter, longer = _ordered(self._lengths[a], self._lengths[b])
        letters, sounds, skeletons = (
            (keys[a].tolist(), keys[b].tolist()) for keys in (self._letters, self._sounds, self._consonants)
        )
        edits, start, end = (
            compare(measure, *letters)
            for measure in (Levenshtein.distance, Prefix.similarity, Postfix.similarity)
        )
        lifts = there - self._letter_log_probabilities[b], back - self._letter_log_probabilities[a]
        columns = [
            *_ordered(there, back),
            *_ordered(*lifts),
            (there + back) / longer,
            sum(lifts) - 2 * self._log_list_size,
            shorter,
            longer - shorter,
            edits,
            edits / longer,
            start,
            end,
            shorter - start,
            shorter - end,
            compare(Indel.normalized_similarity, *letters),
            compare(JaroWinkler.similarity, *letters),
            compare(Levenshtein.distance, *sounds),
            compare(Levenshtein.distance, *skeletons),
            compare(Levenshtein.normalized_similarity, *skeletons),
            np.full(len(pairs), self._log_list_size),
        ]
        return np.stack(columns, axis=1, dtype=np.float32)

    def first_pass(self, pairs: Integers, forest: Forest) -> Floats:
        """A row for each pair: its log-odds, then its features."""

        def look(chunk: Integers) -> Floats:
            features = self.of_pairs(chunk)
            return np.column_stack([forest.log_odds(features) - self._size_penalty, features]).astype(
                np.float32
            )

        return in_chunks(look, pairs, 20_000)

    def second_pass(self, proposed: Integers, forest: Forest) -> tuple[Integers, Floats]:
        """The pairs for the second pass, with their first-pass rows and their neighbourhood features.

        The last is the share of names that have a sure link. Where few do, a middling link is likely chance.
        """
        rows = self.first_pass(proposed, forest)
        worthy = sigmoid(rows[:, 0]) >= _LEAST_FOR_SECOND_PASS
        pairs, rows = proposed[worthy], rows[worthy]
        scores = sigmoid(rows[:, 0])
        bridged, strengths = _bridges(
            Links(pairs, scores), self._size, _LEAST_BRIDGE * (1 + self._size_penalty / 2)
        )
        new = distinct(bridged)
        new = new[~np.isin(pair_keys(new), pair_keys(pairs), assume_unique=True)]
        pairs, rows = np.concatenate([pairs, new]), np.concatenate([rows, self.first_pass(new, forest)])
        order = np.argsort(pair_keys(pairs))
        pairs, rows = pairs[order], rows[order]
        neighbourhood = _neighbourhood_features(
            Links(pairs, sigmoid(rows[:, 0])), bridged, strengths, self._size
        )
        density = len(np.unique(pairs[sigmoid(rows[:, 0]) > _SURE])) / (self._size + _DOUBTFUL_NAMES)
        return pairs, np.column_stack([rows, neighbourhood, np.full(len(pairs), density, np.float32)])


def score_links(
    phrases: Sequence[str],
    proposed: Integers,
    model: Model,
    list_size: int,
    size_penalty: float = 0.0,
) -> Links:
    """Run both passes over the proposed pairs."""
    pairs, rows = LinkFeatures(phrases, model, list_size, size_penalty).second_pass(
        proposed, model.parts["pair"]
    )
    return Links(pairs, sigmoid(rows[:, 0] + in_chunks(model.parts["link"].log_odds, rows, 20_000)))


def _consonants(metaphone_key: str) -> str:
    """Its skeleton, in which a run of one class counts once."""
    return without_doubles(consonant_skeleton(phonemes_of_metaphone(metaphone_key)))


def _ordered(first: Floats | Integers, second: Floats | Integers) -> tuple[Floats, Floats]:
    return np.minimum(first, second), np.maximum(first, second)


def _bridges(links: Links, size: int, least: float) -> tuple[Integers, Floats]:
    """The two ends of each path of two strong links, and the scores of those links."""
    strong = links.scores >= least
    ends = np.concatenate([links.pairs[strong], links.pairs[strong, ::-1]])
    scores = np.tile(links.scores[strong], 2)
    order = np.lexsort((ends[:, 1], -scores, ends[:, 0]))
    middle, far, scores = ends[order, 0], ends[order, 1], scores[order]
    rank = np.arange(len(middle)) - offsets_of(np.bincount(middle, minlength=size))[middle]
    later = [np.flatnonzero((rank >= gap) & (rank < _MOST_BRIDGES)) for gap in range(1, _MOST_BRIDGES)]
    paths = np.concatenate([np.stack([places - gap, places], axis=1) for gap, places in enumerate(later, 1)])
    return far[paths], scores[paths]


def _neighbourhood_features(links: Links, bridged: Integers, strengths: Floats, size: int) -> Floats:
    (a, b), scores = links.pairs.T, links.scores
    places = np.searchsorted(pair_keys(links.pairs), pair_keys(bridged))
    shared = np.bincount(places, strengths.prod(axis=1), len(scores))
    best_bridge, best = np.zeros(len(scores), np.float32), np.zeros(size, np.float32)
    np.maximum.at(best_bridge, places, strengths.min(axis=1))
    np.maximum.at(best, links.pairs.ravel(), np.repeat(scores, 2))
    mass = np.bincount(links.pairs.ravel(), np.repeat(scores, 2), size)
    lighter, heavier = _ordered(mass[a] - scores, mass[b] - scores)
    columns: list[Any] = [
        shared,
        best_bridge,
        lighter,
        heavier,
        shared / (lighter + 0.5),
        shared / (heavier + 0.5),
        *_ordered(best[a] - scores, best[b] - scores),
        *_ordered(best[a], best[b]),
    ]
    return np.stack(columns, axis=1, dtype=np.float32)
