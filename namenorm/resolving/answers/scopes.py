"""Where a question's answer holds: everywhere, in one recording, or in one place. Its code says which."""

from collections import Counter
from collections.abc import Iterator, Mapping
from enum import Enum
from functools import cache
from pathlib import Path

from namenorm.files.notes.recordings import Recording
from namenorm.files.questions.codes import code_of
from namenorm.resolving.answers.running_text import RunningText

MOST_MARKED = 4
_REACH = 3
"""So many words on each side tell a place from the others in its recording."""


class Scope(Enum):
    ARCHIVE = "archive"
    RECORDING = "recording"
    PLACE = "place"
    CHECK = "check"
    """Nowhere. The words are right, and the question shows whether the answers can be trusted."""


class Coder:
    """A recording goes by its name, so its answers hold wherever the file is, and in its other formats."""

    def __init__(self, text: RunningText, labels: Mapping[Recording, str] | None = None) -> None:
        self.text, self._code_of = text, cache(code_of)
        self.labels = labels or _labels(text.recordings)

    def label(self, word: int) -> str:
        return self.labels[self.text.recordings[self.text.recording_of[word]]]

    def code(self, span: range, scope: Scope) -> str:
        where = [scope.value]
        if scope in (Scope.RECORDING, Scope.PLACE):
            where.append(self.label(span.start))
        if scope is Scope.PLACE:
            where.append(self.text.phrase(self.text.around(span, _REACH, _REACH)))
        return self._code_of(self.text.phrase(span), "\n".join(where))

    def questions_touching(self, span: range) -> Iterator[tuple[str, range, Scope]]:
        """Each that could have marked any of these words, with its code."""
        near = self.text.around(span, MOST_MARKED - 1, MOST_MARKED - 1)
        for first in range(near.start, span.stop):
            for stop in range(max(first, span.start) + 1, min(first + MOST_MARKED, near.stop) + 1):
                yield from ((self.code(range(first, stop), one), range(first, stop), one) for one in Scope)


def _labels(recordings: list[Recording]) -> dict[Recording, str]:
    """Those that share a name get as much of their paths as tells them apart."""

    def label(file: str, name: str, depth: int) -> str:
        return "/".join([*Path(file).parts[-depth:], name]) if depth else name

    labels: dict[Recording, str] = {}
    for depth in range(max((len(Path(file).parts) for file, _ in recordings), default=0) + 1):
        rest = {one: label(*one, depth) for one in recordings if one not in labels}
        counts = Counter(rest.values())
        labels |= {one: text for one, text in rest.items() if counts[text] == 1}
    return labels
