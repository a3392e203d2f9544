"""A maximum-entropy model of a source letter's target piece, given the source letters around it.

The features are the letter n-grams that contain it, the nearby pattern of consonants and vowels, and how
the word starts and ends. A feature has weights only for the units with which it occurred in training.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from indexer.arrays import Floats, Integers, Strings, from_code_points, offsets_of
from indexer.progress import Progress, silently
from indexer.text.words import romanise
from namenorm.channel.kernels import inlined, kernel, lower_bound
from namenorm.channel.rules import Options
from namenorm.channel.units import Units

_LETTERS, _SHAPES, _WITH_START, _WITH_END, _AROUND = range(5)
_TEMPLATES = np.array(
    [(_LETTERS, before, after) for before in range(5) for after in range(6) if before + after <= 5]
    + [(_SHAPES, 1, 1), (_SHAPES, 2, 2), (_SHAPES, 3, 4), (_SHAPES, 8, 0), (_SHAPES, 0, 8)]
    + [(_WITH_START, 0, 2), (_WITH_END, 2, 0), (_WITH_END, 3, 0)]
    + [(_AROUND, 2, 0), (_AROUND, 0, 2), (_AROUND, 0, 3)]
)
_PRIORS = -1.5 * np.log1p(np.arange(256))
"""A Zipfian prior on the frequency rank of a letter's units. The rarest have no other evidence."""
_EPOCHS = 3
_STEP = 0.12
_KEY_MASK = (1 << 31) - 1
_BUCKET_SHIFT = 15


class ContextModel(NamedTuple):
    """Sparse weights of hashed features. Those of the feature `keys[n]` are `first[n] : first[n + 1]`."""

    is_vowel: Integers
    """1 or 0 for each of `Units.letters`."""
    first_key: Integers
    """An index of the sorted `keys` by their leading bits, which shortens the binary search."""
    keys: Integers
    first: Integers
    choice: Integers
    """Which of its letter's units a weight is for."""
    weight: Floats

    @classmethod
    def train(
        cls,
        units: Units,
        sources: Strings,
        unit_of: Integers,
        *,
        least_weight: float = 0.05,
        progress: Progress = silently,
    ) -> Self:
        is_vowel = np.array([is_a_vowel(letter) for letter in from_code_points(units.letters)], np.int32)
        known = np.flatnonzero(unit_of >= 0)
        letter = np.searchsorted(units.letters, sources.codes[known])
        chosen, choices = unit_of[known] - units.first[letter], np.diff(units.first)[letter]
        features = _features(*sources, units.letters, is_vowel, _TEMPLATES)[known]

        sightings = []
        for column in features.T:  # one template at a time, to spare memory
            seen = np.sort(column.astype(np.int64) << 8 | chosen)
            repeats = np.diff(seen >> 8) == 0
            sightings.append(_distinct(seen[np.append(repeats, False) | np.append(False, repeats)]))
        seen = _distinct(np.sort(np.concatenate(sightings)))
        model = cls._of(is_vowel, seen, np.zeros(len(seen), np.float32))
        _number(features, model.first_key, model.keys)

        squares = np.full(len(seen), 0.02, np.float32)
        chance = np.random.default_rng(0)
        for _ in progress(range(_EPOCHS), "Weighing contexts", _EPOCHS):
            _descend(features, chosen, choices, chance.permutation(len(known)), *model[3:], squares)
        kept = np.abs(model.weight) >= least_weight
        return cls._of(is_vowel, seen[kept], (model.weight[kept] * 32).round() / 32)

    @classmethod
    def blank(cls, units: Units) -> Self:
        """A model with no features, which ranks a letter's units by frequency."""
        return cls._of(np.zeros(len(units.letters), np.int32), np.zeros(0, np.int64), np.zeros(0, np.float32))

    @classmethod
    def _of(cls, is_vowel: Integers, sightings: Integers, weights: Floats) -> Self:
        keys, counts = np.unique(sightings >> 8, return_counts=True)
        first_key = offsets_of(np.bincount(keys >> _BUCKET_SHIFT, minlength=1 << 31 - _BUCKET_SHIFT))
        first_key, keys, first, choice = (
            array.astype(np.int32) for array in (first_key, keys, offsets_of(counts), sightings & 0xFF)
        )
        return cls(is_vowel, first_key, keys, first, choice, weights)

    def costs(self, units: Units, sources: Strings) -> tuple[Integers, Integers, Floats]:
        """Each source letter's first unit, its offset into the costs, and the costs: -log P of its units.

        A letter that training never saw has no costs.
        """
        features = _features(*sources, units.letters, self.is_vowel, _TEMPLATES)
        _number(features, self.first_key, self.keys)
        return _costs(features, sources.codes, units.letters, units.first, *self[3:])

    def options(self, units: Units, sources: Sequence[str], dearest: float) -> tuple[Options, Integers]:
        """The decoder's options for each letter, and the unit of each. An unknown letter is copied."""
        strings = Strings.pack(sources)
        first, cost, written, unit = _options(
            strings.codes, *self.costs(units, strings), units.written, dearest
        )
        return Options(first, np.ones(len(cost), np.int64), cost, written), unit

    def likeliest(self, units: Units, words: Sequence[str]) -> list[str]:
        """Greedy decoding: each word with every letter replaced by its likeliest piece."""
        sources = Strings.pack(words)
        first_unit, starts, costs = self.costs(units, sources)
        choices = _cheapest_of_each(starts, costs)
        pieces = units.written[first_unit + choices] * (np.diff(starts) > 0)[:, None]
        text, ends = from_code_points(pieces), (sources.offsets * pieces.shape[1]).tolist()
        return [text[start:stop].replace("\0", "") for start, stop in pairwise(ends)]


