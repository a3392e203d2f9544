"""All of an archive's words in the order of speech, each known by its number."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, groupby

import numpy as np

from indexer.arrays import Integers, offsets_of
from indexer.engines import Snapshot
from indexer.text.passages import Passage
from indexer.text.tokens import numbering
from indexer.text.words import edges_of, words_of
from namenorm.files.notes.recordings import Recording
from namenorm.proposing.occurrences import Occurrence


class RunningText:
    def __init__(self, passages: Iterable[Passage]) -> None:
        self.passages, numbers = list(passages), numbering()
        words = [[numbers[word] for word in words_of(one.text)] for one in self.passages]
        self.number_of, self.vocabulary = dict(numbers), list(numbers)
        self.words: Integers = np.fromiter(chain(*words), np.int64)
        """Each word's place in the vocabulary."""
        self.passage_of: Integers = np.repeat(np.arange(len(words)), list(map(len, words)))
        self._first_words = offsets_of(list(map(len, words)))
        own = [(one.file, one.recording) for one in self.passages]
        self.recordings: list[Recording] = list(dict.fromkeys(own))
        recordings = {recording: number for number, recording in enumerate(self.recordings)}
        self.recording_of: Integers = np.array([recordings[one] for one in own], np.int64)[self.passage_of]
        self.text = "".join(one.text + _gap_after(one) for one in self.passages)
        """A line break stands where speech does not run on."""
        self._offsets = offsets_of([len(one.text) + len(_gap_after(one)) for one in self.passages])

    @classmethod
    def of(cls, snapshot: Snapshot) -> "RunningText":
        files = sorted(file for file, record in snapshot.catalog.files.items() if record.words)
        return cls(chain.from_iterable(map(snapshot.passages_of, files)))

    @cached_property
    def edges(self) -> Integers:
        """Where the words start in the text, and where they stop."""
        own = (np.array(edges_of(one.text), np.int64).reshape(2, -1) for one in self.passages)
        return np.asarray(np.hstack([np.zeros((2, 0), np.int64), *own]) + self._offsets[self.passage_of])

    @cached_property
    def run_of(self) -> Integers:
        """For each word, the number of its stretch of unbroken speech."""
        return offsets_of([not one.following for one in self.passages])[self.passage_of]

    @cached_property
    def _postings(self) -> tuple[Integers, Integers]:
        return np.argsort(self.words, kind="stable"), offsets_of(np.bincount(self.words))

    def places_of(self, phrase: Sequence[str]) -> Integers:
        """The first word of each occurrence."""
        if not phrase or not all(word in self.number_of for word in phrase):
            return np.zeros(0, np.int64)
        (order, starts), numbers = self._postings, [self.number_of[word] for word in phrase]
        rarest = min(range(len(numbers)), key=lambda n: starts[numbers[n] + 1] - starts[numbers[n]])
        places: Integers = order[starts[numbers[rarest]] : starts[numbers[rarest] + 1]] - rarest
        places = places[(places >= 0) & (places + len(numbers) <= len(self.words))]
        for step, number in enumerate(numbers):
            places = places[
                (self.words[places + step] == number) & (self.run_of[places + step] == self.run_of[places])
            ]
        return places

    def spans_with(self, phrase: Sequence[str]) -> list[range]:
        return [range(first, first + len(phrase)) for first in self.places_of(phrase).tolist()]

    def words_in(self, phrase: Sequence[str]) -> Integers:
        """A row for each occurrence."""
        return self.places_of(phrase)[:, None] + np.arange(len(phrase))

    def phrase(self, span: range) -> str:
        return " ".join([self.vocabulary[number] for number in self.words[span.start : span.stop].tolist()])

    def words_unlike(self, span: range, name: Sequence[str]) -> list[int]:
        """Those that would change if it became the name."""
        return [word for word in span if self.vocabulary[self.words[word]] not in name]

    def written(self, span: range) -> str:
        return self.text[self.edges[0, span.start] : self.edges[1, span.stop - 1]]

    def around(self, span: range, before: int, after: int) -> range:
        """With up to so many more words of the same speech."""
        first, stop = self.run_of.searchsorted(self.run_of[span.start] + np.arange(2)).tolist()
        return range(max(span.start - before, first), min(span.stop + after, stop))

    def occurrence(self, span: range) -> Occurrence:
        first = span.start - int(self._first_words[number := self.passage_of[span.start]])
        return Occurrence(self.passages[number], first, first + len(span) - 1)

    def span_at(self, file: str, offset: int, length: int) -> range:
        """The words that a mention touches."""
        first, offsets = self._files[file]
        number = int(offsets.searchsorted(offset, "right")) - 1
        start = self._offsets[first + number] + offset - offsets[number]
        starts, stops = self.edges
        return range(stops.searchsorted(start, "right"), starts.searchsorted(start + length))

    @cached_property
    def _files(self) -> dict[str, tuple[int, Integers]]:
        """By file, the number of its first passage, and the offset of each."""
        files, first = {}, 0
        for file, own in groupby(self.passages, lambda one: one.file):
            files[file] = first, (offsets := np.array([one.offset for one in own]))
            first += len(offsets)
        return files


def _gap_after(passage: Passage) -> str:
    """Chinese may be cut into passages where it has no space."""
    return " " * passage.following.startswith(" ") if passage.following else "\n"
