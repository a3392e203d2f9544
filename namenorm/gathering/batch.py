"""Some of an index's passages, in memory, where thousands of phrases can be counted quickly."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from indexer.arrays import Integers, offsets_of
from indexer.engines import Snapshot
from indexer.lexicon import Lexicon
from indexer.text.passages import Passage
from indexer.text.tokens import Tokens, numbering
from indexer.text.words import fold
from namenorm.resolving.tallies import recording_key

WORDS_IN_A_BATCH = 2_500_000


def in_parts(snapshot: Snapshot, files: Iterable[str]) -> Iterator[list[Passage]]:
    """The passages of whole files, as many at a time as a batch should hold."""
    passages, words = list[Passage](), 0
    for file in files:
        passages += snapshot.passages_of(file)
        if (words := words + snapshot.catalog.files[file].words) >= WORDS_IN_A_BATCH:
            yield passages
            passages, words = [], 0
    yield from [passages] * bool(passages)


class Batch:
    def __init__(self, passages: Sequence[Passage], lexicon: Lexicon) -> None:
        """There is at least one passage. The lexicon is that of the whole index."""
        self._number_of = dict(zip(lexicon.words, range(len(lexicon.words)), strict=True))
        by_file = groupby(passages, lambda passage: passage.file)
        tokens = Tokens.joined([Tokens.of(list(own)) for _, own in by_file])
        unknown = len(lexicon.words)  # as when another writer has changed a file
        numbers = np.array([self._number_of.get(fold(one), unknown) for one in tokens.spellings], np.int32)
        words, (self._passage_at, is_own) = numbers[tokens.numbers], tokens.places()
        self._word_before, self._word_after = np.roll(words, 1), np.roll(words, -1)
        passage_starts = offsets_of(tokens.lengths + tokens.lookaheads)
        opens = passage_starts[passage_starts < len(words)]
        self._word_before[opens] = self._word_after[opens - 1] = -1
        own = np.flatnonzero(is_own)
        self._by_word = (np.sort(words[own].astype(np.int64) << 32 | own) & 0xFFFFFFFF).astype(np.int32)
        self._word_starts = offsets_of(np.bincount(words[own], minlength=unknown)).tolist()
        recordings = numbering()
        self._recording_of = np.array([recordings[recording_key(one)] for one in passages], np.int32)
        self.recording_keys = list(recordings)

    def heard_in(self, phrase: str) -> list[int]:
        """The recording of each occurrence, by number."""
        return list(self._recording_of[self._passage_at[self._places(phrase)]].tolist())

    def _places(self, phrase: str) -> Integers:
        """Where it starts, in the run of all the passages' words. It is sought from its rarest word."""
        try:
            words = list(map(self._number_of.__getitem__, phrase.split()))
        except KeyError:
            return self._by_word[:0]
        starts = self._word_starts
        counts = [starts[word + 1] - starts[word] for word in words]
        step = counts.index(min(counts))
        places = self._by_word[starts[words[step]] : starts[words[step] + 1]]
        for word in reversed(words[:step]):
            places = places[self._word_before.take(places) == word] - 1
        for ahead, word in enumerate(words[step + 1 :], step):
            places = places[self._word_after[ahead:].take(places) == word]
        return places
