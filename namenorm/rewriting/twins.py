"""Carry hits over from an indexed file to its twins: the other formats of the same recording."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import Indel

from indexer.errors import InputError
from indexer.formats.transcript import read_transcript
from indexer.text.passages import Passage
from indexer.text.words import spans_of, words_of
from namenorm.rewriting.choosing import Hit
from namenorm.rewriting.speech import Speech, spans_touched

Span = tuple[int, int]


class Twin(NamedTuple):
    path: Path
    encoding: str | None
    passages: Sequence[Passage]
    """Those of the file that is indexed in its place."""
    hits: Sequence[Hit]
    """That file's."""


class Carried(NamedTuple):
    hits: list[Hit]
    own_words: list[Span]
    """In order, the twin's words that the indexed file does not have there."""

    def differs_at(self, hit: Hit) -> bool:
        return bool(_touched(self.own_words, hit))


def carried_to(twin: Twin) -> Carried:
    try:
        speech = Speech(read_transcript(twin.path, twin.encoding))
    except InputError:  # it is reported when the file is copied
        return Carried([], [])
    return carried(twin.passages, twin.hits, speech)


def carried(passages: Sequence[Passage], found: Sequence[Hit], speech: Speech) -> Carried:
    """The hits that were found in some passages, where another telling of them has the same words."""
    words = [word for passage in passages for word in words_of(passage.text)]
    spans = [
        (passage.offset + start, passage.offset + stop)
        for passage in passages
        for start, stop in spans_of(passage.text)
    ]
    counterpart = {
        block.a + step: block.b + step
        for block in Indel.opcodes(words, speech.words).as_matching_blocks()
        for step in range(block.size)
    }
    hits = []
    for hit in found:
        ours = _touched(spans, hit)
        theirs = [counterpart[word] for word in ours if word in counterpart]
        if theirs and len(ours) == len(theirs) == theirs[-1] - theirs[0] + 1:
            start, stop = speech.spans[theirs[0]][0], speech.spans[theirs[-1]][1]
            hits.append(_moved(hit, (spans[ours[0]][0], spans[ours[-1]][1]), (start, stop), speech.text))
    shared = set(counterpart.values())
    return Carried(hits, [span for word, span in enumerate(speech.spans) if word not in shared])


def _touched(spans: Sequence[Span], hit: Hit) -> range:
    return spans_touched(spans, hit.offset, hit.offset + len(hit.text))


def _moved(hit: Hit, ours: Span, theirs: Span, text: str) -> Hit:
    """A hit may leave out a particle of its words, or take in a symbol beside them, as in "C#"."""
    start, stop = theirs[0] + hit.offset - ours[0], theirs[1] + hit.offset + len(hit.text) - ours[1]
    if start < theirs[0] and not hit.text.startswith(text[max(start, 0) : theirs[0]] or " "):
        start = theirs[0]
    if stop > theirs[1] and not hit.text.endswith(text[theirs[1] : stop] or " "):
        stop = theirs[1]
    return hit._replace(offset=start, text=text[start:stop])
