"""Where in the transcripts a phrase occurs."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple, Protocol

from indexer.lexicon import Lexicon
from indexer.text.passages import Passage
from namenorm.classes.decisions import holds_any

NEVER_CERTAIN = 0.999
"""The highest score of anything but an exact match."""


class Searchable(Protocol):
    @property
    def lexicon(self) -> Lexicon: ...

    @property
    def language(self) -> str: ...

    def passages_with(self, phrase: Sequence[str]) -> Iterable[Passage]:
        """At least every passage in which the phrase starts."""


class Occurrence(NamedTuple):
    """The words `first` to `last` of a passage's running text."""

    passage: Passage
    first: int
    last: int

    @property
    def characters(self) -> tuple[int, int]:
        _, starts, stops = self.passage.words
        return starts[self.first], stops[self.last]

    @property
    def phrase(self) -> str:
        return " ".join(self.passage.folded[self.first : self.last + 1])

    @property
    def neighbours(self) -> tuple[str, str]:
        """The folded word before it, and that after it. Each is empty at an end of the passage."""
        words = self.passage.folded
        return "".join(words[self.first - 1 : self.first]), "".join(words[self.last + 1 : self.last + 2])

    @property
    def recording(self) -> tuple[str, str]:
        return self.passage.file, self.passage.recording

    def touches_any(self, phrases: Iterable[str]) -> bool:
        """Whether one of them stands over any of its words."""

        def near(reach: int) -> str:
            return " ".join(self.passage.folded[max(self.first - reach, 0) : self.last + 1 + reach])

        return any(holds_any(near(phrase.count(" ")), [phrase]) for phrase in phrases)

    def gap(self, number: int) -> str:
        """What is written before one of its words, counted from 0, or after the last."""
        (_, starts, stops), word = self.passage.words, self.first + number
        start, stop = stops[word - 1] if word else 0, starts[word] if word < len(starts) else None
        return self.passage.running_text[start:stop]

    def word_keys(self) -> list[tuple[str, int]]:
        """What identifies each word in the whole collection, from whichever passage it is seen."""
        starts = self.passage.words.starts[self.first : self.last + 1]
        return [(self.passage.file, self.passage.offset + start) for start in starts]


def locate(phrase: list[str], collection: Searchable) -> list[Occurrence]:
    """Every occurrence of a phrase, in the order of the files."""
    found = (
        Occurrence(passage, first, first + len(phrase) - 1)
        for passage in sorted(collection.passages_with(phrase), key=attrgetter("file", "offset"))
        for first in passage.occurrences(phrase)
    )
    if "".join(phrase).isascii():
        return list(found)
    return [one for one in found if not any(map(one.passage.is_inside_a_word, one.characters))]


class OverlapFilter:
    """Keeps an occurrence only if it shares no word with one that was kept earlier."""

    def __init__(self) -> None:
        self._taken: set[tuple[str, int]] = set()

    def keep(self, occurrences: Iterable[Occurrence]) -> list[Occurrence]:
        granted = []
        for occurrence in occurrences:
            if self._taken.isdisjoint(keys := occurrence.word_keys()):
                self._taken.update(keys)
                granted.append(occurrence)
        return granted