def _distinct(ordered: Integers) -> Integers:
    return ordered.compress(np.diff(ordered, prepend=-1) != 0)


def is_a_vowel(letter: str) -> bool:
    return letter in "اوي" or romanise(letter).lstrip("y")[:1] in (*"aeiou", "")


@kernel
def _features(
    codes: Integers, offsets: Integers, letters: Integers, is_vowel: Integers, templates: Integers
) -> Integers:
    """The hashed feature of each letter under each template."""
    shapes = np.zeros(len(codes), np.int64)
    for i in range(len(codes)):
        place = lower_bound(letters, 0, len(letters), codes[i])
        shapes[i] = 2 + (place < len(letters) and letters[place] == codes[i] and is_vowel[place] > 0)
    features = np.empty((len(codes), len(templates)), np.int32)
    for string in range(len(offsets) - 1):
        start, stop = offsets[string], offsets[string + 1]
        for i in range(start, stop):
            for number in range(len(templates)):
                kind, before, after = templates[number, 0], templates[number, 1], templates[number, 2]
                centre = start if kind == _WITH_START else stop - 1 if kind == _WITH_END else i
                key = number * 1_114_129 + np.int64(codes[i])
                for j in range(centre - before, centre + after + 1):
                    is_blurred = kind == _SHAPES or (kind == _AROUND and i - before < j < i + after)
                    symbol = 1 if not start <= j < stop else shapes[j] if is_blurred else codes[j]
                    key = (key ^ key >> 29) * 6_364_136_223_846_793_005 + symbol
                key = (key ^ key >> 29) * 6_364_136_223_846_793_005
                features[i, number] = key >> 32 & _KEY_MASK
    return features


@kernel
def _number(features: Integers, first_key: Integers, keys: Integers) -> None:
    """Replace each feature's hash by its index in `keys`, or by -1 if it is unknown."""
    for row in range(features.shape[0]):
        for column in range(features.shape[1]):
            key = features[row, column]
            stop = first_key[(key >> _BUCKET_SHIFT) + 1]
            place = lower_bound(keys, first_key[key >> _BUCKET_SHIFT], stop, key)
            features[row, column] = place if place < stop and keys[place] == key else -1


