"""Make names recur, as they do in a real archive: a recogniser's real errors, planted in real contexts.

The parallel text has most names once or twice. Names that were recognised rightly are planted just as often
as those that were not, so that neither recurrence nor planting tells the answer.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from indexer.text.passages import Passage
from indexer.text.words import phrase_of
from namenorm.training.word_alignment import heard_for, resemblance
from namenorm.transliteration.variants import expand
from recipes.parallel_speech import Utterance

_CONTEXT_WORDS = 4
_FEWEST, _MOST = 3, 400
_OWN_CONTEXT_SHARE = 0.4
_PART_SHARE = 0.4
_VARIANT_SHARE = 0.4
"""Of names that are also written, once or twice, as a variant that the `spelling` channel generates."""
_LEAST_RIGHT_WEIGHT = 0.02
WORDS_IN_A_MENTION = 2 * _CONTEXT_WORDS + 2


class Sighting(NamedTuple):
    """How one recogniser wrote one mention, and the text on either side."""

    before: str
    written: str
    after: str

    def holding(
        self, said: str, heard: str, number: int, recording: str, recogniser: str, language: str
    ) -> Utterance:
        """Its context, around another mention."""
        right, written = (
            Passage(f"planted-{number}", "planted", recording, number << 16, self.before + text + self.after)
            for text in (said, heard)
        )
        return Utterance(right, {recogniser: written}, language)


class Planter:
    def __init__(self, utterances: Iterable[Utterance], names: set[str], language: str) -> None:
        self._language = language
        self.sightings: dict[str, list[Sighting]] = defaultdict(list)
        for utterance in utterances:
            for run in utterance.entities:
                if (name := " ".join(utterance.said.folded[run.start : run.stop])) in names:
                    for recogniser, heard in utterance.heard.items():
                        if heard.is_cased and (words := heard_for(run, utterance.alignments[recogniser])):
                            self.sightings[name].append(_sighting(heard, words))
        self._names = sorted(self.sightings)

    def planted(
        self, mentions: int, recordings: Sequence[str], recogniser: str, chance: random.Random
    ) -> Iterator[Utterance]:
        """So many short utterances, each of which holds a name that recurs among them."""
        while mentions > 0:
            name = chance.choice(self._names)
            count = min(round(_FEWEST * (_MOST / _FEWEST) ** chance.random()), mentions)
            own_recordings = chance.choices(recordings, k=round(count ** chance.uniform(0.3, 1)))
            forms = [(name.title(), written) for written in self._spellings(name, count, chance)]
            if chance.random() < _PART_SHARE:
                part = _part_of(*forms[0], chance)
                forms += [(part, part)] * round(count * 3 ** chance.uniform(-1, 1))
            if chance.random() < _VARIANT_SHARE and (variants := expand(name.title(), 30, model="spelling")):
                forms += [(name.title(), chance.choice(variants).spelling)] * chance.randint(1, 2)
            for form in forms:
                host = name if chance.random() < _OWN_CONTEXT_SHARE else chance.choice(self._names)
                context = chance.choice(self.sightings[host])
                recording, mentions = chance.choice(own_recordings), mentions - 1
                yield context.holding(*form, mentions, recording, recogniser, self._language)

    def _spellings(self, name: str, count: int, chance: random.Random) -> list[str]:
        """A few spellings take most mentions. Only an error that sounds like the name is made every time."""
        seen = [one.written for one in self.sightings[name]]
        forms = chance.sample(seen, min(len(seen), 12))
        weights = [resemblance(name, phrase_of(form)) ** 8 * chance.gammavariate(0.4, 1) for form in forms]
        return chance.choices([name.title(), *forms], [_LEAST_RIGHT_WEIGHT, *weights], k=count)


def _part_of(name: str, written: str, chance: random.Random) -> str:
    """Something else that is spoken of as often: a surname alone, or the person whom a town is named for."""
    if len(words := (name if " " in name else written).split()) > 1:
        return chance.choice(words)
    return name[: max(round(len(name) * chance.uniform(0.5, 0.7)), 2)]


def _sighting(passage: Passage, words: range) -> Sighting:
    text, (_, starts, stops) = passage.text, passage.words
    start, stop = starts[words[0]], stops[words[-1]]
    opening, closing = words[0] - _CONTEXT_WORDS, words[-1] + _CONTEXT_WORDS
    return Sighting(
        text[starts[max(opening, 0)] : start],
        text[start:stop],
        text[stop : stops[closing] if closing < len(stops) else None],
    )
