"""Pairs of readings whose first words are alike, and whose last words are. Few of all pairs are looked at."""

from collections.abc import Iterator, Sequence

import numpy as np

from indexer.arrays import Integers, offsets_of, sorted_set
from namenorm.classes.full_names.readings import Reading
from namenorm.classes.methods import Method
from namenorm.classes.proposals import Names, as_pairs, distinct
from namenorm.forms.kinship import fuller_words
from namenorm.models.model import Model

WORD_PROPOSALS = Method(edits=1, soundex=True, nearest=16, scored=True)
_NEAREST_NAMESAKES = 20
"""Of the names that share both ends, each meets this many on either side, in the order of their middles."""
_SEEKERS_AT_ONCE = 2000


def candidates(readings: Sequence[Reading], are_plain: Integers, model: Model) -> Integers:
    """Each pair once. One of its two readings is plain."""
    firsts = _Neighbours([reading.words[0] for reading in readings], model)
    lasts = _Neighbours([reading.words[-1] for reading in readings], model)
    numbers, middles = (
        _ranks(keys) for keys in ([one.numbers for one in readings], [one.words[1:-1] for one in readings])
    )
    ends, end_of = np.unique(firsts.word_of * lasts.size + lasts.word_of, return_inverse=True)
    blocks, block_of = np.unique(end_of * len(readings) + numbers, return_inverse=True)
    order = np.lexsort((middles, block_of))
    places, bounds = (block_of * len(readings) + middles)[order], offsets_of(np.bincount(block_of))

    def partners(seekers: Integers) -> Integers:
        rows, first_words = firsts.of(seekers)
        seekers = seekers[rows]
        rows, last_words = lasts.of(seekers)
        are_there, found = _look_up(first_words[rows] * lasts.size + last_words, ends)
        seekers = seekers[rows[are_there]]
        are_there, found = _look_up(found * len(readings) + numbers[seekers], blocks)
        seekers = seekers[are_there]
        middle = np.searchsorted(places, found * len(readings) + middles[seekers])
        rows, near = _spread(
            np.maximum(middle - _NEAREST_NAMESAKES, bounds[found]),
            np.minimum(middle + _NEAREST_NAMESAKES, bounds[found + 1]),
        )
        pairs = np.stack([seekers[rows], order[near]], axis=1)
        return distinct(pairs[are_plain[pairs].any(axis=1)])

    return distinct(*map(partners, _chunks(len(readings))))


class _Neighbours:
    """For the words at one end of the names: each word's own number, and those of the words like it."""

    def __init__(self, words: Sequence[str], model: Model) -> None:
        vocabulary = Names(sorted(set(words)))
        self.size, self.word_of = (
            len(vocabulary.phrases),
            np.array([vocabulary.numbers[word] for word in words]),
        )
        alike = WORD_PROPOSALS.propose(vocabulary, model) if self.size > 1 else as_pairs([])
        shortened = vocabulary.listed(
            (full, short) for short in vocabulary.phrases for full in fuller_words(short)
        )
        initials = vocabulary.listed((word, word[0]) for word in vocabulary.phrases)
        itself = np.repeat(np.arange(self.size), 2).reshape(-1, 2)
        # A word seeks its initial, and not the other way, since an initial has thousands of words.
        links = np.concatenate([itself, alike, alike[:, ::-1], shortened, shortened[:, ::-1], initials])
        keys = sorted_set(links[:, 0] * self.size + links[:, 1])
        self._others = keys % self.size
        self._starts = offsets_of(np.bincount(keys // self.size, minlength=self.size))

    def of(self, readings: Integers) -> tuple[Integers, Integers]:
        """Each neighbour of each reading's word, after the place in `readings` that it is for."""
        words = self.word_of[readings]
        rows, places = _spread(self._starts[words], self._starts[words + 1])
        return rows, self._others[places]


def _chunks(size: int) -> Iterator[Integers]:
    return (
        np.arange(start, min(start + _SEEKERS_AT_ONCE, size)) for start in range(0, size, _SEEKERS_AT_ONCE)
    )


def _ranks(keys: Sequence[tuple[str, ...]]) -> Integers:
    rank = {key: number for number, key in enumerate(sorted(set(keys)))}
    return np.array([rank[key] for key in keys], np.int64)


def _spread(starts: Integers, stops: Integers) -> tuple[Integers, Integers]:
    """Every number of every range, after the number of its range."""
    rows = np.repeat(np.arange(len(starts)), stops - starts)
    return rows, np.arange(len(rows)) + (starts - offsets_of(stops - starts)[:-1])[rows]


def _look_up(keys: Integers, known: Integers) -> tuple[Integers, Integers]:
    """Which keys are among the sorted known ones, and where."""
    places = np.searchsorted(known, keys).clip(max=len(known) - 1)
    are_there = np.flatnonzero(known[places] == keys)
    return are_there, places[are_there]
