"""The spellings that the user has listed, right and wrong, and where they stand in a file's speech."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from indexer.errors import InputError
from indexer.progress import log
from indexer.text.words import differ_in_script, phrase_of, words_of
from namenorm.classes.decisions import Decisions, holds_any
from namenorm.classes.settling import reviewed_classes, settle
from namenorm.files.queries import query_text
from namenorm.forms.form import PLAIN_SYMBOLS
from namenorm.forms.inflection import without_clitics
from namenorm.forms.pieces import symbols_at_ends
from namenorm.forms.punctuation import is_one_name


class Spelling(NamedTuple):
    """A listed spelling, and the name that it stands for."""

    text: str
    name: str
    is_left_alone: bool = False
    """It is never changed, and no name that others are changed to."""

    @property
    def is_right(self) -> bool:
        return self.text == self.name


class Found(NamedTuple):
    start: int
    stop: int
    spelling: Spelling


@dataclass(frozen=True)
class Listed:
    names: list[str]
    are_roots: bool
    """Whether the names are the roots of classes, which take the case of the text."""
    _spellings: dict[tuple[str, ...], list[Spelling]]
    _lengths: dict[str, list[int]]
    """By first word, the lengths of the spellings, longest first."""

    @classmethod
    def of_glossary(cls, entries: Iterable[Iterable[str]], decisions: Decisions) -> Self:
        """Each entry is a right spelling, and then any wrong ones. Decisions add to those, and bar them."""
        listed = [[" ".join(query_text(text).split()) for text in entry] for entry in entries]
        rights = {_key(entry[0]) for entry in listed}
        name_of: dict[tuple[str, ...], str] = {}
        spellings = [Spelling(entry[0], entry[0]) for entry in listed]
        for name, *wrong in listed:
            (joined, _), (_, barred) = decisions.about(phrase_of(name)), decisions.on_name(words_of(name))
            for text in (text for text in wrong if not holds_any(phrase_of(text), barred)):
                if _key(text) in rights and _key(text) != _key(name):
                    log.warning("%r is listed as a right spelling too, so it is never made %r", text, name)
                elif _key(other := name_of.setdefault(_key(text), name)) != _key(name):
                    raise InputError(f"{text!r} is listed as wrong for both {other!r} and {name!r}; keep one")
                else:
                    spellings.append(Spelling(text, name))
            decided = (decisions.spelling_of[phrase] for phrase in joined)
            spellings[:0] = [
                Spelling(text, name)
                for text in decided
                if _key(text) not in rights and not differ_in_script(text, name)
            ]
        left = (decisions.spelling_of[phrase] for phrase in decisions.left_alone)
        spellings += [Spelling(text, text, is_left_alone=True) for text in left if _key(text) not in rights]
        return cls._of(spellings, are_roots=False)

    @classmethod
    def of_classes(cls, classes: Iterable[Iterable[str]], decisions: Decisions) -> Self:
        """Classes that share a spelling become one. Symbols tell C# from C++, which decisions cannot."""
        listed = [own for spellings in classes if (own := list(filter(phrase_of, spellings)))]
        with_symbols = [own for own in listed if any(any(_symbols(text)) for text in own)]
        plain = reviewed_classes([own for own in listed if own not in with_symbols])
        settled = [[member.spelling for member in own] for own in settle(plain, decisions, lambda phrase: 0)]
        spellings = [Spelling(text, own[0]) for own in [*with_symbols, *settled] for text in own]
        in_classes = {_key(spelling.text) for spelling in spellings if not spelling.is_right}
        spellings += [  # Dvorak is a variant of Dvořák only if it is listed
            Spelling(text, root)
            for root, *others in listed
            for text in others
            if _key(text) == _key(root) not in in_classes and text.casefold() != root.casefold()
        ]
        return cls._of(spellings, are_roots=True)

    @classmethod
    def _of(cls, spellings: list[Spelling], are_roots: bool) -> Self:
        by_words: dict[tuple[str, ...], list[Spelling]] = defaultdict(list)
        for spelling in dict.fromkeys(spellings):
            by_words[tuple(words_of(spelling.text))].append(spelling)
        lengths: dict[str, list[int]] = defaultdict(list)
        for words in sorted(by_words, key=len, reverse=True):
            lengths[words[0]].append(len(words))
        names = list(dict.fromkeys(one.name for one in spellings if not one.is_left_alone))
        return cls(names, are_roots, dict(by_words), dict(lengths))

    def found_in(self, text: str, whole: list[str], spans: list[tuple[int, int]]) -> Iterator[Found]:
        """From left to right, the longest at each place, given the text's folded words and their spans."""
        done = 0
        words = whole if text.isascii() or self.are_roots else list(map(self._without_particle, whole))
        for first in [number for number, word in enumerate(words) if word in self._lengths]:
            for stop in (first + length for length in self._lengths[words[first]] if first >= done):
                if stop <= len(words) and (spellings := self._spellings.get(tuple(words[first:stop]))):
                    end = spans[stop - 1][1] - (len(whole[stop - 1]) - len(words[stop - 1]))
                    if found := _best(text, spans[first][0], end, spellings):
                        done = stop
                        yield found

    def _without_particle(self, word: str) -> str:
        if word.isascii() or word in self._lengths:
            return word
        return next(
            (stem for stem in without_clitics(word) if word.startswith(stem) and stem in self._lengths), word
        )


def _best(text: str, start: int, stop: int, spellings: list[Spelling]) -> Found | None:
    """Of spellings with the same words, that which is written here, symbols and all."""
    found = []
    for spelling in spellings:
        before, after = _symbols(spelling.text)
        rest = text[stop : stop + len(after) + 1].translate(PLAIN_SYMBOLS)
        has_its_symbols = text.endswith(before, 0, start) and rest.startswith(after)
        if (
            has_its_symbols
            and rest[len(after) :] not in ("+", "#")
            and is_one_name(text[start:stop], spelling.text)
        ):
            found.append(Found(start - len(before), stop + len(after), spelling))

    def precedence(one: Found) -> tuple[int, bool, bool, bool]:
        written, listed = text[one.start : one.stop], one.spelling.text.rstrip(".")
        is_wrong = not one.spelling.is_right
        return one.stop - one.start, written == listed, is_wrong, written.casefold() == listed.casefold()

    return max(reversed(found), key=precedence, default=None)


def _symbols(spelling: str) -> tuple[str, str]:
    return symbols_at_ends(spelling.translate(PLAIN_SYMBOLS))


def _key(spelling: str) -> tuple[str, ...]:
    return phrase_of(spelling), *_symbols(spelling)
