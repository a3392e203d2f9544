"""Speech as it will read once it is corrected, so that what a second pass would change is changed at once."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from indexer.text.passages import Passage
from namenorm.rewriting.corrections import Correction
from namenorm.rewriting.speech import Speech


class _Replacement(NamedTuple):
    start: int
    stop: int
    text: str


class Draft(Speech):
    """It has the words and the turns of speech, but no cues."""

    def __init__(self, original: Speech, made: Sequence[Correction]) -> None:
        self._original, self._made = original, made
        self._replacements = sorted({one for correction in made for one in self._of(correction)})
        self.text = _replaced(original.text, self._replacements, 0, len(original.text))
        growths = (len(text) - (stop - start) for start, stop, text in self._replacements)
        self._shifts = [0, *accumulate(growths)]
        self._starts = [
            one.start + shift for one, shift in zip(self._replacements, self._shifts, strict=False)
        ]

    @cached_property
    def turns(self) -> set[int]:
        starts = (self._moved(self._original.spans[word][0]) for word in self._original.turns)
        return {self.words_in(start, start + 1).start for start in starts}

    def passage_at(self, offset: int) -> Passage:
        return self._original.passage_at(self._origin(offset, offset + 1)[0])

    def revised(self, revisions: Sequence[Correction]) -> list[Correction]:
        """The original's corrections, with corrections of this draft worked into them."""
        placed = [(*self._origin(one.start, one.stop), one, True) for one in revisions]
        for one in self._made:
            stretches = [(one.start, one.stop), *(replacement[:2] for replacement in self._of(one))]
            placed.append((min(stretches)[0], max(stop for _, stop in stretches), one, False))
        corrections = []
        for start, stop, group in _overlapping(placed):
            if later := [_Replacement(one.start, one.stop, one.now) for one, is_later in group if is_later]:
                now = _replaced(self.text, sorted(later), self._moved(start), self._moved(stop))
                score, source = min(one.score for one, _ in group), max(one.source for one, _ in group)
                corrections.append(Correction(start, self._original.text[start:stop], now, score, source))
            else:
                corrections += [one for one, _ in group]
        return [one for one in corrections if one.now != one.was]

    def _of(self, correction: Correction) -> Iterator[_Replacement]:
        spans = self._original.spans
        for words, text, (before, after) in correction.edits(self._original):
            yield _Replacement(spans[words[0]][0] - len(before), spans[words[-1]][1] + len(after), text)

    def _moved(self, offset: int) -> int:
        """Where a place of the original is now."""
        return offset + self._shifts[bisect_right(self._replacements, offset, key=lambda one: one.stop)]

    def _origin(self, start: int, stop: int) -> tuple[int, int]:
        """The stretch of the original that became this one, with all of any replacement that it touches."""
        opened, closed = bisect_right(self._starts, start), bisect_left(self._starts, stop)
        first, last = start - self._shifts[opened], stop - self._shifts[closed]
        if opened and first < self._replacements[opened - 1].stop:
            first = self._replacements[opened - 1].start
        return first, max(last, self._replacements[closed - 1].stop) if closed else last


def _replaced(text: str, replacements: Iterable[_Replacement], start: int, stop: int) -> str:
    pieces = []
    for one in replacements:
        pieces += [text[start : one.start], one.text]
        start = one.stop
    return "".join(pieces) + text[start:stop]


def _overlapping(
    placed: Iterable[tuple[int, int, Correction, bool]],
) -> list[tuple[int, int, list[tuple[Correction, bool]]]]:
    groups: list[tuple[int, int, list[tuple[Correction, bool]]]] = []
    for start, stop, correction, is_later in sorted(placed):
        first, last, group = groups.pop() if groups and start < groups[-1][1] else (start, stop, [])
        groups.append((first, max(last, stop), [*group, (correction, is_later)]))
    return groups
