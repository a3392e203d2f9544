"""The cast of a long series: a crowd whose people share a few given names.

A name is written as recognisers really wrote it, so one that they never learned is never right.
"""

import random
from collections.abc import Iterator

from indexer.text.words import phrase_of
from namenorm.training.word_alignment import resemblance
from recipes.crowds import Crowd
from recipes.searches import some_of

_MOST_SPELLINGS = 6
_LEAST_RESEMBLANCE = 0.55
_LEARNED_SHARE = 0.25
"""Of names that are written rightly now and then, though no recogniser of the sample did so."""
_PEOPLE_SHARE, _MOST_GIVEN_NAMES = 0.5, 2
_PEOPLE_FOR_A_GIVEN_NAME = 12


class Cast(Crowd):
    def names(self, families: int, chance: random.Random) -> list[str]:
        names = super().names(families, chance)
        self._given = chance.sample(self._well_known, len(names) // _PEOPLE_FOR_A_GIVEN_NAME + 1)
        return names

    def _mentions(self, name: str, times: int, chance: random.Random) -> Iterator[tuple[str, str]]:
        count = chance.randint(1, _MOST_GIVEN_NAMES) * (chance.random() < _PEOPLE_SHARE)
        given, in_full = some_of(self._given, count, chance), chance.random()
        for heard in self._written(name, times, chance):
            if given and chance.random() < in_full:
                first = chance.choice(given)
                habit = random.Random(repr((first, self._given)))
                yield f"{first} {name}".title(), f"{chance.choice(self._written(first, 20, habit))} {heard}"
            else:
                yield name.title(), heard

    def _written(self, name: str, times: int, chance: random.Random) -> list[str]:
        """A few spellings take most mentions."""
        seen = [one.written for one in self._sightings.get(name, ())]
        alike = [text for text in seen if resemblance(name, phrase_of(text)) >= _LEAST_RESEMBLANCE]
        forms = some_of(alike, _MOST_SPELLINGS, chance)
        forms += [name.title()] * (not forms or chance.random() < _LEARNED_SHARE)
        weights = [resemblance(name, phrase_of(one)) ** 4 * chance.gammavariate(0.7, 1) for one in forms]
        return chance.choices(forms, weights, k=times)
