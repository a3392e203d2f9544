"""Choose the questions whose answers would settle the most for their size."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from indexer.arrays import Floats, Integers
from indexer.text.language import rarest_zipf
from indexer.text.words import phrase_of, words_of
from namenorm.asking.excerpts import question_about
from namenorm.asking.leads import Lead
from namenorm.classes.decisions import holds_any
from namenorm.files.questions.sheet import Question, size_of
from namenorm.resolving.answers.scopes import MOST_MARKED, Coder, Scope

_WORTH_ASKING = 0.01
"""The misheard names that a question must be expected to hold. On dev, up to 0.03 does much the same."""
_RARE_ZIPF = 3.5
"""A rarer spelling means the same wherever it stands. Jeff and Michelle, whose bearers differ, lie above."""
_ALIKE = 0.2
"""Of the likeliest word's doubt. If most of a phrase's places have as much, they are asked about as one.
It is set by hand. On dev, twice as much covers the same errors."""
_OF_A_NEIGHBOUR, _LEAST_OF_A_NEIGHBOUR = 0.3, 0.02
"""Of a word's doubt, and in itself. A neighbour with as much is marked too.
They are set by hand: with less, the marks took in words such as "is a"."""
_MOST_GUESSES, _MOST_EXCERPTS, _MOST_OF_AN_ORDINARY = 2, 3, 5
_GAPS_OF_A_NAME = {" ", "-", ".", ""}


@dataclass(frozen=True)
class Candidate:
    question: Question
    words: Integers
    """All that its answer would settle."""
    share_left: float
    """Of their doubt. That "gas" is mostly right says little of an "any gas" that was not shown."""


class Selector:
    def __init__(
        self,
        coder: Coder,
        language: str,
        suspicion: Floats,
        leads: Iterable[Lead],
        settled: NDArray[np.bool_],
    ) -> None:
        """`settled` marks the words on which the user has spoken."""
        self._coder, self._text, self._language = coder, coder.text, language
        self._guesses: dict[int, list[Lead]] = defaultdict(list)
        self._spans: set[range] = set()
        led = np.zeros(len(suspicion))
        for lead in leads:
            if changed := self._changed_by(lead):
                self._spans.update([changed] * (len(changed) <= MOST_MARKED))
                for word in changed:
                    led[word] = max(led[word], lead.chance)
                    self._guesses[word].append(lead)
        self._settled, self.doubt = settled, np.where(settled, 0, 1 - (1 - suspicion) * (1 - led))

    def ranked(self, budget: int) -> list[Candidate]:
        """Greedily. A question is worth only the doubt that those before it leave."""
        candidates, left, chosen = list(self._candidates()), self.doubt.copy(), []
        sizes = [size_of(one.question.line) for one in candidates]
        heap = [(-np.inf, number) for number in range(len(candidates))]
        while heap and budget > 0:
            _, number = heapq.heappop(heap)
            if (gain := left[candidates[number].words].sum()) < _WORTH_ASKING:
                continue
            if heap and -gain / sizes[number] > heap[0][0]:
                heapq.heappush(heap, (-gain / sizes[number], number))
                continue
            chosen.append(candidates[number])
            left[candidates[number].words] *= candidates[number].share_left
            budget -= sizes[number]
        return chosen

    def unanswered(self, chosen: Sequence[Candidate], answered: Collection[str]) -> list[Question]:
        """Nor are words asked about again in other company."""

        def is_answered(word: int) -> bool:
            return any(code in answered for code, *_ in self._coder.questions_touching(range(word, word + 1)))

        return [
            one.question
            for one in chosen
            if not (answered and (one.question.code in answered or is_answered(self._likeliest(one))))
        ]

    def _likeliest(self, candidate: Candidate) -> int:
        return int(candidate.words[self.doubt[candidate.words].argmax()])

    def _changed_by(self, lead: Lead) -> range:
        changed = self._text.words_unlike(lead.span, words_of(lead.name))
        return range(changed[0], changed[-1] + 1) if changed else range(0)

    def _candidates(self) -> Iterator[Candidate]:
        suspects = np.flatnonzero(self.doubt >= _WORTH_ASKING / 2).tolist()
        spans = {
            *self._spans,
            *(range(word, word + 1) for word in suspects),
            *map(self._run_around, suspects),
        }
        seeds = defaultdict(set)
        for span in spans:
            seeds[self._text.phrase(span)].add(span.start)
        for phrase, firsts in sorted(seeds.items()):
            words = self._text.words_in(phrase.split())
            for scope, own in self._scopes(phrase, words[~self._settled[words].any(axis=1)], firsts):
                if self.doubt[own].sum() >= _WORTH_ASKING:
                    yield self._candidate(phrase, scope, own)

    def _candidate(self, phrase: str, scope: Scope, places: Integers) -> Candidate:
        places = places[np.argsort(-self.doubt[places].sum(axis=1), kind="stable")]
        spans = [range(first, last + 1) for first, last in places[:, [0, -1]].tolist()]
        is_ordinary = scope is Scope.RECORDING and self._text.written(spans[0]).islower()
        guesses = self._guesses_for(phrase, places.ravel().tolist())
        question = question_about(_shown(spans, scope, is_ordinary), len(spans), scope, guesses, self._coder)
        return Candidate(question, places.ravel(), is_ordinary * (1 - len(question.excerpts) / len(spans)))

    def _scopes(self, phrase: str, places: Integers, seeds: set[int]) -> Iterator[tuple[Scope, Integers]]:
        """An everyday word is asked about recording by recording, and singly where its places differ."""
        if rarest_zipf(phrase, self._language) < _RARE_ZIPF:
            yield Scope.ARCHIVE, places
            return
        recordings = self._text.recording_of[places[:, 0]]
        for recording in np.unique(recordings[np.isin(places[:, 0], list(seeds))]):
            doubts = self.doubt[own := places[recordings == recording]].sum(axis=1)
            if np.median(doubts) >= _ALIKE * doubts.max():
                yield Scope.RECORDING, own
            else:
                yield from ((Scope.PLACE, place[None]) for place in own if place[0] in seeds)

    def _run_around(self, word: int) -> range:
        text, least = self._text, max(_OF_A_NEIGHBOUR * self.doubt[word], _LEAST_OF_A_NEIGHBOUR)

        def goes_on(other: int, later: int) -> bool:
            is_there = 0 <= other < len(self.doubt) and self.doubt[other] >= least
            return is_there and text.text[text.edges[1, later - 1] : text.edges[0, later]] in _GAPS_OF_A_NAME

        first, stop = word, word + 1
        while stop - first < MOST_MARKED and goes_on(stop, stop):
            stop += 1
        while stop - first < MOST_MARKED and goes_on(first - 1, first):
            first -= 1
        return range(first, stop)

    def _guesses_for(self, phrase: str, words: Iterable[int]) -> list[str]:
        leads = sorted(
            (lead for word in words for lead in self._guesses.get(word, ())), key=lambda one: -one.chance
        )
        names: dict[str, str] = {}
        for lead in leads:
            if not any(holds_any(other, [phrase_of(lead.name)]) for other in (phrase, *names)):
                names[phrase_of(lead.name)] = lead.name
            if len(names) == _MOST_GUESSES:
                break
        return list(names.values())


def _shown(spans: Sequence[range], scope: Scope, is_ordinary: bool) -> list[range]:
    """One more for four times as many places. An ordinary word may well be meant at some, so it has more."""
    usual = min((len(spans).bit_length() + 1 + (scope is not Scope.ARCHIVE)) // 2, _MOST_EXCERPTS)
    count = min(len(spans), _MOST_OF_AN_ORDINARY) if is_ordinary else usual
    return [spans[number * len(spans) // count] for number in range(count)]
