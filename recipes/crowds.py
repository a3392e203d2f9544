"""Speech that is dense with look-alike names, as a history of one people is.

No training archive is like that. So families of similar names are planted in real contexts, each as
recognisers really wrote it. A relative that no recogniser has heard is always written rightly.
"""

import random
from collections.abc import Iterator
from itertools import count

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import phrase_of
from namenorm.forms.inflection import plurals_of
from namenorm.training.word_alignment import resemblance
from namenorm.transliteration.variants import expand
from recipes.archives import PLANTED
from recipes.parallel_speech import Utterance
from recipes.planting import Sighting
from recipes.searches import some_of
from recipes.strangers import kin_of, look_alikes

_SHORTEST = 4
_WELL_KNOWN_ZIPF = 2.5
_MOST_OF_A_KNOWN_NAME, _MOST_OF_A_RARE_NAME = 300, 25
_MOST_SPELLINGS = 8
_OWN_CONTEXT_SHARE = 0.15
_KIN_SHARE, _SURNAME_SHARE = 0.8, 0.3
"""Of families that have a derived word too, and a similar surname."""
_VARIANT_SHARE, _PLURAL_SHARE = 0.2, 0.1
"""Of names that are also written as the `spelling` channel varies them, and also said in the plural."""
_HABIT_RESEMBLANCE, _SLIP = 0.85, 0.03
"""A recogniser writes another well-known word now and then. Only one that is very alike becomes a habit."""


class Crowd:
    def __init__(self, sightings: dict[str, list[Sighting]], surnames: list[str]) -> None:
        self._sightings, self._surnames = sightings, surnames
        self._names = sorted(name for name in sightings if name.isalpha() and len(name) >= _SHORTEST)
        self._well_known = list(filter(_is_well_known, self._names))

    def names(self, families: int, chance: random.Random) -> list[str]:
        names = []
        for _ in range(families):
            first = chance.choice(pool := chance.choice([self._names, self._well_known]))
            names += [first, *look_alikes(first, pool, chance.randint(1, 2), chance)]
            names += some_of(kin_of(first), _KIN_SHARE, chance)
            if chance.random() < _SURNAME_SHARE:
                names += look_alikes(first, self._surnames, 1, chance)
        return sorted(set(names))

    def speech(self, names: list[str], recordings: int, chance: random.Random) -> Iterator[Utterance]:
        """Each name is spoken in a run of recordings. In a single recording, it is spoken once or twice."""
        numbers = count()
        for name in names:
            most = (
                2
                if recordings == 1
                else _MOST_OF_A_KNOWN_NAME
                if _is_well_known(name)
                else _MOST_OF_A_RARE_NAME
            )
            times = round(most ** chance.random())
            first, length = chance.randrange(recordings), round(times ** chance.uniform(0, 0.8))
            for said, heard in self._mentions(name, times, chance):
                is_own = name in self._sightings and chance.random() < _OWN_CONTEXT_SHARE
                context = chance.choice(self._sightings[name if is_own else chance.choice(self._names)])
                recording = f"{PLANTED}{(first + chance.randrange(length)) % recordings}"
                yield context.holding(said, heard, next(numbers), recording, "planted", DEFAULT_LANGUAGE)

    def _mentions(self, name: str, times: int, chance: random.Random) -> Iterator[tuple[str, str]]:
        """As said and as heard. The commoner a name is in the language, the oftener it is right."""
        seen = [one.written for one in self._sightings.get(name, ())]
        forms = [name.title(), *some_of(seen, _MOST_SPELLINGS, chance)]
        if (
            seen
            and chance.random() < _VARIANT_SHARE
            and (variants := expand(name.title(), 8, model="spelling"))
        ):
            forms.append(chance.choice(variants).spelling)
        weights = [_aptness(name, phrase_of(form)) * chance.gammavariate(0.5, 1) for form in forms]
        weights[0] *= 3 ** (zipf(name, DEFAULT_LANGUAGE) - 2)
        plural_share = chance.random() / 2 if chance.random() < _PLURAL_SHARE else 0
        for heard in chance.choices(forms, weights, k=times):
            if chance.random() < plural_share:
                yield plurals_of(name.title(), DEFAULT_LANGUAGE)[0], plurals_of(heard, DEFAULT_LANGUAGE)[0]
            else:
                yield name.title(), heard


def _aptness(name: str, written: str) -> float:
    likeness = resemblance(name, written)
    is_a_slip = likeness < _HABIT_RESEMBLANCE and all(map(_is_well_known, written.split()))
    return likeness**4 * (_SLIP if is_a_slip else 1)


def _is_well_known(word: str) -> bool:
    return zipf(word, DEFAULT_LANGUAGE) >= _WELL_KNOWN_ZIPF
