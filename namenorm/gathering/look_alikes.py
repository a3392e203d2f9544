"""Spellings that a search may show for a person to judge, and that a class must keep apart.

A class speaks for every place of a spelling, and nobody looks at those.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, compress

import numpy as np
from rapidfuzz.distance import Levenshtein

from indexer.text.language import zipf
from indexer.text.words import romanise
from namenorm.channel.phonetics import VOWELS, compare, loosely
from namenorm.classes.vetoes import FREQUENT_COUNT, are_apart
from namenorm.forms.inflection import are_kin
from namenorm.forms.numbers import has_the_numbers_of
from namenorm.gathering.batch import Batch
from namenorm.gathering.likelihood import Likelihoods
from namenorm.models.pronouncer import Pronouncer

_ATTESTED_ZIPF = 2.0
"""A transcript's words count as attested sooner than a list's, since many are no names at all."""
_LISTED_ZIPF, _WELL_KNOWN_ZIPF, _FAMILIAR_ZIPF = 2.5, 3.0, 3.5
_SELDOM = 0.2
_LONGEST_ACRONYM, _LONGEST_SHORT_NAME = 5, 6
_LEAST_TO_OUTRANK = 0.7
"""For a name to stand for a commoner spelling, which may well be a name that no list knows."""
_PAUSE = re.compile(r"\w{3}[.,;:?!] ")
_LEAST_ALIKE, _LEAST_ALIKE_TO_A_FREQUENT_NAME, _NEARLY_THE_SAME = 0.5, 0.6, 0.8


class LookAlikes:
    def __init__(
        self, batch: Batch, likelihoods: Likelihoods, pronouncer: Pronouncer, written: Callable[[str], str]
    ) -> None:
        self._lexicon, self._language, self._names = batch.lexicon, batch.language, likelihoods.names
        self._pronouncer, self._written = pronouncer, cache(written)
        self._zipf, self._count = cache(self._least_zipf), cache(self._count_of)
        self._keys: dict[str, tuple[str, str]] = {}

    def is_an_ordinary_word(self, phrase: str) -> bool:
        """One that the language knows well, and that is mostly in lower case."""
        return " " not in phrase and self._zipf(phrase) >= _WELL_KNOWN_ZIPF and phrase not in self._names

    def alike_at_all(self, pairs: Sequence[tuple[str, str]]) -> Iterator[tuple[str, str]]:
        """A quick first test of many pairs. `may_be_one` would refuse all that it drops."""
        parts = [_differing(*pair) if " " in pair[0] and " " in pair[1] else pair for pair in pairs]
        self._learn_keys(chain(*parts))
        ours, theirs = ([self._keys[pair[side]] for pair in parts] for side in (0, 1))
        by_letters, by_sound = (
            compare(
                Levenshtein.normalized_similarity, [one[key] for one in ours], [one[key] for one in theirs]
            )
            for key in (0, 1)
        )
        return compress(pairs, (np.maximum(by_letters, by_sound) >= _LEAST_ALIKE).tolist())

    def may_be_one(self, name: str, spelling: str) -> bool:
        ours, theirs = _differing(name, spelling)
        if ours.replace(" ", "") == theirs.replace(" ", ""):
            return self._may_be_a_name(name, spelling)
        return (
            self._are_alike_enough(ours, theirs, name, spelling)
            and self.may_be_listed(name, spelling)
            and not self._is_an_acronym(theirs)
            and has_the_numbers_of(name.split(), spelling.split(), self._language)
        )

    def may_be_listed(self, name: str, spelling: str) -> bool:
        """A name that the user vouches for need not look much like its spelling."""
        ours, theirs = _differing(name, spelling)
        shared = set(name.split()).intersection(spelling.split())
        is_told_by_the_rest = any(
            self._zipf(word) < _ATTESTED_ZIPF for word in shared
        )  # Aaron McGathy is Erin
        return (
            self._may_be_a_name(name, spelling)
            and (is_told_by_the_rest or not self._are_two_names(ours, theirs, stand_alone=not shared))
            and not are_kin(theirs, ours, self._language)
        )

    def _may_be_a_name(self, name: str, spelling: str) -> bool:
        """It is no possessive and no ordinary word, and does not run over a pause."""
        if name.endswith(" s") or spelling.endswith(" s") or self._is_ordinary(name, spelling):
            return False
        return spelling.count(" ") <= name.count(" ") or not _PAUSE.search(self._written(spelling))

    def _is_ordinary(self, name: str, spelling: str) -> bool:
        """Several ordinary words may be a name, if they are rare here."""
        if " " not in spelling:
            return self.is_an_ordinary_word(spelling)
        is_commoner = self._count(spelling) > self._count(name) > 0
        return self._zipf(spelling) >= _WELL_KNOWN_ZIPF and is_commoner and self._written(spelling).islower()

    def _are_alike_enough(self, ours: str, theirs: str, name: str, spelling: str) -> bool:
        """A name that is in every recording is near any word by chance. A famous one is seldom misspelt."""
        by_letters, by_sound = self._likeness(ours, theirs)
        if self._count(spelling) > self._count(name) > 0 and max(by_letters, by_sound) < _LEAST_TO_OUTRANK:
            return False
        if self._count(name) < FREQUENT_COUNT:
            return max(by_letters, by_sound) >= _LEAST_ALIKE
        if self._zipf(name) < _WELL_KNOWN_ZIPF:
            return max(by_letters, by_sound) >= _LEAST_ALIKE_TO_A_FREQUENT_NAME
        return by_letters > _NEARLY_THE_SAME or by_sound == 1

    def _are_two_names(self, first: str, second: str, *, stand_alone: bool) -> bool:
        """Both are attested, and they sound different. In short names, one telling sound is enough."""
        if not all(
            self._zipf(one) >= _ATTESTED_ZIPF or self._count(one) >= FREQUENT_COUNT for one in (first, second)
        ):
            return False
        if " " in first + second:
            return max(self._likeness(first, second)) < _LEAST_ALIKE_TO_A_FREQUENT_NAME
        telling = {
            (next(filter(VOWELS.__contains__, sound), ""), sound[:1], sound[-1:])
            for sound in self._sounds(first, second)
        }
        is_short = min(len(first), len(second)) <= _LONGEST_SHORT_NAME
        return are_apart(first, second, self._language) or (
            is_short and (len(telling) > 1 or (stand_alone and self._is_chosen_on_purpose(first, second)))
        )

    def _is_chosen_on_purpose(self, name: str, homophone: str) -> bool:
        """A recogniser that writes Fox all the time, and knows Foxx too, has its reasons for Foxx."""
        level, usual = self._zipf(homophone), self._count(name)
        is_seldom = _SELDOM * usual > self._count(homophone)
        return usual >= FREQUENT_COUNT and level >= (_LISTED_ZIPF if is_seldom else _FAMILIAR_ZIPF)

    def _is_an_acronym(self, phrase: str) -> bool:
        return len(phrase) <= _LONGEST_ACRONYM and self._written(phrase).removesuffix("s").isupper()

    def _likeness(self, first: str, second: str) -> list[float]:
        """By letters, and by sound."""
        self._learn_keys([first, second])
        return list(map(Levenshtein.normalized_similarity, self._keys[first], self._keys[second]))

    def _learn_keys(self, phrases: Iterable[str]) -> None:
        """The pronouncer is far quicker on many at once."""
        if new := list({phrase for phrase in phrases if phrase not in self._keys}):
            for phrase, sound in zip(new, self._sounds(*new), strict=True):
                self._keys[phrase] = romanise(phrase).replace(" ", ""), loosely(sound)

    def _sounds(self, *phrases: str) -> list[str]:
        return self._pronouncer.sounds(list(map(romanise, phrases)))

    def _least_zipf(self, phrase: str) -> float:
        return min(zipf(word, self._language) for word in phrase.split())

    def _count_of(self, phrase: str) -> int:
        return self._lexicon.count(phrase.split())


def _differing(name: str, spelling: str) -> tuple[str, str]:
    """Two phrases without the words that they share at either end."""
    first, second = name.split(), spelling.split()
    while min(len(first), len(second)) > 1 and (first[0] == second[0] or first[-1] == second[-1]):
        kept = slice(1, None) if first[0] == second[0] else slice(-1)
        first, second = first[kept], second[kept]
    return " ".join(first), " ".join(second)
