"""A correction of a stretch of speech, and the least edits of words that make it."""

import re
from typing import NamedTuple

from namenorm.rewriting.speech import Speech

_CHUNK = re.compile(r"\S+")


class Edit(NamedTuple):
    """New text for some words of the speech."""

    words: range
    text: str
    symbols: tuple[str, str]
    """Those before and after the words that go with them, as in "C#"."""


class Correction(NamedTuple):
    """A name's place in a file's speech. `now` equals `was` where the name is right already."""

    start: int
    was: str
    now: str
    score: float
    source: str = ""
    """Where in the notes the name is, if it is taken from them."""

    @property
    def stop(self) -> int:
        return self.start + len(self.was)

    def edits(self, speech: Speech) -> list[Edit]:
        """Word for word where that can be, so that each keeps its own time, cue and styling."""
        old, new = list(_CHUNK.finditer(speech.text, self.start, self.stop)), self.now.split()
        for end in (0, -1):
            while len(old) != len(new) and min(len(old), len(new)) > 1 and old[end][0] == new[end]:
                del old[end], new[end]
        if len(old) == len(new):
            parts = [(*chunk.span(), text) for chunk, text in zip(old, new, strict=True) if chunk[0] != text]
        else:
            parts = [(old[0].start(), old[-1].end(), " ".join(new))]
        if not all(speech.words_in(start, stop) for start, stop, _ in parts):
            parts = [(self.start, self.stop, self.now)]
        return [_edit(speech, *part) for part in parts]


def _edit(speech: Speech, start: int, stop: int, text: str) -> Edit:
    """A particle that is written as part of the word is put back as it was."""
    words, whole = speech.words_in(start, stop), speech.text
    first, last = speech.spans[words[0]][0], speech.spans[words[-1]][1]
    return Edit(words, whole[first:start] + text + whole[stop:last], (whole[start:first], whole[last:stop]))
