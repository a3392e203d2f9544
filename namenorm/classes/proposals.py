"""Pairs of names that may belong together, found without comparing each name with every other."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import jellyfish
import numpy as np
from rapidfuzz.distance import JaroWinkler
from rapidfuzz.process import cdist

from indexer.arrays import Integers, Strings, sorted_set
from indexer.lexicon import WordGraph
from indexer.text.words import romanise
from namenorm.channel.kernels import kernel, part
from namenorm.channel.threads import in_chunks
from namenorm.channel.walk import nearest_phrases
from namenorm.models.model import Model

_LARGEST_BLOCK = 2000


class Names:
    """Distinct folded names, sorted. Each method proposes pairs of their numbers.

    Only the names whose numbers are in `seeking` look for partners; by default all do.
    """

    def __init__(self, phrases: Sequence[str], seeking: Integers | None = None) -> None:
        self.phrases = phrases
        self.seeking = np.arange(len(phrases)) if seeking is None else seeking

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {phrase: number for number, phrase in enumerate(self.phrases)}

    @cached_property
    def _joined(self) -> list[str]:
        """The walk takes a space for the end of a word."""
        return [phrase.replace(" ", "\x1f") for phrase in self.phrases]

    @cached_property
    def _graph(self) -> WordGraph:
        return WordGraph.of(self._joined)

    @cached_property
    def _strings(self) -> Strings:
        return Strings.pack(self._joined)

    def listed(self, pairs: Iterable[tuple[str, str]]) -> Integers:
        numbers = self.numbers
        return as_pairs([(numbers[a], numbers[b]) for a, b in pairs if a in numbers and b in numbers])

    def within_edits(self, distance: int) -> Integers:
        trie = self._graph.first_child, self._graph.label, self._graph.word_at
        return in_chunks(lambda chunk: _within_edits(*trie, *self._strings, chunk, distance), self.seeking)

    def nearest_by_channel(self, model: Model, count: int) -> Integers:
        """The names of this list that the channel likes best as variants of each."""
        return in_chunks(
            lambda chunk: nearest_phrases(self._strings, chunk, model.channel, self._graph, count),
            self.seeking,
        )

    def generated(self, model: Model, count: int) -> Integers:
        """Those of each name's best variants, freely generated, that are in this list."""
        from namenorm.transliteration.variants import generate

        sources = (self.phrases[number] for number in self.seeking.tolist())
        return self.listed(
            (source, variant) for source in sources for variant, _ in generate(source, model, count)
        )

    def same_soundex(self, nearest: int | None) -> Integers:
        """The `nearest` of the names with each name's code, or else just enough pairs to join them all."""
        blocks = defaultdict(list)
        letters = map(romanise, self.phrases)
        codes = [jellyfish.soundex(text.replace(" ", "")) for text in letters]
        sought = set(codes if nearest is None else map(codes.__getitem__, self.seeking.tolist())) - {""}
        for number, code in enumerate(codes):
            if code in sought:
                blocks[code].append(number)
        if nearest is None:
            return as_pairs([(block[0], number) for block in blocks.values() for number in block[1:]])
        seeks = np.zeros(len(self.phrases), bool)
        seeks[self.seeking] = True
        found = [as_pairs([])]
        for block in blocks.values():
            for start in range(0, len(block) - 1, _LARGEST_BLOCK):
                members = np.array(block[start : start + _LARGEST_BLOCK + 1])
                if seeks[members].any():
                    found.append(self._nearest_among(members[seeks[members]], members, nearest))
        return np.concatenate(found)

    def _nearest_among(self, seekers: Integers, members: Integers, count: int) -> Integers:
        texts = ([self.phrases[number] for number in side.tolist()] for side in (seekers, members))
        distances = cdist(*texts, scorer=JaroWinkler.distance)
        best = members[np.argsort(distances, axis=1, kind="stable")[:, : count + 1]]
        return np.stack([np.repeat(seekers, best.shape[1]), best.ravel()], axis=1)


def as_pairs(pairs: Sequence[tuple[int, int]]) -> Integers:
    return np.array(pairs, np.int64).reshape(-1, 2)


def pair_keys(pairs: Integers) -> Integers:
    """One number for a pair, whichever way round it is."""
    return np.asarray(np.minimum(*pairs.T) << 32 | np.maximum(*pairs.T))


def pairs_of_keys(keys: Integers) -> Integers:
    return np.stack([keys >> 32, keys & 0xFFFFFFFF], axis=1)


def distinct(*proposals: Integers) -> Integers:
    """Each pair once, the lower number first, in order."""
    pairs = np.concatenate([as_pairs([]), *proposals])
    return pairs_of_keys(sorted_set(pair_keys(pairs[pairs[:, 0] != pairs[:, 1]])))


@kernel
def _within_edits(
    first_child: Integers,
    label: Integers,
    word_at: Integers,
    codes: Integers,
    offsets: Integers,
    seekers: Integers,
    distance: int,
) -> Integers:
    """The middle band of Levenshtein's table, a row for each letter down the trie, while any is in reach."""
    found: Integers = np.empty((len(seekers) + 1, 2), np.int64)
    size = 0
    for seeker in seekers:
        name = codes[offsets[seeker] : offsets[seeker + 1]]
        rows = np.full((len(name) + distance + 2, len(name) + 1), distance + 1, np.int64)
        path = np.zeros(len(rows), np.int64)
        for j in range(len(name) + 1):
            rows[0, j] = j
        depth, path[1] = 1, first_child[0]
        while depth > 0:
            node = path[depth]
            if node == first_child[path[depth - 1] + 1]:
                depth -= 1
                path[depth] += 1
                continue
            rows[depth, 0] = least = depth
            for j in range(max(depth - distance, 1), min(depth + distance, len(name)) + 1):
                swap = rows[depth - 1, j - 1] + (name[j - 1] != label[node])
                rows[depth, j] = min(swap, rows[depth - 1, j] + 1, rows[depth, j - 1] + 1)
                least = min(least, rows[depth, j])
            if rows[depth, len(name)] <= distance and word_at[node] >= 0:
                found = found if size < len(found) else _doubled(found)
                found[size, 0], found[size, 1] = seeker, word_at[node]
                size += 1
            if least <= distance:
                depth += 1
                path[depth] = first_child[node]
            else:
                path[depth] += 1
    return found[:size]


@part
def _doubled(pairs: Integers) -> Integers:
    """A list would do, but numba's takes longer to compile and to load."""
    longer = np.empty((2 * len(pairs), 2), np.int64)
    for row in range(len(pairs)):
        longer[row, 0], longer[row, 1] = pairs[row, 0], pairs[row, 1]
    return longer
