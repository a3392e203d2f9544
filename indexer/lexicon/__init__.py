"""A collection's words and adjacent word pairs, with counts: all that is needed to propose spans."""

import zlib
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from indexer.arrays import Arrays, Integers, array_as_text, offsets_of, text_as_array
from indexer.lexicon.trie import Trie
from indexer.storage import StoredKeys

WORD_BITS = 32
SECOND_WORD = (1 << WORD_BITS) - 1
_NOTHING = np.zeros(0, np.int64)
_LEXICON_KEYS = StoredKeys(
    counts="counts",
    pair_counts="pair_counts",
    spelling_counts="spelling_counts",
    first_spelling="first_spelling",
    words="words",
    spellings="spellings",
)
_GRAPH_KEYS = StoredKeys(
    first_child="first_child",
    label="label",
    word_at="word_at",
    first_word="first_word",
    last_word="last_word",
    first_pair="first_pair",
    second_word="second_word",
)


class WordGraph(NamedTuple):
    """The lexicon as a kernel walks it: a trie of words, and the words that follow each word."""

    first_child: Integers
    label: Integers
    word_at: Integers
    """The word that ends at a node, or -1."""
    first_word: Integers
    """Words are sorted, so those below a node are the range from this to `last_word`."""
    last_word: Integers
    first_pair: Integers
    second_word: Integers

    @classmethod
    def of(cls, words: Sequence[str], sorted_pairs: Integers = _NOTHING) -> Self:
        trie, ends = Trie.of_strings(words)
        word_at = np.full(len(trie.label), -1, np.int32)
        word_at[ends] = np.arange(len(words))
        first_word = np.where(word_at < 0, len(words), word_at).astype(np.int32)
        last_word = word_at.copy()
        parents = trie.parents()
        for level in reversed(list(trie.levels())):
            np.minimum.at(first_word, parents[level], first_word[level].copy())
            np.maximum.at(last_word, parents[level], last_word[level].copy())
        first_pair = offsets_of(np.bincount(sorted_pairs >> WORD_BITS, minlength=len(words)))
        second_word = (sorted_pairs & SECOND_WORD).astype(np.int32)
        return cls(*trie, word_at, first_word, last_word, first_pair, second_word)

    def words_after(self, word: int) -> Integers:
        return self.second_word[self.first_pair[word] : self.first_pair[word + 1]]

    def words_before(self, word: int) -> Integers:
        """The words that have been seen just before this one."""
        return np.searchsorted(self.first_pair, np.flatnonzero(self.second_word == word), "right") - 1

    def pairs(self, numbers: Integers) -> Integers:
        """Every word pair packed into one integer, with its words renumbered by `numbers`."""
        return np.asarray(
            np.repeat(numbers << WORD_BITS, np.diff(self.first_pair)) | numbers[self.second_word]
        )


@dataclass(frozen=True, eq=False)
class Lexicon:
    """A collection's vocabulary, with the counts of its words, word pairs and spellings."""

    words: list[str]
    """Folded and sorted. A word's number is its place here."""
    counts: Integers
    graph: WordGraph
    pair_counts: Integers
    spellings: list[str]
    """How the words were written where the recogniser used capitals; by word, commonest first."""
    spelling_counts: Integers
    first_spelling: Integers

    @classmethod
    def empty(cls) -> Self:
        return cls([], _NOTHING, WordGraph.of([]), _NOTHING.astype(np.int32), [], _NOTHING, offsets_of([]))

    @cached_property
    def fingerprint(self) -> str:
        """A checksum of the words and their counts."""
        return f"{zlib.crc32(self.counts.tobytes()):x}-{zlib.crc32(' '.join(self.words).encode()):x}"

    @cached_property
    def size(self) -> int:
        """How many running words the collection holds."""
        return int(self.counts.sum())

    @cached_property
    def case_counts(self) -> Integers:
        """For each word, how often it was written in lower case and how often with a capital."""
        owners = np.repeat(np.arange(len(self.words)), np.diff(self.first_spelling))
        cells = 2 * owners + ~np.fromiter(map(str.islower, self.spellings), bool)
        return np.bincount(cells, self.spelling_counts, 2 * len(self.words)).astype(np.int64).reshape(-1, 2)

    @cached_property
    def capitals_share(self) -> float:
        """Of the words of its cased passages. It is high in German, where a capital says less."""
        return float(self.case_counts[:, 1].sum() + 1) / float(self.case_counts.sum() + 10)

    def number(self, word: str) -> int | None:
        """A folded word's number, or None if it does not occur."""
        place = bisect_left(self.words, word)
        return place if place < len(self.words) and self.words[place] == word else None

    def starting_with(self, opening: str) -> range:
        """The numbers of the words that start with these letters."""
        return range(bisect_left(self.words, opening), bisect_left(self.words, f"{opening}\U0010ffff"))

    def spelling(self, number: int) -> str:
        """The commonest way in which a word was written."""
        first, stop = self.first_spelling[number : number + 2]
        return self.spellings[first] if first < stop else self.words[number]

    def written(self, word: str) -> str | None:
        """The commonest way, if the word occurs in any passage whose capitals mean something."""
        number = self.number(word)
        return self.spelling(number) if number is not None and self.case_counts[number].any() else None

    def count(self, phrase: Sequence[str]) -> int:
        """How often a phrase occurs; for three words or more, an upper bound."""
        if len(phrase) == 1:
            return 0 if (number := self.number(phrase[0])) is None else int(self.counts[number])
        numbers = [number for word in phrase if (number := self.number(word)) is not None]
        return self.count_numbered(numbers) if len(numbers) == len(phrase) else 0

    def count_numbered(self, phrase: Sequence[int]) -> int:
        """As `count`, for a phrase given as word numbers."""
        if len(phrase) == 1:
            return int(self.counts[phrase[0]])
        return min(self._pair_count(first, second) for first, second in pairwise(phrase))

    def _pair_count(self, first: int, second: int) -> int:
        start, stop = self.graph.first_pair[first], self.graph.first_pair[first + 1]
        place = start + self.graph.second_word[start:stop].searchsorted(np.int32(second))
        return int(self.pair_counts[place]) if place < stop and self.graph.second_word[place] == second else 0

    def to_arrays(self) -> Arrays:
        words, spellings = (text_as_array("\n".join(texts)) for texts in (self.words, self.spellings))
        return _LEXICON_KEYS.dump(self, words=words, spellings=spellings) | _GRAPH_KEYS.dump(self.graph)

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        fields = _LEXICON_KEYS.load(arrays)
        for name in ("words", "spellings"):
            fields[name] = array_as_text(fields[name]).splitlines()
        return cls(graph=WordGraph(**_GRAPH_KEYS.load(arrays)), **fields)