@kernel
def _cheapest_of_each(starts: Integers, costs: Floats) -> Integers:
    choices = np.zeros(len(starts) - 1, np.int64)
    for i in range(len(choices)):
        for n in range(starts[i + 1] - starts[i]):
            if costs[starts[i] + n] < costs[starts[i] + choices[i]]:
                choices[i] = n
    return choices


@kernel
def _options(
    codes: Integers, first_unit: Integers, starts: Integers, costs: Floats, pieces: Integers, dearest: float
) -> tuple[Integers, Floats, Integers, Integers]:
    room = len(costs) + len(codes)
    first, cost, unit = np.zeros(len(codes) + 1, np.int64), np.zeros(room), np.zeros(room, np.int64)
    written = np.zeros((room, pieces.shape[1]), np.int32)
    size = 0
    for i in range(len(codes)):
        if starts[i] == starts[i + 1]:
            written[size, 0], unit[size] = codes[i], len(pieces)
            size += 1
        for n in range(starts[i + 1] - starts[i]):
            if costs[starts[i] + n] < dearest:
                cost[size], unit[size] = costs[starts[i] + n], first_unit[i] + n
                for step in range(pieces.shape[1]):
                    written[size, step] = pieces[unit[size], step]
                size += 1
        first[i + 1] = size
    return first, cost[:size], written[:size], unit[:size]


@inlined
def _normalise(scores: Floats, start: int, stop: int) -> None:
    """Turn `scores[start:stop]` into -log P, in place, by softmax."""
    highest, total = -np.inf, 0.0
    for n in range(start, stop):
        highest = max(highest, scores[n])
    for n in range(start, stop):
        total += np.exp(scores[n] - highest)
    for n in range(start, stop):
        scores[n] = highest + np.log(total) - scores[n]


@kernel
def _descend(
    features: Integers,
    chosen: Integers,
    choices: Integers,
    order: Integers,
    first: Integers,
    choice: Integers,
    weight: Floats,
    squares: Floats,
) -> None:
    """One pass of AdaGrad."""
    scores = np.zeros(256)
    for example in order:
        for n in range(choices[example]):
            scores[n] = _PRIORS[n]
        for feature in features[example]:
            if feature >= 0:
                for n in range(first[feature], first[feature + 1]):
                    scores[choice[n]] += weight[n]
        _normalise(scores, 0, choices[example])
        for n in range(choices[example]):
            scores[n] = np.exp(-scores[n]) - (n == chosen[example])
        for feature in features[example]:
            if feature >= 0:
                for n in range(first[feature], first[feature + 1]):
                    slope = scores[choice[n]] if choice[n] < choices[example] else 0.0
                    if abs(slope) > 1e-4:
                        squares[n] += slope * slope
                        weight[n] -= _STEP * slope / np.sqrt(squares[n])


@kernel
def _costs(
    features: Integers,
    codes: Integers,
    letters: Integers,
    first_unit: Integers,
    first: Integers,
    choice: Integers,
    weight: Floats,
) -> tuple[Integers, Integers, Floats]:
    units, starts = np.zeros(len(codes), np.int64), np.zeros(len(codes) + 1, np.int64)
    for i in range(len(codes)):
        place = lower_bound(letters, 0, len(letters), codes[i])
        starts[i + 1] = starts[i]
        if place < len(letters) and letters[place] == codes[i]:
            units[i] = first_unit[place]
            starts[i + 1] += first_unit[place + 1] - first_unit[place]
    costs = np.empty(starts[-1])
    for i in range(len(codes)):
        for n in range(starts[i + 1] - starts[i]):
            costs[starts[i] + n] = _PRIORS[n]
        for feature in features[i]:
            if feature >= 0:
                for n in range(first[feature], first[feature + 1]):
                    if starts[i] + choice[n] < starts[i + 1]:
                        costs[starts[i] + choice[n]] += weight[n]
        _normalise(costs, starts[i], starts[i + 1])
    return units, starts, costs
