"""Rare names that a recogniser has never learned, in a series that speaks of them again and again.

Such a name is seldom written rightly. It has a few habitual spellings, and many that occur once.
The parallel text has no series that is long enough to show that.
A spelling that is one known word is not sown, since such a word is mostly right where it recurs.
"""

import random
from collections.abc import Mapping, Sequence

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import phrase_of
from namenorm.training.word_alignment import resemblance
from recipes.planting import Sighting
from recipes.searches import Query, some_of
from recipes.strangers import look_alikes

_RARE_ZIPF, _SHORTEST = 2.5, 5
_FEWEST_SPELLINGS, _MOST_SPELLINGS = 2, 10
_LEAST_RESEMBLANCE = 0.5
_FULL_NAME_SHARE, _RIGHT_SHARE = 0.35, 0.3
"""Of names that are spoken with a given name, and that are written rightly now and then."""
_LOOK_ALIKE_SHARE = 0.5
"""Of searches that are for a similar surname, which nobody spoke."""


class Unlearned:
    def __init__(self, sightings: Mapping[str, Sequence[Sighting]], surnames: Sequence[str]) -> None:
        self._surnames = surnames
        errors = {name: _errors(name, own) for name, own in sorted(sightings.items()) if _is_rare(name)}
        self._errors = [(name, own) for name, own in errors.items() if len(own) >= _FEWEST_SPELLINGS]
        self._given_names = sorted({name.split()[0] for name in sightings if name.count(" ") == 1})

    def drawn(self, most: int, chance: random.Random) -> tuple[Query, list[tuple[str, str]]]:
        """A query, and the name's mentions, as said and as heard."""
        name, errors = chance.choice(self._errors)
        spellings = some_of(errors, _MOST_SPELLINGS, chance)
        weights = [resemblance(name, phrase_of(one)) ** 8 * chance.gammavariate(0.5, 1) for one in spellings]
        heard = spellings + chance.choices(spellings, weights, k=round(most ** chance.random()))
        heard += [name.title()] * chance.randint(1, 3) * (chance.random() < _RIGHT_SHARE)
        given = f"{chance.choice(self._given_names).title()} " if chance.random() < _FULL_NAME_SHARE else ""
        others = look_alikes(name, self._surnames, 1, chance) if chance.random() < _LOOK_ALIKE_SHARE else []
        asked = given + next(iter(others), name).title()
        query = Query("look-alike" if others else "spoken", asked, phrase_of(asked))
        return query, [(given + name.title(), given + one) for one in heard]


def _is_rare(name: str) -> bool:
    return name.isalpha() and len(name) >= _SHORTEST and not _is_known(name)


def _is_known(word: str) -> bool:
    return zipf(word, DEFAULT_LANGUAGE) >= _RARE_ZIPF


def _errors(name: str, sightings: Sequence[Sighting]) -> list[str]:
    written = {phrase_of(one.written): one.written for one in sightings}
    return [
        text
        for phrase, text in sorted(written.items())
        if phrase != name and resemblance(name, phrase) >= _LEAST_RESEMBLANCE and not _is_known(phrase)
    ]
