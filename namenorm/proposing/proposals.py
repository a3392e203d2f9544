"""The phrases of a lexicon that may stand for a name."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from indexer.lexicon import Lexicon
from indexer.text.language import EVERYDAY_ZIPF, zipf
from indexer.text.words import romanise
from namenorm.channel.walk import Beam, walk
from namenorm.forms.numbers import has_the_numbers_of
from namenorm.proposing.models import Models

RAREST = -21.0
"""A phrase that does occur is never as unlikely as the product of its words' frequencies."""
_LETTER_BEAM, _SOUND_BEAM = 300, 150
_BEAM_MARGIN = 13.0
_MARGIN_PER_LETTER = 0.5
_WORD_COST = 1.0
_MOST_WALKED, _MOST_ANCHORED = 60, 4
_SHORTEST_ANCHOR = 3
_SURPRISE_WEIGHT = 0.25
"""How much it counts, when proposals are shortlisted, that a phrase is commoner here than in the language."""

_Costs = dict[tuple[int, ...], float]
"""Phrases, as word numbers, with what it costs to make each of the name."""


class Proposal(NamedTuple):
    merit: float
    cost: float
    words: list[str]
    numbers: tuple[int, ...]
    occurrences: int
    zipfs: list[float]


def shortlist(name: list[str], lexicon: Lexicon, language: str, models: Models) -> list[Proposal]:
    text = " ".join(name)
    walked = _ranked(_walked(text, lexicon, models), text, lexicon, language)[:_MOST_WALKED]
    anchored = _ranked(_anchored(text, lexicon, language, models), text, lexicon, language)[:_MOST_ANCHORED]
    listed = {proposal.numbers for proposal in walked}
    return walked + [proposal for proposal in anchored if proposal.numbers not in listed]


def proposals_of(
    name: str, phrases: Iterable[str], lexicon: Lexicon, language: str, models: Models
) -> list[Proposal]:
    """For phrases that were found in some other way."""
    numbers = [_numbers(words, lexicon) for phrase in phrases if lexicon.count(words := phrase.split())]
    return _ranked(_costs(name, numbers, lexicon, models), name, lexicon, language)


def log_probability(zipfs: list[float]) -> float:
    return (sum(zipfs) - 9 * len(zipfs)) * math.log(10)


def _ranked(costs: _Costs, name: str, lexicon: Lexicon, language: str) -> list[Proposal]:
    proposals = []
    for numbers, cost in costs.items():
        words = [lexicon.words[number] for number in numbers]
        phrase = " ".join(words)
        if f" {name} " not in f" {phrase} " and has_the_numbers_of(name.split(), words, language):
            zipfs = [zipf(word, language) for word in words]
            count = lexicon.count_numbered(numbers)
            merit = _SURPRISE_WEIGHT * (math.log(count) - max(log_probability(zipfs), RAREST)) - cost
            proposals.append(Proposal(merit, cost, words, numbers, count, zipfs))
    return sorted(proposals, reverse=True)


def _walked(name: str, lexicon: Lexicon, models: Models) -> _Costs:
    """The phrases that the name's letters or its sound may have become."""
    margin, most_words = _BEAM_MARGIN + _MARGIN_PER_LETTER * min(len(name), 20), name.count(" ") + 4
    (sound,) = models.pronouncer.sounds([romanise(name)])
    found: _Costs = {}
    for source, channels, width in (
        (name, [models.speech.channel, models.spelling.channel], _LETTER_BEAM),
        (sound, [models.dictation_channel], _SOUND_BEAM),
    ):
        if source:
            costs, rows = walk(source, channels, lexicon.graph, Beam(width, margin, most_words, _WORD_COST))
            for cost, row in zip(costs[: width // 2].tolist(), rows[: width // 2].tolist(), strict=True):
                numbers = tuple(number for number in row if number >= 0)
                found[numbers] = min(cost, found.get(numbers, cost))
    return found


def _anchored(name: str, lexicon: Lexicon, language: str, models: Models) -> _Costs:
    """The phrases that end as the name does, in an uncommon word, with any word before it.

    A walk goes from left to right, so in a large lexicon it loses those whose opening is mangled.
    """
    phrases: list[tuple[int, ...]] = []
    for start in range(2, len(name) - _SHORTEST_ANCHOR + 1):
        ending = name[start:].split(" ")
        if lexicon.count(ending) and min(zipf(word, language) for word in ending) < EVERYDAY_ZIPF:
            numbers = _numbers(ending, lexicon)
            phrases += [(first, *numbers) for first in lexicon.graph.words_before(numbers[0]).tolist()]
    return _costs(name, phrases, lexicon, models)


def _numbers(words: list[str], lexicon: Lexicon) -> tuple[int, ...]:
    return tuple(number for word in words if (number := lexicon.number(word)) is not None)


def _costs(name: str, phrases: list[tuple[int, ...]], lexicon: Lexicon, models: Models) -> _Costs:
    if not phrases:
        return {}
    texts = [romanise(" ".join(lexicon.words[number] for number in phrase)) for phrase in phrases]
    costs = -models.speech.channel.log_likelihoods([romanise(name)] * len(texts), texts)
    return dict(zip(phrases, costs.tolist(), strict=True))
