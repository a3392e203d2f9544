"""Pairs of right names that are nearly the same: Daniel and Danielle, or a rare name and a famous one."""

import random
from collections.abc import Sequence
from string import capwords

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from namenorm.forms.inflection import are_kin
from namenorm.forms.rules import rules_of
from recipes.searches import Query
from recipes.strangers import kin_of, look_alikes

_WELL_KNOWN_ZIPF, _SHORTEST = 2.3, 4
_KINDS = {"derived": 0.35, "coined": 0.25, "rare": 0.35, "possessive": 0.05}
_FULL_NAME_SHARE, _ASKED_IS_SPOKEN_SHARE = 0.4, 0.6


class Relatives:
    def __init__(self, names: Sequence[str], surnames: Sequence[str]) -> None:
        self._surnames = surnames
        self._known = [
            name
            for name in names
            if name.isalpha() and len(name) >= _SHORTEST and zipf(name, DEFAULT_LANGUAGE) >= _WELL_KNOWN_ZIPF
        ]
        self._derived = [
            pair
            for name in self._known
            for other in kin_of(name)
            for pair in ((name, other), (other, name))
            if are_kin(*pair, DEFAULT_LANGUAGE)
        ]

    def drawn(self, most: int, chance: random.Random) -> tuple[Query, list[tuple[str, str]]]:
        """A query for one of a pair, and the mentions of both, as said and as heard."""
        (kind,) = chance.choices(list(_KINDS), list(_KINDS.values()))
        spoken, asked = self._pair(kind, chance)
        if kind == "derived" and chance.random() < _FULL_NAME_SHARE:
            surname = chance.choice(self._surnames)
            spoken, asked = f"{spoken} {surname}", f"{asked} {surname}"
        few, many = sorted(round(most ** chance.random()) for _ in range(2))
        texts = [capwords(spoken)] * many + [asked.title()] * few * (chance.random() < _ASKED_IS_SPOKEN_SHARE)
        return Query(kind, asked.title(), asked), [(text, text) for text in texts]

    def _pair(self, kind: str, chance: random.Random) -> tuple[str, str]:
        if kind == "derived":
            return chance.choice(self._derived)
        name = chance.choice(self._known)
        if kind == "possessive":
            return f"{name}'s", f"{name}s"
        coined = name.rstrip("aeiouy") + chance.choice(rules_of(DEFAULT_LANGUAGE).derivations)
        others = look_alikes(name, self._surnames, 1, chance) if kind == "rare" else []
        return name, next(iter(others), coined if coined != name else f"{name}n")
