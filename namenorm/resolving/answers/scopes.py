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
_MOST_LABELS = 3
"""Each one more is another chance that an invented code fits some place."""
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

    def __init__(self, text: RunningText, labels: Mapping[Recording, list[str]] | None = None) -> None:
        self.text, self._code_of = text, cache(code_of)
        self.labels = labels or _labels(text.recordings)
        """By recording, what tells it from the others, shortest first."""

    def label(self, word: int) -> str:
        return self._labels_at(word)[0]

    def code(self, span: range, scope: Scope) -> str:
        return next(self._codes(span, scope))

    def questions_touching(self, span: range) -> Iterator[tuple[str, range, Scope]]:
        """Each that could have marked any of these words, with its code."""
        near = self.text.around(span, MOST_MARKED - 1, MOST_MARKED - 1)
        for first in range(near.start, span.stop):
            for stop in range(max(first, span.start) + 1, min(first + MOST_MARKED, near.stop) + 1):
                marked = range(first, stop)
                yield from ((code, marked, scope) for scope in Scope for code in self._codes(marked, scope))

    def _codes(self, span: range, scope: Scope) -> Iterator[str]:
        """The question may have been asked among more recordings, where this one needed a longer label."""
        phrase = self.text.phrase(span)
        if scope in (Scope.ARCHIVE, Scope.CHECK):
            yield self._code_of(phrase, scope.value)
            return
        place = [self.text.phrase(self.text.around(span, _REACH, _REACH))] if scope is Scope.PLACE else []
        for label in self._labels_at(span.start):
            yield self._code_of(phrase, "\n".join([scope.value, label, *place]))

    def _labels_at(self, word: int) -> list[str]:
        return self.labels[self.text.recordings[self.text.recording_of[word]]]


def _labels(recordings: list[Recording]) -> dict[Recording, list[str]]:
    def labels(file: str, name: str) -> list[str]:
        """Its name, with one folder or two, with its file's name, and with all of its path."""
        path = Path(file)
        above = [(), *(path.parent.parts[-depth:] for depth in (1, 2)), (path.name,), path.parts]
        return list(dict.fromkeys("/".join([*parts, name]) for parts in above))

    counts = Counter(label for one in recordings for label in labels(*one))
    return {one: [label for label in labels(*one) if counts[label] == 1][:_MOST_LABELS] for one in recordings}
