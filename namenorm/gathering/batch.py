"""Some of an index's passages, in memory, where thousands of phrases can be looked up quickly."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby

import numpy as np

from indexer.arrays import Integers, offsets_of
from indexer.engines import Contents
from indexer.lexicon import Lexicon
from indexer.text.passages import Passage
from indexer.text.tokens import Tokens, numbering
from indexer.text.words import fold
from namenorm.proposing.occurrences import Occurrence

WORDS_IN_A_BATCH = 2_500_000


def in_parts(contents: Contents, files: Iterable[str]) -> Iterator[list[Passage]]:
    """The passages of whole files, as many at a time as a batch should hold."""
    passages, words = list[Passage](), 0
    for file in files:
        passages += contents.passages_of(file)
        if (words := words + contents.catalog.files[file].words) >= WORDS_IN_A_BATCH:
            yield passages
            passages, words = [], 0
    yield from [passages] * bool(passages)


class Batch:
    """A `Searchable`, whose lexicon is that of the whole index."""

    def __init__(
        self,
        passages: Sequence[Passage],
        lexicon: Lexicon,
        language: str,
        tokens_of: Callable[[str], Tokens | None] = lambda _: None,
    ) -> None:
        """There is at least one passage. `tokens_of` spares tokenising the files that it knows."""
        self.passages, self.lexicon, self.language = passages, lexicon, language
        self._number_of = dict(zip(lexicon.words, range(len(lexicon.words)), strict=True))
        by_file = groupby(passages, lambda passage: passage.file)
        tokens = Tokens.joined([tokens_of(file) or Tokens.of(list(own)) for file, own in by_file])
        spellings, unknown = tokens.spellings, len(lexicon.words)  # as when another writer has changed a file
        words = np.array([self._number_of.get(fold(one), unknown) for one in spellings], np.int32)[
            tokens.numbers
        ]
        self._passage_at, is_own = tokens.places()
        self._is_lower = (
            np.fromiter(map(str.islower, spellings), bool)[tokens.numbers] & tokens.is_cased[self._passage_at]
        )
        self._passage_starts = offsets_of(tokens.lengths + tokens.lookaheads)
        self._word_before, self._word_after = np.roll(words, 1), np.roll(words, -1)
        opens = self._passage_starts[self._passage_starts < len(words)]
        self._word_before[opens] = self._word_after[opens - 1] = -1
        own = np.flatnonzero(is_own)
        self._by_word = (np.sort(words[own].astype(np.int64) << 32 | own) & 0xFFFFFFFF).astype(np.int32)
        self._word_starts = offsets_of(np.bincount(words[own], minlength=unknown)).tolist()
        recordings = numbering()
        self._recording_of = np.array(
            [recordings[f"{one.file}\0{one.recording}"] for one in passages], np.int32
        )
        self.recording_keys = list(recordings)
        """What tells each numbered recording from all others in the index."""
        self._places, self.recordings = cache(self._find), cache(self._recordings)

    def numbers(self, phrase: str) -> tuple[int, ...]:
        """Those of its words in the lexicon, or none if that lacks any."""
        try:
            return tuple(map(self._number_of.__getitem__, phrase.split()))
        except KeyError:
            return ()

    def count(self, phrase: str) -> int:
        if (word := self._number_of.get(phrase)) is not None:
            return int(self._word_starts[word + 1] - self._word_starts[word])
        return len(self._places(phrase))

    def heard_in(self, phrase: str, *, needs_capital: bool) -> list[int]:
        """The recording of each occurrence, by number. In text with no capitals, none is needed."""
        places = self._places(phrase)
        if needs_capital:
            places = places[~self._is_lower[places + phrase.count(" ")]]
        return list(self._recording_of[self._passage_at[places]].tolist())

    def occurrences(self, phrase: str, most: int) -> list[Occurrence]:
        """Beyond `most`, an even sample."""
        if len(places := self._places(phrase)) > most:
            places = places[np.arange(most) * len(places) // most]
        numbers = self._passage_at[places]
        return [
            Occurrence(self.passages[number], first, first + phrase.count(" "))
            for number, first in zip(
                numbers.tolist(), (places - self._passage_starts[numbers]).tolist(), strict=True
            )
        ]

    def passages_with(self, phrase: Sequence[str]) -> Iterable[Passage]:
        return [
            self.passages[n] for n in np.unique(self._passage_at[self._places(" ".join(phrase))]).tolist()
        ]

    def _find(self, phrase: str) -> Integers:
        """Where it starts, in the run of all the passages' words. It is sought from its rarest word."""
        if not (words := self.numbers(phrase)):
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

    def _recordings(self, phrase: str) -> frozenset[int]:
        return frozenset(self.heard_in(phrase, needs_capital=False))
