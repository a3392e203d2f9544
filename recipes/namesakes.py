"""Two known names that look or sound nearly the same, and that an archive speaks of steadily, as Fox and Foxx.

A recogniser that writes both again and again has its reasons. No training archive has enough such pairs.
"""

import random
from collections.abc import Iterable

from rapidfuzz import fuzz, process

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from recipes.searches import Query

_KNOWN_ZIPF, _SHORTEST = 1.8, 3
_NEAREST = 4
_STEADY_FROM = 5


class Namesakes:
    def __init__(self, names: Iterable[str]) -> None:
        self._names = sorted(
            name
            for name in set(names)
            if name.isalpha() and len(name) >= _SHORTEST and zipf(name, DEFAULT_LANGUAGE) >= _KNOWN_ZIPF
        )

    def drawn(self, most: int, chance: random.Random) -> tuple[Query, list[tuple[str, str]]]:
        """A query for one of a pair, and the mentions of both, as said and as heard."""
        name = chance.choice(self._names)
        _, *nearest = process.extract(name, self._names, scorer=fuzz.ratio, limit=_NEAREST + 1)
        texts = [
            one.title()
            for one in (name, chance.choice(nearest)[0])
            for _ in range(round(_STEADY_FROM * (most / _STEADY_FROM) ** chance.random()))
        ]
        return Query("namesake", name.title(), name), [(text, text) for text in texts]
