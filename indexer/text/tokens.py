"""Passages as arrays of word numbers, from which both counts and postings are made."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from indexer.arrays import Integers
from indexer.text.passages import Passage
from indexer.text.words import spellings_of

FOLLOWING_WORDS = 3
"""How many words past its end a passage is indexed under, for the phrases that run on."""


def numbering() -> defaultdict[str, int]:
    """A dictionary that gives each new key the next number, from 0."""
    return defaultdict(count().__next__)


class Tokens(NamedTuple):
    """The words of some passages, as numbers into their own vocabulary."""

    vocabulary: str
    """Each spelling once, with spaces between. One string takes far less room than a list."""
    numbers: Integers
    """For each passage, its words and then the first that follow it."""
    lengths: Integers
    lookaheads: Integers
    is_cased: NDArray[np.bool_]

    @classmethod
    def of(cls, passages: Sequence[Passage]) -> Self:
        number_of, lengths, lookaheads = numbering(), [], []
        numbers: list[int] = []
        for passage in passages:
            own = spellings_of(passage.text)
            following = spellings_of(passage.following)[:FOLLOWING_WORDS]
            numbers += map(number_of.__getitem__, own + following)
            lengths.append(len(own))
            lookaheads.append(len(following))
        is_cased = np.array([passage.is_cased for passage in passages], bool)
        return cls(
            " ".join(number_of),
            np.array(numbers, np.int32),
            np.array(lengths, np.int32),
            np.array(lookaheads, np.int32),
            is_cased,
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Those of all their passages. There is at least one part."""
        number_of = numbering()
        numbers = [
            np.fromiter(map(number_of.__getitem__, part.spellings), np.int32)[part.numbers] for part in parts
        ]
        others = zip(*((part.lengths, part.lookaheads, part.is_cased) for part in parts), strict=True)
        lengths, lookaheads, is_cased = map(np.concatenate, others)
        return cls(" ".join(number_of), np.concatenate(numbers), lengths, lookaheads, is_cased)

    @property
    def spellings(self) -> list[str]:
        return self.vocabulary.split()

    @property
    def words(self) -> int:
        """How many words the passages hold, without those that follow them."""
        return int(self.lengths.sum())

    def places(self) -> tuple[Integers, NDArray[np.bool_]]:
        """For each number, its passage, and whether it is one of that passage's own words."""
        runs = np.column_stack([self.lengths, self.lookaheads]).ravel()
        run_of = np.repeat(np.arange(len(runs), dtype=np.int32), runs)
        return run_of >> 1, run_of & 1 == 0
