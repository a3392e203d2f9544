"""A transcript's speech as one text, in which a mention's offset counts."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise

from indexer.formats.transcript import Transcript
from indexer.text.passages import Cue, Passage
from indexer.text.words import spans_of, spellings_of, words_of

BREAK = "\n"
"""Stands between records or recordings. No name runs over it."""
_CONTEXT = 40
_LONG_SILENCE, _LONGEST_CUE = 5.0, 30.0
"""In seconds."""


class Speech:
    def __init__(self, transcript: Transcript) -> None:
        self._transcript, self._passages = transcript, transcript.passages()
        self._offsets = [passage.offset for passage in self._passages]
        self.text = "".join(
            passage.text.ljust(stop - passage.offset, " " if passage.following else BREAK)
            for passage, stop in zip(self._passages, [*self._offsets[1:], 0], strict=False)
        )

    @cached_property
    def words(self) -> list[str]:
        """Folded."""
        return words_of(self.text)

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        return spans_of(self.text)

    @cached_property
    def times(self) -> list[float | None]:
        """That of each word."""
        return [cue.start for cue in self._transcript.cues for _ in spellings_of(cue.text)]

    @cached_property
    def speakers(self) -> set[str]:
        return {cue.speaker for cue in self._transcript.cues if cue.speaker}

    @cached_property
    def turns(self) -> set[int]:
        """The words with which another speaker starts, or that follow a long silence."""
        cues = [(cue, count) for cue in self._transcript.cues if (count := len(spellings_of(cue.text)))]
        starts = accumulate(count for _, count in cues)
        return {
            start for start, ((a, _), (b, _)) in zip(starts, pairwise(cues), strict=False) if _are_apart(a, b)
        }

    def words_in(self, start: int, stop: int) -> range:
        """The numbers of the words that a stretch of the text touches."""
        return spans_touched(self.spans, start, stop)

    def gap_before(self, word: int) -> str:
        """What parts a word from the one before it."""
        return self.text[self.spans[word - 1][1] : self.spans[word][0]]

    def passage_at(self, offset: int) -> Passage:
        return self._passages[bisect_right(self._offsets, offset) - 1]

    def around(self, start: int, stop: int) -> tuple[str, str]:
        """A few whole words before a stretch, and a few after."""
        before = self.text[max(start - _CONTEXT, 0) : start].rpartition(BREAK)[2]
        after = self.text[stop : stop + _CONTEXT].partition(BREAK)[0]
        return (
            before.split(" ", len(before) == _CONTEXT)[-1],
            after.rsplit(" ", len(after) == _CONTEXT)[0],
        )


def spans_touched(spans: Sequence[tuple[int, int]], start: int, stop: int) -> range:
    """Their numbers. The spans are in order."""
    first = bisect_right(spans, start, key=lambda span: span[1])
    return range(first, bisect_right(spans, stop - 1, first, key=lambda span: span[0]))


def _are_apart(first: Cue, second: Cue) -> bool:
    if first.start is None or second.start is None:
        return first.speaker != second.speaker
    return (
        first.speaker != second.speaker
        or second.start - (first.end or first.start + _LONGEST_CUE) > _LONG_SILENCE
    )
