"""The collections of the training searches. They are of many sizes, and all of recognisers' text."""

import random
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from namenorm.proposing.occurrences import Occurrence, locate
from namenorm.training.search_score import PassageList
from namenorm.training.word_alignment import Stretch, heard_for, resemblance
from recipes.parallel_speech import Corpora, Utterance, by_recording
from recipes.planting import WORDS_IN_A_MENTION, Planter

Heard = list[tuple[Utterance, str]]
"""Utterances, each with the recogniser whose text is used."""

_ENGLISH_SIZES = [
    (700_000, 1, 800),
    (200_000, 1, 400),
    (20_000, 2, 60),
    (2_000, 6, 15),
    (200, 16, 4),
    (15, 30, 2),
]
"""Words in a collection; such collections for each recogniser; spoken names to ask of each."""
_OTHER_SIZES = [(4_000, 1, 40), (1_000, 3, 10), (100, 6, 3), (15, 10, 2)]
_ALSO_UNCASED = ("whisper-large-v2", "whisper-base", "owsm-ctc-v4", "draft")
_MOST_DRAWN, _LARGEST_OTHER = 0.6, 50_000
"""Of another language's text, for its largest collection. The rest has the names that nobody spoke."""
_PLANTED_SHARE = 0.9
PLANTED = "planted-"
"""How the name of a recording of planted mentions begins."""


class Plan(NamedTuple):
    """One collection. The corpus comes first in it, and the others fill it up as a haystack."""

    language: str
    corpus: str
    recogniser: str
    is_cased: bool
    words: int
    queries: int
    number: int


class Archive:
    """A recogniser's text, beside what was said."""

    def __init__(self, own: Heard, haystack: Heard, planted: Heard, language: str) -> None:
        self.own, self.planted, drawn = own, planted, own + haystack + planted
        self._drawn = {utterance.said.id: (utterance, by) for utterance, by in drawn}
        self._said = PassageList([utterance.said for utterance, _ in drawn])
        self.heard = PassageList([utterance.heard[by] for utterance, by in drawn], language)

    def was_said(self, name: str) -> bool:
        return self.times_said(name) > 0

    def where(self, name: str) -> list[Occurrence]:
        """The recognised words that stand where a name was spoken."""
        found = []
        for utterance, by, said in self.spoken(name):
            if words := heard_for(said, utterance.alignments[by]):
                found.append(Occurrence(utterance.heard[by], words[0], words[-1]))
        return found

    def spoken(self, name: str) -> Iterator[tuple[Utterance, str, range]]:
        """Each utterance in which a name was spoken, its recogniser, and the words of the reference."""
        for passage, first, last in locate(name.split(), self._said):
            yield *self._drawn[passage.id], range(first, last + 1)

    def said_at(self, occurrence: Occurrence) -> tuple[Utterance, range]:
        """The words of the reference that some recognised words stand for. There may be none."""
        utterance, by = self._drawn[occurrence.passage.id]
        turned = (Stretch(heard, said) for said, heard in utterance.alignments[by])
        return utterance, heard_for(range(occurrence.first, occurrence.last + 1), turned)

    def times_said(self, name: str) -> int:
        return len(locate(name.split(), self._said))

    def times_misheard(self, name: str) -> int:
        return sum(one.phrase != name for one in self.where(name))

    def rarer_spellings(self, name: str) -> list[str]:
        """Close misspellings, rarer than the right one, that a user might see here and search for."""
        written = Counter(one.phrase for one in self.where(name))
        return sorted(
            phrase
            for phrase, count in written.items()
            if count < written[name]
            and phrase.count(" ") == name.count(" ")
            and resemblance(name, phrase) >= 0.7
            and min(zipf(word, self.heard.language) for word in phrase.split()) < 2
        )


class Archives:
    def __init__(self, corpora: Corpora, names: set[str], language: str) -> None:
        self._corpora, self._language = corpora, language
        self._recordings = {name: by_recording(corpus) for name, corpus in corpora.items()}
        words = sum(len(one.said.folded) for corpus in corpora.values() for one in corpus)
        largest = (min(round(_MOST_DRAWN * words), _LARGEST_OTHER), 2, 250)
        self._sizes = _ENGLISH_SIZES if language == DEFAULT_LANGUAGE else [largest, *_OTHER_SIZES]
        self.planter = Planter((one for corpus in corpora.values() for one in corpus), names, language)

    def plans(self) -> list[Plan]:
        voices = []
        for corpus, utterances in self._corpora.items():
            for recogniser in sorted({name for one in utterances for name in one.heard}):
                cased = [one.heard[recogniser].is_cased for one in utterances if recogniser in one.heard]
                voices.append((corpus, recogniser, sum(cased) > len(cased) / 2))
                voices += [(corpus, recogniser, False)] * (recogniser in _ALSO_UNCASED)
        return [
            Plan(self._language, *voice, words, queries, number)
            for words, collections, queries in self._sizes
            for voice in voices
            for number in range(collections)
        ]

    def built(self, plan: Plan, chance: random.Random) -> Archive:
        own = self._drawn(plan.corpus, plan.recogniser, plan.words, chance)
        haystack: Heard = []
        for corpus in chance.sample(sorted(self._corpora.keys() - {plan.corpus}), len(self._corpora) - 1):
            size = sum(len(one.said.folded) for one, _ in own + haystack)
            haystack += self._drawn(corpus, None, plan.words - size, chance)
        planted = self._planted(plan, own + haystack, chance) if chance.random() < _PLANTED_SHARE else []
        own, haystack, planted = (
            [(one if plan.is_cased else one.uncased, by) for one, by in part]
            for part in (own, haystack, planted)
        )
        return Archive(own, haystack, planted, self._language)

    def _drawn(self, corpus: str, recogniser: str | None, words: int, chance: random.Random) -> Heard:
        """Runs of speech from random recordings, each with its recogniser: if none is named, a cased one."""
        drawn: Heard = []
        recordings = list(self._recordings[corpus]) if words > 0 else []
        chance.shuffle(recordings)
        for recording in recordings:
            cased = [name for name, heard in recording[0].heard.items() if heard.is_cased]
            chosen = recogniser or chance.choice(cased or [""])
            for utterance in recording[chance.randrange(len(recording)) * (words < 5000) :]:
                if words <= 0:
                    return drawn
                if chosen in utterance.heard:
                    drawn.append((utterance, chosen))
                    words -= len(utterance.said.folded)
        return drawn

    def _planted(self, plan: Plan, drawn: Heard, chance: random.Random) -> Heard:
        share = chance.uniform(0.1, 0.3) if plan.queries >= 250 else chance.uniform(0.2, 2)
        recordings = [f"{PLANTED}{number}" for number in range(min(len(drawn) + 20, 300))]
        planted = self.planter.planted(
            round(share * plan.words / WORDS_IN_A_MENTION), recordings, "planted", chance
        )
        return [(utterance, "planted") for utterance in planted]
