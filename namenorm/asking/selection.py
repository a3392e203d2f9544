"""Choose the questions whose answers would settle the most for their size."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from indexer.arrays import Floats
from indexer.text.language import rarest_zipf
from indexer.text.words import phrase_of, words_of
from namenorm.asking.excerpts import question_about
from namenorm.asking.leads import Lead
from namenorm.files.questions.sheet import Question, size_of
from namenorm.resolving.answers.scopes import MOST_MARKED, Coder, Scope

_WORTH_ASKING = 0.004
"""The misheard words that a question must be expected to hold."""
_RARE_ZIPF = 3.5
"""A rarer spelling means the same wherever it stands."""
_ALIKE = 0.2
"""Of the likeliest word's doubt. If most of a phrase's places have as much, they are asked about as one."""
_OF_A_NEIGHBOUR, _LEAST_OF_A_NEIGHBOUR = 0.3, 0.02
"""Of a word's doubt, and in itself. A neighbour with as much is marked too."""
_MOST_GUESSES = 2
_GAPS_OF_A_NAME = {" ", "-", ".", ""}


@dataclass(frozen=True)
class Candidate:
    question: Question
    words: NDArray[np.int64]
    """All that its answer would settle."""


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
            left[candidates[number].words], budget = 0, budget - sizes[number]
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
        own = words_of(lead.name)
        changed = [word for word in lead.span if self._text.phrase(range(word, word + 1)) not in own]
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
                own = own[np.argsort(-self.doubt[own].sum(axis=1), kind="stable")]
                if self.doubt[own].sum() >= _WORTH_ASKING:
                    spans_of_it = [range(first, first + own.shape[1]) for first in own[:, 0].tolist()]
                    guesses = self._guesses_for(phrase, own.ravel().tolist())
                    yield Candidate(question_about(spans_of_it, scope, guesses, self._coder), own.ravel())

    def _scopes(
        self, phrase: str, places: NDArray[np.int64], seeds: set[int]
    ) -> Iterator[tuple[Scope, NDArray[np.int64]]]:
        """An everyday word is asked about recording by recording, and singly where its places differ."""
        if rarest_zipf(phrase, self._language) < _RARE_ZIPF:
            yield Scope.ARCHIVE, places
            return
        recordings = self._text.recording_of[places[:, 0]]
        for recording in sorted(
            set(self._text.recording_of[sorted(seeds)].tolist()).intersection(recordings.tolist())
        ):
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
            if not any(f" {phrase_of(lead.name)} " in f" {other} " for other in (phrase, *names)):
                names[phrase_of(lead.name)] = lead.name
            if len(names) == _MOST_GUESSES:
                break
        return list(names.values())
