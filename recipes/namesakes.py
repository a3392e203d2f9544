"""Two right names that are nearly the same. No training archive has enough such pairs.

A recogniser that knows both, or writes both again and again, has its reasons.
"""

import random
import re
from collections.abc import Iterable
from string import ascii_uppercase, digits

from rapidfuzz import fuzz, process

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from namenorm.channel.phonetics import consonant_skeleton
from namenorm.forms.rules import rules_of
from namenorm.models.pronouncer import shipped_pronouncer
from recipes.searches import Query

_KINDS = {"steady": 0.25, "well known": 0.3, "derived": 0.25, "acronyms": 0.15, "numbered": 0.05}
_KNOWN_ZIPF, _WELL_KNOWN_ZIPF, _SHORTEST = 1.8, 3.0, 3
_STEADY_FROM = 6
_NEAREST = 3
_LONGEST_HOMOPHONE = 6
"""Longer ones are written forms of one name, as Mohammed and Muhammad are."""
_CLASSICAL = re.compile(r"([a-z]{4,}?)i?(?:us|um|a|es|o)")
_CLASSICAL_ENDINGS = ("us", "a", "i", "ae", "ine", "ic")


class Namesakes:
    def __init__(self, names: Iterable[str]) -> None:
        words = sorted({name for name in names if name.isalpha() and len(name) >= _SHORTEST})
        self._known, self._well_known = (
            [name for name in words if zipf(name, DEFAULT_LANGUAGE) >= least]
            for least in (_KNOWN_ZIPF, _WELL_KNOWN_ZIPF)
        )
        self._declined = list(filter(None, map(_CLASSICAL.fullmatch, self._known)))

    def drawn(self, most: int, chance: random.Random) -> tuple[Query, list[tuple[str, str]]]:
        """A query for one of a pair, and the mentions of both, as said and as heard."""
        (kind,) = chance.choices(list(_KINDS), list(_KINDS.values()))
        pair, least = self._pair(kind, chance), _STEADY_FROM if kind == "steady" else 1
        counts = (round(least * max(most / least, 1) ** chance.random()) for _ in pair)
        texts = [text for text, count in zip(pair, counts, strict=True) for _ in range(count)]
        return Query(kind, pair[0], pair[0].lower()), [(text, text) for text in texts]

    def _pair(self, kind: str, chance: random.Random) -> tuple[str, str]:
        if kind in ("acronyms", "numbered"):
            return _one_letter_apart(kind == "numbered", chance)
        if kind == "derived":
            name = chance.choice(self._declined)
            ending = chance.choice([*rules_of(DEFAULT_LANGUAGE).derivations, *_CLASSICAL_ENDINGS])
            return name[0].title(), (name[1] + ending).title()
        return _look_alikes(self._known if kind == "steady" else self._well_known, chance)


def _look_alikes(names: list[str], chance: random.Random) -> tuple[str, str]:
    """Such as Fox and Foxx."""
    while True:
        name = chance.choice(names)
        _, *nearest = process.extract(name, names, scorer=fuzz.ratio, limit=_NEAREST + 1)
        other = chance.choice(nearest)[0]
        skeletons = set(map(consonant_skeleton, shipped_pronouncer().sounds([name, other])))
        if len(skeletons) > 1 or min(len(name), len(other)) <= _LONGEST_HOMOPHONE:
            return name.title(), other.title()


def _one_letter_apart(is_numbered: bool, chance: random.Random) -> tuple[str, str]:
    """Such as CMV and GMV, or 23A and 23B."""
    shared = "".join(chance.choices(digits if is_numbered else ascii_uppercase, k=chance.randint(2, 3)))
    place = len(shared) if is_numbered else chance.randint(0, len(shared))
    first, second = (shared[:place] + letter + shared[place:] for letter in chance.sample(ascii_uppercase, 2))
    return first, second
