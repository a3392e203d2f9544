"""Find the places that answers speak of, and weigh each answer there. None is taken on trust."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import combinations
from typing import NamedTuple

from indexer.text.words import phrase_of, words_of
from namenorm.files.questions.answers import Answer
from namenorm.proposing.occurrences import NEVER_CERTAIN
from namenorm.resolving.answers.edits import adds_a_name, edits
from namenorm.resolving.answers.mishearing import plausibilities
from namenorm.resolving.answers.reliability import reliability
from namenorm.resolving.answers.scopes import Coder, Scope

_MOST_JOINED = 2
"""Unmarked words on each side, which may be pieces of the marked name."""
_EVEN, _CLEARLY = 0.5, 0.9
"""Plausibilities. A part of the quoted words needs more, as it is the best of several."""
_POSSESSIVE = re.compile(r"['’][sS]?$")


class Fault(Enum):
    NOT_ASKED = "about words that were not asked about"
    NO_NAME = "not with a name"
    CHECK = "against words that are known to be right"
    UNLIKE = "unlike what was heard"
    GUESS = "with a doubt, or taken back"


class Grounded(NamedTuple):
    span: range
    marked: range
    name: str
    answer: Answer
    fault: Fault | None
    plausibility: float = 0.0
    reliability: float = 1.0
    """That of its file."""

    @property
    def score(self) -> float:
        """A guess is as likely wrong as right."""
        weight = {None: 1.0, Fault.GUESS: _EVEN}.get(self.fault, 0.0)
        return min(round(weight * self.plausibility * self.reliability, 4), NEVER_CERTAIN)


class Grounding:
    def __init__(self, answers: Iterable[Answer], coder: Coder, language: str) -> None:
        self._coder, self._language = coder, language
        self.misplaced: list[Answer] = []
        """Those whose words are not in the archive."""
        weighed = self._weighed(self._placed(answers))
        self.reliabilities = {
            file: self._reliability([one for one in weighed if one.answer.file == file])
            for file in dict.fromkeys(one.answer.file for one in weighed)
        }
        self.grounded = [one._replace(reliability=self.reliabilities[one.answer.file]) for one in weighed]

    def _placed(self, answers: Iterable[Answer]) -> list[Grounded]:
        """The longest quotation decides a word, so one that changes nothing makes an exception."""
        placed, decided = [], set[int]()
        for answer in sorted(map(_without_possessives, answers), key=lambda one: -len(words_of(one.heard))):
            heard = words_of(answer.heard)
            quoted = self._coder.text.spans_with(heard)
            asked = [(span, *found) for span in quoted if (found := self._question(answer.code, span))]
            self.misplaced += [answer] * (not quoted)
            for span, marked, scope in asked or [(span, range(0), Scope.PLACE) for span in quoted[:1]]:
                own = [
                    one for one in self._edits(answer, span, marked, scope) if decided.isdisjoint(one.span)
                ]
                placed += own
                decided.update(word for one in own if one.fault in (None, Fault.GUESS) for word in one.span)
                decided.update(set(span).intersection(marked) if words_of(answer.right) == heard else ())
        return placed

    def _question(self, code: str, span: range) -> tuple[range, Scope] | None:
        touching = self._coder.questions_touching(span)
        return next(((marked, scope) for own, marked, scope in touching if own == code), None)

    def _edits(self, answer: Answer, quoted: range, marked: range, scope: Scope) -> Iterator[Grounded]:
        old = words_of(answer.heard)
        for words, name in edits(old, answer.right, [word in marked for word in quoted]):
            if scope is Scope.CHECK:
                fault: Fault | None = Fault.CHECK
            elif not _is_asked(quoted[words.start : words.stop], marked):
                fault = Fault.NOT_ASKED
            elif not adds_a_name(name, old[words.start : words.stop], self._language):
                fault = Fault.NO_NAME
            else:
                fault = None if answer.is_sure else Fault.GUESS
            yield Grounded(quoted[words.start : words.stop], marked, name, answer, fault)

    def _weighed(self, placed: list[Grounded]) -> list[Grounded]:
        """A name that is clearly only some of the quoted words takes just those, as in "on Rakejevic"."""
        phrase = self._coder.text.phrase
        options = [[one.span, *_inner_spans(one)] for one in placed]
        pairs = {(one.name, phrase(span)) for one, own in zip(placed, options, strict=True) for span in own}
        plausible = plausibilities(pairs, self._language)

        def weighed(one: Grounded, spans: list[range]) -> Grounded:
            whole, *inner = (
                one._replace(span=span, plausibility=plausible[one.name, phrase(span)]) for span in spans
            )
            best = max([whole, *inner], key=lambda option: option.plausibility)
            if whole.plausibility > _EVEN:
                return whole
            return best if best.plausibility > _CLEARLY else whole._replace(fault=one.fault or Fault.UNLIKE)

        return list(map(weighed, placed, options))

    def _reliability(self, weighed: list[Grounded]) -> float:
        """By those that would be applied, were the file trusted."""
        plausible = [one for one in weighed if one.plausibility > _EVEN and one.answer.is_sure]
        changes = {
            (self._coder.text.phrase(one.span), phrase_of(one.name)) for one in plausible if not one.fault
        }
        failed = {one.answer.code for one in plausible if one.fault is Fault.CHECK}
        return reliability(changes, len(failed), self._language)


def _is_asked(span: range, marked: range) -> bool:
    overlaps = max(span.start, marked.start) < min(span.stop, marked.stop)
    return overlaps and max(marked.start - span.start, span.stop - marked.stop) <= _MOST_JOINED


def _inner_spans(one: Grounded) -> list[range]:
    edges = range(one.span.start, one.span.stop + 1) if one.fault in (None, Fault.GUESS) else range(0)
    return [span for ends in combinations(edges, 2) if _is_asked(span := range(*ends), one.marked)]


def _without_possessives(answer: Answer) -> Answer:
    """Or it would hold only where the name has that ending."""
    (heard, ours), (right, theirs) = (_POSSESSIVE.subn("", text) for text in (answer.heard, answer.right))
    return answer._replace(heard=heard, right=right) if ours and theirs else answer
