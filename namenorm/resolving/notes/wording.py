"""How a document writes its words, and which of them may be names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from indexer.arrays import Floats
from indexer.text.language import EVERYDAY_ZIPF, zipf
from indexer.text.words import fold, spans_of, words_of
from namenorm.files.notes.document import Document, Line
from namenorm.forms.name_rules import name_rules
from namenorm.resolving.capitals import is_a_function_word

TRAITS = [
    "lower",
    "capital",
    "upper",
    "inner",
    "telling",
    "shouted",
    "in_heading",
    "opens_line",
    "in_run",
    "attached",
]
"""Of each word as it stands. A capital is telling within a sentence that has few others.
A word is attached to a mark before it, as a handle or the suffix of a file's name is."""

_ADDRESS_OR_CODE = re.compile(
    r"(?<!\S)\S*?(?:://|www\.|\w@\w|\w\.\w+/|\w_\w|\w\(\)|[={}\\])\S*|\.(?:com|org|net|gov|edu)\b"
)
_BROKEN_WORD = re.compile(r"[^\W\d_]{2}[-‐\u00ad]$")
_SENTENCE_END = re.compile(r"[.!?:•\t]")
_APOSTROPHES = ("'", "’")
_JOINTS = ("-", "&", ".", *_APOSTROPHES)
_ATTACHING = (".", "@", "#", "/", "-", "|")
_SYMBOLS = str.maketrans("®™©℠", "    ")
_SHORTEST, _LONGEST, _LONGEST_ACRONYM, _MOST_WORDS = 2, 30, 4, 3
RARE_ZIPF = 3.2
"""A rarer word may be a name though it has no capital, as those of programs often do not."""
_HEADING_SHARE = 0.6
"""Of a line's words with capitals. A heading leaves only its few small words without."""


class Word(NamedTuple):
    written: str
    gap: str
    """What stands between it and the word before. At the start of a line, that is a line break."""
    number: int
    """Of its page or line."""


class Written(NamedTuple):
    has_own_capitals: bool
    """It has none in a heading that is all in capitals, or in a title that is all in lower case."""
    text: str


class Wording:
    def __init__(self, document: Document, language: str) -> None:
        self.document, self._language = document, language
        self._words: list[Word] = []
        traits: list[tuple[bool, ...]] = []
        for number, text in prose_of(document):
            line = _words_in(text, number)
            self._words += line
            traits += _traits(line)
        self.traits: Floats = np.array(traits, np.float32).reshape(-1, len(TRAITS))
        self.folded = [fold(word.written) for word in self._words]
        self.pairs = set(pairwise(self.folded))
        self._places: dict[str, list[int]] = defaultdict(list)
        for place, word in enumerate(self.folded):
            self._places[word].append(place)

    def places_of(self, phrase: Sequence[str]) -> list[int]:
        """The numbers of the words at which it starts."""
        starts, words = self._places.get(phrase[0], []), list(phrase)
        return (
            [one for one in starts if self.folded[one : one + len(words)] == words] if words[1:] else starts
        )

    def citation(self, place: int) -> str:
        return self.document.citation(self._words[place].number)

    def line_around(self, place: int, reach: int) -> range:
        """The words of its line that are within reach of a word."""
        first, stop = place, place + 1
        while place - first < reach and self._words[first].gap != "\n":
            first -= 1
        while stop - place <= reach and stop < len(self._words) and self._words[stop].gap != "\n":
            stop += 1
        return range(first, stop)

    @cached_property
    def capitals_share(self) -> float:
        """It is high in a list of people, and 0 in a title that has no capitals."""
        return float(1 - self.traits[:, TRAITS.index("lower")].mean()) if self.folded else 0.0

    @cached_property
    def names(self) -> set[str]:
        """The phrases that may be names. They are many, since a model weighs them."""
        likely = {word for word in self._places if self._may_be_a_name(word)}
        return {
            " ".join(self.folded[self._opening(start) : stop])
            for word in likely
            for start in self._places[word]
            for stop in self._ends_of_names(start, likely)
        }

    def _opening(self, place: int) -> int:
        """Brien is no name in O'Brien."""
        return place - (self._words[place].gap in _APOSTROPHES)

    def _may_be_a_name(self, word: str) -> bool:
        if not _SHORTEST <= len(word) <= _LONGEST or not word[0].isalpha():
            return False
        lower, capital, _, inner, *_ = self.traits[self._places[word]].sum(axis=0)
        level = zipf(word, self._language)
        if level < (RARE_ZIPF if self.capitals_share else EVERYDAY_ZIPF) and len(word) > _SHORTEST:
            return True
        return bool(2 * (capital + inner) > lower) and not is_a_function_word(word, self._language)

    def _ends_of_names(self, start: int, likely: set[str]) -> Iterator[int]:
        """A word alone; with those that are joined to it, as in COVID-19; and with the next of a run."""
        yield start + 1
        is_distinctive = self._is_distinctive(start)
        for place in range(start + 1, min(start + _MOST_WORDS, len(self._words))):
            (written, gap, _), is_likely = self._words[place], self.folded[place] in likely
            if (
                place + 1 < len(self._words)
                and self._opening(place + 1) == place
                and written.isupper()
                and gap == " "
            ):
                continue
            is_in_run = is_likely and not (written.islower() or self._words[start].written.islower())
            is_joined = gap in _JOINTS and (is_likely or len(written) <= _SHORTEST)
            if not (is_joined or (gap == " " and is_in_run)):
                return
            if is_distinctive := is_distinctive or (is_likely and self._is_distinctive(place)):
                yield place + 1

    def _is_distinctive(self, place: int) -> bool:
        word = self.folded[place]
        return zipf(word, self._language) < EVERYDAY_ZIPF or word in name_rules().given_names

    def written(self, start: int, stop: int) -> Written:
        """A short word in a heading's capitals may as well be an acronym."""
        first, *others = self._words[start:stop]
        text = first.written + "".join((gap if gap in _JOINTS else " ") + word for word, gap, _ in others)
        if self.traits[start, TRAITS.index("shouted")]:
            return Written(False, text.title() if len(text) > _LONGEST_ACRONYM else text)
        return Written(True, text) if self.capitals_share else Written(False, text.title())


