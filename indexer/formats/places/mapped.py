"""Decoded text that knows where each character came from, and the patches that change it there."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple


class Patch(NamedTuple):
    """New text for a stretch of a source."""

    start: int
    stop: int
    text: str


class Run(NamedTuple):
    """Text, and the stretch of source that holds it.

    If the two are as long, they match character for character. Otherwise the stretch is a code, such as an
    entity, or it is empty, as for a break that markup implies.
    """

    text: str
    start: int
    stop: int

    def part(self, start: int, stop: int) -> "Run":
        start, stop = max(start, 0), min(stop, len(self.text))
        if len(self.text) != self.stop - self.start:
            return self
        return Run(self.text[start:stop], self.start + start, self.start + stop)


class Mapped:
    """Runs read as one text. What lies between them in the source, such as markup, is never patched."""

    __slots__ = ("_ends", "runs", "text")

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = list(runs)
        self.text = "".join([run.text for run in self.runs])
        self._ends: list[int] | None = None

    def runs_of(self, start: int, stop: int) -> Iterator[Run]:
        """Those that hold a stretch of the text."""
        ends = self._ends = self._ends or list(accumulate(len(run.text) for run in self.runs))
        for number in range(bisect_right(ends, start), len(ends)):
            if (origin := ends[number] - len(self.runs[number].text)) >= stop:
                break
            yield self.runs[number].part(start - origin, stop - origin)

    def patches(self, start: int, stop: int, text: str) -> Iterator[Patch]:
        """Replace a stretch. The new text goes where the old began, and so takes its styling."""
        if start == stop:
            for run in self.runs_of(start - 1, start):
                yield Patch(run.stop, run.stop, text)
            return
        for run in self.runs_of(start, stop):
            if run.start < run.stop:
                yield Patch(run.start, run.stop, text)
                text = ""


def decoded(
    source: str, start: int, stop: int, codes: re.Pattern[str], meaning: Callable[[str], str]
) -> Iterator[Run]:
    """A stretch of a source, with each code in it read as its meaning, which may be nothing."""
    for code in codes.finditer(source, start, stop):
        if start < code.start():
            yield Run(source[start : code.start()], start, code.start())
        if meant := meaning(code[0]):
            yield Run(meant, *code.span())
        start = code.end()
    if start < stop:
        yield Run(source[start:stop], start, stop)


def patched(source: str, patches: Iterable[Patch], start: int = 0, stop: int | None = None) -> str:
    """A stretch of a source, patched. A patch that lies within a wider one is dropped."""
    parts = []
    for patch in sorted(set(patches), key=lambda patch: (patch.start, -patch.stop)):
        if patch.start >= start:
            parts += [source[start : patch.start], patch.text]
            start = patch.stop
    return "".join([*parts, source[start:stop]])
