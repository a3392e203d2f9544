"""Names that nobody spoke, but that are like something which was said. Right text gives them for free."""

import random
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache

from rapidfuzz import fuzz, process

from indexer.text.language import DEFAULT_LANGUAGE, frequencies, zipf
from namenorm.forms.inflection import plurals_of
from recipes.archives import Archive
from recipes.searches import Query, some_of

_SHARES = {
    "absent": 0.15,
    "look-alike": 0.3,
    "surname": 0.15,
    "word": 0.15,
    "kin": 0.15,
    "namesake": 0.08,
    "homophone": 0.15,
}
"""How many of each kind are listed, for each name that was spoken."""
_MORE_IN_AN_EXCERPT, _LONGEST_EXCERPT = 4, 1000
"""A list is seldom made for a few lines, so most of its names are not in them."""
_LEAST_RATIO, _NEAREST = 60, 8
_KNOWN_ZIPF = 2.5
_UNCOMMON_ZIPFS = (1.8, 3.5)
_SHORTEST, _LONGEST_ENDING = 4, 2


class Strangers:
    def __init__(
        self, names: Collection[str], surnames: Iterable[str], homophones: Iterable[tuple[str, str]]
    ) -> None:
        self.names, self.surnames = sorted(names), sorted(surnames)
        self._words = sorted(filter(_is_uncommon, frequencies(DEFAULT_LANGUAGE)))
        self._homophones = defaultdict(list)
        for word, other in homophones:
            self._homophones[word].append(other)

    def queries(self, spoken: list[str], archive: Archive, chance: random.Random) -> Iterator[Query]:
        for kind, name, meant in self._drawn(spoken, archive, chance):
            if not archive.was_said(name):
                yield Query(kind, name.title(), meant)

    def _drawn(
        self, spoken: list[str], archive: Archive, chance: random.Random
    ) -> Iterator[tuple[str, str, str]]:
        """The names that are spoken most get the most look-alikes."""
        lexicon, words = archive.heard.lexicon, [name for name in spoken if name.isalpha()]
        scale = len(spoken) * (_MORE_IN_AN_EXCERPT if lexicon.size < _LONGEST_EXCERPT else 1)
        counts = {kind: int(share * scale + chance.random()) for kind, share in _SHARES.items()}
        weights = [archive.times_said(word) ** 0.5 for word in words]

        def some_words(kind: str) -> list[str]:
            return chance.choices(words, weights, k=counts[kind]) if words else []

        for kind, pool, models in (
            ("look-alike", self.names, some_words("look-alike")),
            ("surname", self.surnames, some_words("surname")),
            ("word", self._words, some_of(list(filter(_is_uncommon, lexicon.words)), counts["word"], chance)),
        ):
            yield from (
                (kind, other, other) for model in models for other in look_alikes(model, pool, 1, chance)
            )
        yield from (("absent", name, name) for name in chance.sample(self.names, counts["absent"]))
        for word in some_words("namesake"):
            full = " ".join(chance.sample([word, chance.choice(words)], 2))
            yield "namesake", full, full
        for name in some_of(spoken, counts["kin"], chance):
            other = chance.choice([*plurals_of(name, DEFAULT_LANGUAGE)[:1], *kin_of(name)])
            yield "kin", other, other
        for name in some_of(
            [word for word in words if word in self._homophones], counts["homophone"], chance
        ):
            yield "homophone", chance.choice(self._homophones[name]), name


def look_alikes(name: str, pool: Sequence[str], most: int, chance: random.Random) -> list[str]:
    near = process.extract(name, pool, scorer=fuzz.ratio, score_cutoff=_LEAST_RATIO, limit=_NEAREST)
    return some_of([other for other, _, _ in near if other != name], most, chance)


def kin_of(name: str) -> list[str]:
    """The name with a word exchanged for a known one that has the same stem, as Greek has with Greece."""
    words, known, kin = name.split(), _known_words(), []
    for number, word in enumerate(words):
        if len(word) >= _SHORTEST:
            stem = word[: max(len(word) - _LONGEST_ENDING, _SHORTEST)]
            related = known[bisect_left(known, stem) : bisect_left(known, f"{stem}~")]
            kin += [
                " ".join([*words[:number], other, *words[number + 1 :]])
                for other in related
                if other != word and len(other) <= len(word) + _LONGEST_ENDING
            ]
    return kin


@cache
def _known_words() -> list[str]:
    words = frequencies(DEFAULT_LANGUAGE)
    return sorted(word for word in words if word.isalpha() and zipf(word, DEFAULT_LANGUAGE) >= _KNOWN_ZIPF)


def _is_uncommon(word: str) -> bool:
    low, high = _UNCOMMON_ZIPFS
    return (
        len(word) > _SHORTEST
        and word.isascii()
        and word.isalpha()
        and low <= zipf(word, DEFAULT_LANGUAGE) < high
    )