def prose_of(document: Document) -> list[Line]:
    """Its lines, with a mark in place of each address or piece of code."""
    return [(number, _ADDRESS_OR_CODE.sub("|", text)) for number, text in _unbroken(document.lines)]


def _unbroken(lines: Sequence[Line]) -> list[Line]:
    """A word that is hyphenated at the end of a line is made whole there."""
    mended: list[Line] = []
    for number, line in lines:
        text = unicodedata.normalize("NFKC", line.translate(_SYMBOLS))
        if mended and _BROKEN_WORD.search(mended[-1][1][-3:]) and text[:1].isalpha():
            (earlier, opening), (ending, _, text) = mended.pop(), text.partition(" ")
            is_one_word = "-" not in ending and (ending[0].islower() or (opening[-3:] + ending).isupper())
            mended.append((earlier, opening[: -1 if is_one_word else None] + ending))
        mended.append((number, text.replace("\u00ad", "")))
    return mended


def _words_in(line: str, number: int) -> list[Word]:
    spans = spans_of(line)
    gaps = ["\n", *(line[stop:start] for (_, stop), (start, _) in pairwise(spans))]
    return [Word(line[slice(*span)], gap, number) for span, gap in zip(spans, gaps, strict=False)]


def _traits(line: list[Word]) -> Iterator[tuple[bool, ...]]:
    lettered = [word.written for word in line if word.written[0].isalpha()]
    is_shouted = len(lettered) > 1 and all(map(str.isupper, lettered))
    is_heading = sum(not word.islower() for word in lettered) > _HEADING_SHARE * len(lettered)
    capitals = [False, *(word.written[0].isupper() for word in line), False]
    joins = [*(word.gap == " " for word in line), False]
    for place, (written, gap, _) in enumerate(line):
        capital, is_upper = capitals[place + 1], written.isupper() and not is_shouted
        yield (
            written.islower(),
            capital,
            is_upper,
            not (written.isupper() or written[1:] == written[1:].lower()),
            capital and not (is_heading or place == 0 or _SENTENCE_END.search(gap)),
            is_shouted,
            is_heading,
            place == 0,
            capital and ((joins[place] and capitals[place]) or (joins[place + 1] and capitals[place + 2])),
            gap.endswith(_ATTACHING),
        )


def folded_text(document: Document) -> str:
    """With a space on either side of each word. It tells quickly whether a document holds a phrase."""
    return f" {' '.join(words_of(' '.join(text for _, text in _unbroken(document.lines))))} "
