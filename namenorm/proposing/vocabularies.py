"""A lexicon's words in each script, and which of them read like a word in Latin letters."""

import heapq
import unicodedata
from collections import defaultdict
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from indexer.lexicon import Lexicon
from indexer.text.detection import guess_language
from indexer.text.words import romanise, words_of
from namenorm.channel.phonetics import consonants_of_letters
from namenorm.forms.inflection import without_clitics

LATIN = "LATIN"
FIRST_NON_LATIN = "\u0370"
_NEAREST = 5
_LEAST_SIMILARITY = 0.6
_LONGEST_CHAIN, _CHAIN_BEAM = 12, 80

Phrase = tuple[str, ...]


def script_of(word: str) -> str:
    return LATIN if word < FIRST_NON_LATIN else _script_of_letter(word[0])


def is_unspaced(word: str) -> bool:
    """Whether it is in a script of which each character is indexed as a word."""
    return len(words_of(word * 2)) == 2


@cache
def _script_of_letter(letter: str) -> str:
    return unicodedata.name(letter, LATIN).replace("-", " ").split()[0]


class _Romanised(NamedTuple):
    phrases: list[Phrase]
    letters: list[str]
    consonants: list[str]

    @classmethod
    def of(cls, phrases: list[Phrase]) -> "_Romanised":
        letters = [romanise("".join(phrase)) for phrase in phrases]
        return cls(phrases, letters, list(map(consonants_of_letters, letters)))

    def nearest(self, latin: str) -> list[Phrase]:
        """By letters and by consonants, since many scripts leave vowels out or put them in."""
        by_letters, by_consonants = (
            cdist([one], many, scorer=Indel.normalized_similarity)[0]
            for one, many in ((latin, self.letters), (consonants_of_letters(latin), self.consonants))
        )
        similarities = (by_letters + by_consonants) / 2
        best = np.argsort(-similarities, kind="stable")[:_NEAREST]
        return [self.phrases[row] for row in best if similarities[row] >= _LEAST_SIMILARITY]


class Vocabulary:
    """The words of one script."""

    def __init__(self, lexicon: Lexicon, numbers: list[int]) -> None:
        self.lexicon, self._numbers = lexicon, numbers
        self.words = [lexicon.words[number] for number in numbers]
        self.is_unspaced = is_unspaced(self.words[0])

    @cached_property
    def language(self) -> str:
        return guess_language(dict(zip(self.words, self.lexicon.counts[self._numbers].tolist(), strict=True)))

    def nearest(self, latin: str) -> list[Phrase]:
        """A word may be given without the particle with which it occurs."""
        return (_Romanised.of(self._chains(latin)) if self.is_unspaced else self._romanised).nearest(latin)

    @cached_property
    def _romanised(self) -> _Romanised:
        stems = (stem for word in self.words if not word.isascii() for stem in without_clitics(word))
        return _Romanised.of([(word,) for word in dict.fromkeys([*self.words, *stems])])

    def _chains(self, latin: str) -> list[Phrase]:
        """Runs of characters that have been seen side by side, and that read like an opening of the word."""
        graph, words, own = self.lexicon.graph, self.lexicon.words, set(self._numbers)

        def likeness(chain: tuple[int, ...]) -> float:
            letters = romanise("".join(words[number] for number in chain))
            return Indel.normalized_similarity(letters, latin[: len(letters) or 1])

        chains: list[tuple[int, ...]] = [(number,) for number in self._numbers]
        found: list[Phrase] = []
        for _ in range(min(len(latin), _LONGEST_CHAIN)):
            chains = heapq.nlargest(_CHAIN_BEAM, chains, key=likeness)
            found += [tuple(words[number] for number in chain) for chain in chains]
            chains = [
                (*chain, number)
                for chain in chains
                for number in graph.words_after(chain[-1]).tolist()
                if number in own
            ]
        return found


@lru_cache(maxsize=2)
def vocabularies_of(lexicon: Lexicon) -> dict[str, Vocabulary]:
    """By script."""
    numbers = defaultdict(list)
    for number, word in enumerate(lexicon.words):
        numbers[script_of(word)].append(number)
    return {script: Vocabulary(lexicon, own) for script, own in numbers.items()}
