"""Align a segment's text with the times of its words."""

import re
from collections.abc import Iterable, Iterator

from indexer.formats.speech import starts_a_word
from indexer.text.passages import Cue

_FURTHEST_SKIP = 60
_PLAIN_FORMS = {ord("’"): ord("'")} | {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_EDGES = re.compile(r"^\W+|\W+$")


def timed(whole: Cue, words: Iterable[Cue]) -> Iterator[Cue]:
    """Cut a segment's text where its words start.

    The text says what was spoken, and the words only when. So it does not matter whether they are tokens,
    carry spaces or spell numbers out, and one that has no time or is missing takes its neighbour's.
    """
    if not whole.text.strip():
        yield from _with_neighbours_times(whole, words)
        return
    text, lowered = whole.text, _plain(whole.text)
    lowered = lowered if len(lowered) == len(text) else text
    _, time, end, speaker, recording, passage = whole
    start = position = 0
    for word in words:
        wanted = word.text[:_FURTHEST_SKIP].strip(" ,.")
        wanted = wanted if wanted.isalnum() else _EDGES.sub("", wanted)
        wanted = wanted if lowered is text else _plain(wanted)
        if not wanted or (found := _find(wanted, lowered, position)) < 0:
            continue
        cut = max(text.rfind(" ", position, found) + 1, 0) or (found if starts_a_word(text, found) else -1)
        if position == 0:
            cut = cut if any(map(str.isalnum, text[:found])) else 0
        position = found + len(wanted)
        if cut >= start and word.start is not None:
            yield Cue(text[start:cut], time, end, speaker, recording, passage)
            start, time, speaker = cut, word.start, word.speaker or whole.speaker
    yield Cue(text[start:], time, end, speaker, recording, passage)


def _plain(text: str) -> str:
    """An editor may have changed the text's apostrophes or widths, and not the words'."""
    return text.lower() if text.isascii() else text.translate(_PLAIN_FORMS).lower()


def _find(word: str, text: str, position: int) -> int:
    """Find a word right at the position, as a token may be, or at the start of a word soon after."""
    stop = position + _FURTHEST_SKIP + len(word)
    found = text.find(word, position, stop)
    while found > position and text[found - 1].isalnum() and not starts_a_word(text, found):
        found = text.find(word, found + 1, stop)
    return found


def _with_neighbours_times(whole: Cue, words: Iterable[Cue]) -> Iterator[Cue]:
    _, start, end, speaker, recording, passage = whole
    for word in words:
        start = start if word.start is None else word.start
        end, speaker = word.end or end, word.speaker or speaker
        yield Cue(word.text, start, end, speaker, recording, passage)
