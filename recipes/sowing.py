"""Sow chosen mentions in real contexts, for the kinds of name that the parallel text has too few of."""

import random
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from indexer.text.language import DEFAULT_LANGUAGE
from recipes.archives import PLANTED, Archive, Heard
from recipes.planting import Sighting
from recipes.searches import Query
from recipes.trials import Trial

_SIZES = [(0, 1, 1, 500), (0, 1, 40, 200), (3_000, 10, 40, 20), (150_000, 60, 300, 16)]
"""Words of other speech; names; the most mentions of a spelling; such archives."""


class Stock(Protocol):
    def drawn(self, most: int, chance: random.Random) -> tuple[Query, list[tuple[str, str]]]:
        """A query, and the mentions that bear on it, as said and as heard."""


class Sowing(NamedTuple):
    setting: str
    words: int
    names: int
    most: int
    number: int


class Sower:
    def __init__(self, stocks: Mapping[str, Stock], contexts: Sequence[Sighting], speech: Heard) -> None:
        self._stocks, self._contexts, self._speech = stocks, contexts, speech

    def sowings(self, seed: int) -> list[Sowing]:
        return [
            Sowing(setting, words, names, most, 1000 * seed + number)
            for setting in self._stocks
            for words, names, most, archives in _SIZES
            for number in range(archives)
        ]

    def built(self, sowing: Sowing) -> Trial:
        chance, planted = random.Random(repr(sowing)), Heard()
        drawn = dict(self._stocks[sowing.setting].drawn(sowing.most, chance) for _ in range(sowing.names))
        for mentions in drawn.values():
            first, recordings = chance.randrange(sowing.names), round(len(mentions) ** chance.random())
            for said, heard in mentions:
                context, recording = (
                    chance.choice(self._contexts),
                    f"{PLANTED}{first + chance.randrange(recordings)}",
                )
                utterance = context.holding(said, heard, len(planted), recording, "planted", DEFAULT_LANGUAGE)
                planted.append((utterance, "planted"))
        return Trial(
            Archive(self._other_speech(sowing.words, chance), [], planted, DEFAULT_LANGUAGE),
            list(drawn),
            [],
            {},
        )

    def _other_speech(self, words: int, chance: random.Random) -> Heard:
        drawn = []
        for utterance, by in self._speech[chance.randrange(len(self._speech) // 2) :]:
            if (words := words - len(utterance.said.folded)) < 0:
                break
            drawn.append((utterance, by))
        return drawn
