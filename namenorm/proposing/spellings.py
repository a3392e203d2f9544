"""What the whole collection says of each spelling: where it stands, and how it relates to the others.

Spellings of one name share neighbours, such as a first name or a title, and turn up in the same recordings.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from math import log1p
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats
from indexer.text.language import zipf
from namenorm.models.trigger_words import TriggerWords
from namenorm.proposing.context import context_of
from namenorm.proposing.features import CONTEXT_FEATURES, SPELLING_FEATURES
from namenorm.proposing.occurrences import Occurrence, Searchable

_FUNCTION_WORD_ZIPF = 5.5


class FetchedSpan(NamedTuple):
    occurrences: list[Occurrence]
    """Those that no likelier span overlaps. There is at least one."""
    lexicon_count: int
    span_probability: float
    span_features: Floats


class Described(NamedTuple):
    variant: FetchedSpan
    features: Floats
    """The span's features, then the spelling's."""
    contexts: Floats
    """A row for each occurrence."""

    @property
    def rows(self) -> Floats:
        """All the features of each occurrence."""
        return np.hstack([np.tile(self.features, (len(self.contexts), 1)), self.contexts])


def describe(
    exact: Sequence[Occurrence],
    variants: Sequence[FetchedSpan],
    collection: Searchable,
    triggers: TriggerWords,
) -> list[Described]:
    """The features of each fetched span, and of each of its occurrences."""
    spread = _Spread(exact, variants, collection.language)
    described = []
    for number, variant in enumerate(variants):
        rows = [
            context_of(occurrence, collection, triggers) | relations
            for occurrence, relations in zip(variant.occurrences, spread.of_occurrences(number), strict=True)
        ]
        contexts = np.array([[row[feature.name] for feature in CONTEXT_FEATURES] for row in rows], np.float32)
        whole = spread.of_spelling(number)
        own = [whole[feature.name] for feature in SPELLING_FEATURES[len(CONTEXT_FEATURES) :]]
        features = np.concatenate(
            [variant.span_features, contexts.sum(axis=0) / len(rows), own], dtype=np.float32
        )
        described.append(Described(variant, features, contexts))
    return described


class _Spread:
    """The recordings and the neighbours of the exact name, and of each numbered variant."""

    def __init__(self, exact: Sequence[Occurrence], variants: Sequence[FetchedSpan], language: str) -> None:
        self._variants = variants
        self._exact_recordings = Counter(one.recording for one in exact)
        self._exact_passages = {(one.passage.file, one.passage.offset) for one in exact}
        self._exact_neighbours = {word for one in exact for word in _neighbours(one, language)}
        self._chances: list[float] = [one.span_probability for one in variants]
        self._recordings = [{one.recording for one in variant.occurrences} for variant in variants]
        self._neighbours = [
            [_neighbours(one, language) for one in variant.occurrences] for variant in variants
        ]
        self._variants_in = self._summed(self._recordings)
        self._variants_beside = self._summed(
            {word for some in own for word in some} for own in self._neighbours
        )

    def of_occurrences(self, number: int) -> list[dict[str, float]]:
        own = self._chances[number]
        return [
            {
                "exact_in_recording": log1p(self._exact_recordings[one.recording]),
                "exact_in_passage": (one.passage.file, one.passage.offset) in self._exact_passages,
                "variants_in_recording": min(self._variants_in[one.recording] - own, 1),
                "neighbour_of_exact": not self._exact_neighbours.isdisjoint(words),
                "neighbour_of_variants": min(
                    max((self._variants_beside[word] - own for word in words), default=0), 1
                ),
            }
            for one, words in zip(self._variants[number].occurrences, self._neighbours[number], strict=True)
        ]

    def of_spelling(self, number: int) -> dict[str, float]:
        variant, recordings = self._variants[number], self._recordings[number]
        size = len(variant.occurrences)
        neighbours = Counter(
            word for words in self._neighbours[number] for word in words if word not in self._exact_neighbours
        )
        shared = len(recordings & self._exact_recordings.keys())
        return {
            "fixed_neighbour": (max(neighbours.values(), default=1) - 1) / size,
            "exact_recordings": log1p(len(self._exact_recordings)),
            "exact_recordings_shared": shared / max(len(self._exact_recordings), 1),
            "rivals": sum(self._chances) - self._chances[number],
            "kept_share": size / variant.lexicon_count,
        }

    def _summed(self, keys_of_each: Iterable[Iterable[Hashable]]) -> dict[Hashable, float]:
        """For each key, the total probability of the variants that have it."""
        totals: dict[Hashable, float] = defaultdict(float)
        for chance, keys in zip(self._chances, keys_of_each, strict=True):
            for key in keys:
                totals[key] += chance
        return totals


def _neighbours(occurrence: Occurrence, language: str) -> list[tuple[int, str]]:
    """The content words on either side, each with its side."""
    words = occurrence.passage.folded
    return [
        (side, words[number])
        for side, number in ((-1, occurrence.first - 1), (+1, occurrence.last + 1))
        if 0 <= number < len(words) and zipf(words[number], language) < _FUNCTION_WORD_ZIPF
    ]
