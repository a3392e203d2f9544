"""Cut passages into lines for a person to read."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from indexer.text.passages import Mark, Passage
from namenorm.results import Line

_SHORTEST, _LONGEST = 80, 300
_ENDS_A_SENTENCE = re.compile(r"[.!?。！？][\"”’)]? ?$")


def lines_of(passages: Iterable[Passage]) -> Iterator[Line]:
    for passage in passages:
        for start, stop in pairwise([*_starts(passage), len(passage.text)]):
            _, time, speaker = passage.mark_at(start)
            yield Line(
                passage.recording, passage.offset + start, time, speaker, passage.text[start:stop].rstrip()
            )


def _starts(passage: Passage) -> Iterator[int]:
    """A line ends with its speaker's turn, or else at a timed sentence's end."""
    yield (start := 0)
    for before, mark in pairwise([passage.mark_at(0), *map(Mark._make, passage.marks)]):
        least = _SHORTEST if _ENDS_A_SENTENCE.search(passage.text, start, mark.offset) else _LONGEST
        if mark.speaker != before.speaker or mark.offset - start >= least:
            yield (start := mark.offset)
