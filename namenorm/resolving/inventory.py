"""The names that may be spoken in an archive: those on the user's list, and its own steady spellings."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cache, cached_property, lru_cache
from itertools import pairwise

from rapidfuzz import fuzz, process

from indexer.lexicon import Lexicon
from indexer.text.language import zipf
from indexer.text.words import phrase_of, romanise
from namenorm.resolving.detection import likely_names

_STEADY_FROM = 2
_NEAREST, _LEAST_RATIO = 6, 50
"""Two of the nearest may be the spelling itself and the name that is sought, which are no rivals."""
_KNOWN_ZIPF = 1.5
"""A rarer steady spelling may be a habitual error, which a full list would lack too."""
_UNSEEN_NAMES = 10
"""A few lines say little of how complete a list is, and a few names of how apt."""


class Pool:
    """Folded names, among which those that look like a spelling are found quickly."""

    def __init__(self, phrases: Iterable[str]) -> None:
        self.phrases = sorted(phrases)
        self._letters = list(map(_letters, self.phrases))
        self.nearest = cache(self._nearest)

    def _nearest(self, spelling: str) -> list[str]:
        found = process.extract(
            _letters(spelling),
            self._letters,
            scorer=fuzz.ratio,
            score_cutoff=_LEAST_RATIO,
            limit=_NEAREST,
        )
        return [self.phrases[row] for _, _, row in found]


class Inventory:
    def __init__(self, listed: Iterable[str], lexicon: Lexicon, language: str) -> None:
        self.lexicon, self.language = lexicon, language
        self.names = frozenset(map(phrase_of, listed))
        self.words = frozenset(word for name in self.names for word in name.split())
        self.word_pairs = frozenset(pair for name in self.names for pair in pairwise(name.split()))
        self.listed, self.steady = Pool(self.names), _steady_spellings(lexicon, language)

    def against(self, rivals: Sequence[str]) -> "Inventory":
        """With the phrases that the user has kept apart from a name, as rivals for like spellings."""
        if not rivals:
            return self
        amended = copy(self)
        amended.listed = Pool(self.names.union(rivals))
        return amended

    @cached_property
    def coverage(self) -> float:
        """The listed share of the archive's known names. Beside a full list, any other is suspect."""
        known = [word for word in self.steady.phrases if zipf(word, self.language) >= _KNOWN_ZIPF]
        return len(self.words.intersection(known)) / (len(known) + _UNSEEN_NAMES)

    @cached_property
    def presence(self) -> float:
        """The share of the listed names that occur. If it is high, the rest were misheard."""
        present = sum(self.lexicon.count(name.split()) > 0 for name in self.names)
        return present / (len(self.names) + _UNSEEN_NAMES)


@lru_cache(maxsize=2)
def inventory_of(listed: tuple[str, ...], lexicon: Lexicon, language: str) -> Inventory:
    return Inventory(listed, lexicon, language)


def agree(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether both names can be right at one place, as a full name and its surname can."""
    return set(first) <= set(second) or set(second) <= set(first) or "".join(first) == "".join(second)


@lru_cache(maxsize=2)
def _steady_spellings(lexicon: Lexicon, language: str) -> Pool:
    return Pool(word for word, count in likely_names(lexicon, language).items() if count >= _STEADY_FROM)


def _letters(phrase: str) -> str:
    return romanise(phrase).replace(" ", "")
