"""A known name that a recogniser keeps writing as it sounds, as Netanyahoo, and only sometimes rightly."""

import random
from collections.abc import Iterable

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import phrase_of
from namenorm.channel.phonetics import loosely
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.transliteration.variants import expand
from recipes.searches import Query

_KNOWN_ZIPF, _SHORTEST = 2.3, 6
_MISSPELT_ZIPF = 1.5
"""The word list holds common misspellings too, such as Kruschev."""
_VARIANTS = 30
_MOST_RIGHT = 8


class Habits:
    def __init__(self, names: Iterable[str]) -> None:
        self._names = sorted(
            name
            for name in names
            if name.isalpha() and len(name) >= _SHORTEST and zipf(name, DEFAULT_LANGUAGE) >= _KNOWN_ZIPF
        )

    def drawn(self, most: int, chance: random.Random) -> tuple[Query, list[tuple[str, str]]]:
        """A query, and the name's mentions, as said and as heard."""
        while not (homophones := _unknown_homophones(name := chance.choice(self._names))):
            pass
        wrong, right = (round(top ** chance.random()) for top in (most, min(most, _MOST_RIGHT)))
        heard = [chance.choice(homophones).title()] * wrong + [name.title()] * right
        return Query("habit", name.title(), name), [(name.title(), text) for text in heard]


def _unknown_homophones(name: str) -> list[str]:
    variants = [phrase_of(one.spelling) for one in expand(name.title(), _VARIANTS)]
    sound, *sounds = map(loosely, shipped_pronouncer().sounds([name, *variants]))
    return [
        variant
        for variant, own in zip(variants, sounds, strict=True)
        if own == sound and variant.isalpha() and zipf(variant, DEFAULT_LANGUAGE) < _MISSPELT_ZIPF
    ]
