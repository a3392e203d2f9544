"""Find the places that answers speak of, and weigh each answer there. None is taken on trust."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import groupby
from typing import NamedTuple

import regex
from rapidfuzz.distance import Postfix, Prefix

from indexer.text.language import EVERYDAY_ZIPF, zipf
from indexer.text.words import phrase_of, spans_of, spellings_of, words_of
from namenorm.files.questions.answers import Answer
from namenorm.proposing.models import models_with
from namenorm.proposing.occurrences import NEVER_CERTAIN
from namenorm.resolving.answers.mishearing import plausibilities
from namenorm.resolving.answers.scopes import Coder, Scope

QUESTIONS_TO_A_CHECK = 40
_FORGIVEN = 1
"""A check is only very likely to be right, so to fail one shows nothing."""
_MOST_JOINED = 2
"""Unmarked words on each side, which may be pieces of the marked name."""
_MERELY_GUESSED = 0.5
_EVEN = 0.5
_UNLISTED_ZIPF = 1.3
"""A word in lower case that is any commoner is an ordinary one."""
_AS_NAMES_ARE_WRITTEN = regex.compile(r"\.?[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}'’&+#·\u200c ]|[-./](?![-./]))*")
_POSSESSIVE = re.compile(r"['’][sS]?$")
_SYMBOLS = re.compile(r"[+#]*")


class Fault(Enum):
    NOT_ASKED = "about words that were not asked about"
    NO_NAME = "not with a name"
    CHECK = "against words that are known to be right"


class Grounded(NamedTuple):
    span: range
    name: str
    answer: Answer
    score: float
    fault: Fault | None = None


class Grounding:
    def __init__(self, answers: Iterable[Answer], coder: Coder, language: str) -> None:
        self._coder, self._language = coder, language
        self.misplaced: list[Answer] = []
        """Those whose words are not in the archive."""
        placed = self._placed(list(answers))
        pairs = [(one.name, coder.text.phrase(one.span)) for one in placed]
        plausible = plausibilities(set(pairs), language)
        scored = [
            one._replace(score=one.score * plausible[pair]) for one, pair in zip(placed, pairs, strict=True)
        ]
        files = dict.fromkeys(one.answer.file for one in scored)
        self.reliabilities = {
            file: _reliability(one for one in scored if one.answer.file == file) for file in files
        }
        self.grounded = [
            one._replace(score=0.0 if one.fault else min(round(score, 4), NEVER_CERTAIN))
            for one in scored
            for score in [one.score * self.reliabilities[one.answer.file]]
        ]

    def _placed(self, answers: list[Answer]) -> list[Grounded]:
        """The longest quotation decides a word, so one that changes nothing makes an exception."""
        placed, decided = [], set[int]()
        for answer in sorted(map(_without_possessives, answers), key=lambda one: -len(words_of(one.heard))):
            heard = words_of(answer.heard)
            quoted = [range(n, n + len(heard)) for n in self._coder.text.places_of(heard).tolist()]
            asked = [(span, *found) for span in quoted if (found := self._question(answer.code, span))]
            self.misplaced += [answer] * (not quoted)
            for span, marked, scope in asked or [(span, range(0), Scope.PLACE) for span in quoted[:1]]:
                own = [one for one in self._edits(answer, span, marked) if decided.isdisjoint(one.span)]
                placed += [one._replace(fault=Fault.CHECK) if scope is Scope.CHECK else one for one in own]
                if phrase_of(answer.right) == " ".join(heard):
                    decided.update(set(span).intersection(marked))
                decided.update(word for one in own if not one.fault for word in one.span)
        return placed

    def _question(self, code: str, span: range) -> tuple[range, Scope] | None:
        touching = self._coder.questions_touching(span)
        return next(((marked, scope) for own, marked, scope in touching if own == code), None)

    def _edits(self, answer: Answer, quoted: range, marked: range) -> Iterator[Grounded]:
        old, new, spans = words_of(answer.heard), words_of(answer.right), spans_of(answer.right)
        is_word_for_word = len(old) == len(new) == len(answer.right.split()) and "".join(old) != "".join(new)
        is_marked = [word in marked for word in quoted]
        for ours, theirs in (
            _unlike_words(old, new, is_marked) if is_word_for_word else _unlike_middle(old, new)
        ):
            span = quoted[ours.start : ours.stop]
            start, stop = spans[theirs.start][0] if theirs.start else 0, spans[theirs.stop - 1][1]
            symbols = _SYMBOLS.match(answer.right, stop)
            name = answer.right[start : symbols.end() if symbols and new[theirs.stop :] else None].rstrip(".")
            is_asked = (
                max(span.start, marked.start) < min(span.stop, marked.stop)
                and max(marked.start - span.start, span.stop - marked.stop) <= _MOST_JOINED
            )
            adds_a_name = self._adds_a_name(name, old[ours.start : ours.stop])
            fault = Fault.NOT_ASKED if not is_asked else None if adds_a_name else Fault.NO_NAME
            yield Grounded(span, name, answer, 1.0 if answer.is_sure else _MERELY_GUESSED, fault)

    def _adds_a_name(self, name: str, old: list[str]) -> bool:
        """Fifty may be misheard as fifteen, and "now" as "not". To change those is no job for an answer."""
        capital_odds = models_with("speech").triggers.capital_odds

        def is_of_a_name(written: str, word: str) -> bool:
            level = zipf(word, self._language)
            if written.islower():  # as some programs' names are
                return level <= _UNLISTED_ZIPF
            is_proper = (
                level < EVERYDAY_ZIPF or capital_odds(word) >= 0 or (written.isupper() and len(word) > 1)
            )
            return is_proper and not word.isdigit()

        new = [pair for pair in zip(spellings_of(name), words_of(name), strict=True) if pair[1] not in old]
        return bool(_AS_NAMES_ARE_WRITTEN.fullmatch(name)) and any(is_of_a_name(*pair) for pair in new)


def _without_possessives(answer: Answer) -> Answer:
    """Or it would hold only where the name has that ending."""
    (heard, ours), (right, theirs) = (_POSSESSIVE.subn("", text) for text in (answer.heard, answer.right))
    return answer._replace(heard=heard, right=right) if ours and theirs else answer


def _unlike_words(old: list[str], new: list[str], is_marked: list[bool]) -> Iterator[tuple[range, range]]:
    """Each run of them in both. The marked ones are parted from the others, which may not change."""
    for (differs, _), run in groupby(range(len(old)), lambda n: (old[n] != new[n], is_marked[n])):
        words = list(run)
        yield from [(range(words[0], words[-1] + 1),) * 2] * differs


def _unlike_middle(old: list[str], new: list[str]) -> Iterator[tuple[range, range]]:
    """Each without the words that both open or close with. At least one word is left of each."""
    shortest = min(len(old), len(new)) - 1
    first = min(Prefix.similarity(old, new), shortest)
    last = min(Postfix.similarity(old, new), shortest - first)
    yield from [(range(first, len(old) - last), range(first, len(new) - last))] * (old != new)


def _reliability(scored: Iterable[Grounded]) -> float:
    """The share of the changes that can be right. Each failed check stands for many spoilt names."""
    codes = defaultdict(set)
    for one in scored:
        if one.score > _EVEN:
            codes[one.fault].add(one.answer.code)
    spoilt = QUESTIONS_TO_A_CHECK * max(len(codes[Fault.CHECK]) - _FORGIVEN, 0)
    return max(1 - spoilt / max(len(codes[None]), 1), 0.0)
