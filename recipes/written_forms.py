"""Names that are written in several known ways, as Hezbollah and Hizbullah are.

In the parallel text a known word seldom stands for another name, so it would always be taken for right.
"""

import random
from collections.abc import Iterable, Sequence
from itertools import permutations

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from namenorm.channel.phonetics import consonant_skeleton
from namenorm.forms.inflection import are_kin, plurals_of
from namenorm.models.pronouncer import shipped_pronouncer
from namenorm.training.word_alignment import resemblance
from recipes.searches import Query

_SHORTEST, _LEAST_RESEMBLANCE = 6, 0.7
_RIGHT_SHARE, _PLURAL_SHARE, _LESSER_ASKED_SHARE = 0.5, 0.1, 0.3
"""Of names also written rightly, said in the plural, and sought by the other form."""


class WrittenForms:
    def __init__(
        self, aliases: Iterable[Sequence[str]], lesser_zipfs: tuple[float, float] = (1.5, 3.2)
    ) -> None:
        least, most = lesser_zipfs
        known = ([word for word in own if _is_known(word, least)] for own in aliases)
        self._pairs = sorted(
            pair for own in known for pair in permutations(own, 2) if _is_lesser(*pair, most)
        )

    def drawn(self, most: int, chance: random.Random) -> tuple[Query, list[tuple[str, str]]]:
        """A query for one form, and the name's mentions, as said and as heard."""
        usual, lesser = chance.choice(self._pairs)
        name, other = usual.title(), lesser.title()
        wrong, right = (round(most ** chance.random()) for _ in range(2))
        if chance.random() < _LESSER_ASKED_SHARE:
            mentions = [(name, name)] * max(wrong, right) + [(name, other)] * chance.randint(0, 1)
            return Query("lesser", other, usual), mentions
        is_plural = chance.random() < _PLURAL_SHARE
        said, heard = (plurals_of(one, DEFAULT_LANGUAGE)[0] if is_plural else one for one in (name, other))
        mentions = [(said, heard)] * wrong + [(name, name)] * right * (chance.random() < _RIGHT_SHARE)
        return Query("usual", name, usual), mentions


def _is_known(word: str, least_zipf: float) -> bool:
    is_a_word = word.isascii() and word.isalpha() and len(word) >= _SHORTEST
    return is_a_word and zipf(word, DEFAULT_LANGUAGE) >= least_zipf


def _is_lesser(usual: str, other: str, most_zipf: float) -> bool:
    """Whether the other is a less known way to write the same sounds, and no name that is derived from it."""
    return (
        zipf(other, DEFAULT_LANGUAGE) < min(zipf(usual, DEFAULT_LANGUAGE), most_zipf)
        and resemblance(usual, other) >= _LEAST_RESEMBLANCE
        and usual[-1] == other[-1]
        and len(set(map(consonant_skeleton, shipped_pronouncer().sounds([usual, other])))) == 1
        and not are_kin(other, usual, DEFAULT_LANGUAGE)
    )
