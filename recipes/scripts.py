"""Fit the score of a name in another script, on searches among Russian, Arabic and English words.

Half of the searches have no transliterator, so that the score can judge the scripts that have none.
"""

import random
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz, process

from indexer.lexicon.tally import lexicon_of
from indexer.progress import Progress, silently
from indexer.text.language import DEFAULT_LANGUAGE, frequencies, zipf
from indexer.text.passages import Passage
from indexer.text.words import phrase_of, romanise
from namenorm.channel.rules import Channel
from namenorm.models.network import Network
from namenorm.models.scoring import Examples
from namenorm.proposing.scripts import readings_of
from namenorm.training.examples import train_on_pairs
from namenorm.training.networks import Schedule, fit_network
from recipes import transliterators
from recipes.forks import in_forks

_DIRECTIONS = ("en-ru", "ru-en", "en-ar", "ar-en")
_PAIRS_TO_TRAIN_ON = 25_000
"""The searches need transliterators that have not seen their names."""
_SIZES = [(300_000, 1, 500), (20_000, 4, 100), (1_000, 30, 10), (30, 150, 2)]
"""Words in a collection; such collections for each direction; spoken names to ask of each."""
_NAME_SHARE, _FULL_NAME_SHARE, _WELL_KNOWN_SHARE = 0.02, 0.25, 0.5
_LOOK_ALIKE_SHARE, _NEAREST_SKIPPED = 0.3, 3
"""The very nearest names are often the same name, listed with other spellings."""
_WELL_KNOWN_ZIPF = 3.0
_SCHEDULE = Schedule(members=3, units=(24, 12), epochs=40, learning_rate=0.004, weight_decay=0.1, noise=0.2)


class _Name(NamedTuple):
    asked: str
    spellings: list[str]
    """In the other script, the one that is written first."""


def fit_script_score(channel: Channel, data: Path, progress: Progress) -> Network:
    found = in_forks(
        lambda one: _examples(one, channel, data), _DIRECTIONS, "Searching across scripts", progress
    )
    return fit_network(Examples.joined(found), _SCHEDULE)


def _examples(direction: str, channel: Channel, data: Path) -> Examples:
    chance, pairs = random.Random(direction), transliterators.training_pairs(direction, data)
    chance.shuffle(pairs)
    model = train_on_pairs(pairs[:_PAIRS_TO_TRAIN_ON], transliterators.PRESET, silently)
    seen = {phrase_of(source) for source, _ in pairs[:_PAIRS_TO_TRAIN_ON]}
    names = _Names([pair for pair in pairs if phrase_of(pair[0]) not in seen], direction, chance)
    rows, truth = [], []
    for words, collections, queries in _SIZES:
        for _ in range(collections):
            spoken = names.some(queries)
            absent = names.some(queries) + [
                names.like(one) for one in spoken if chance.random() < _LOOK_ALIKE_SHARE
            ]
            written = [name.spellings[0] for name in spoken + names.some(int(_NAME_SHARE * words))]
            everyday = _everyday(direction[-2:], words, chance)
            absent += [names.like_a_word(word) for word in everyday[: queries // 2]]
            lexicon = lexicon_of([Passage("", "", "", 0, " ".join(written + everyday))])
            for name in spoken + absent:
                chosen = {direction: chance.choice([model, None])}
                for reading in readings_of(name.asked.split(), lexicon, channel, chosen.get):
                    if lexicon.count(reading.words):
                        rows.append(reading.features)
                        truth.append(" ".join(reading.words) in name.spellings)
    return Examples(np.array(rows), np.array(truth, float), np.ones(len(rows)))


class _Names:
    def __init__(self, pairs: list[tuple[str, str]], direction: str, chance: random.Random) -> None:
        self._chance, self._spellings = chance, defaultdict(list)
        well_known = []
        for source, target in ((phrase_of(source), phrase_of(target)) for source, target in pairs):
            if source and target and " " not in source + target:
                self._spellings[source].append(target)
                latin = source if direction.startswith(DEFAULT_LANGUAGE) else target
                well_known += [source] * (zipf(latin, DEFAULT_LANGUAGE) >= _WELL_KNOWN_ZIPF)
        self._all, self._well_known = list(self._spellings), well_known
        self._romanised = list(map(romanise, self._all))

    def some(self, count: int) -> list[_Name]:
        return list(islice(self._drawn(), count))

    def like(self, name: _Name) -> _Name:
        """Another name that resembles it, as a relative's would if it has two words."""
        *first, last = name.asked.split()
        if first:
            other = self._word()
            return _Name(
                f"{other.asked} {last}", [f"{one} {name.spellings[0].split()[1]}" for one in other.spellings]
            )
        nearest = process.extract(last, self._all, scorer=fuzz.ratio, limit=10 * _NEAREST_SKIPPED)
        asked = self._chance.choice(nearest[_NEAREST_SKIPPED:])[0]
        return _Name(asked, self._spellings[asked])

    def like_a_word(self, word: str) -> _Name:
        """A name that resembles an everyday word of the other script."""
        nearest = process.extract(romanise(word), self._romanised, scorer=fuzz.ratio, limit=5)
        asked = self._all[self._chance.choice(nearest)[2]]
        return _Name(asked, [one for one in self._spellings[asked] if one != phrase_of(word)])

    def _drawn(self) -> Iterator[_Name]:
        while True:
            first, last = self._word(), self._word()
            if self._chance.random() < _FULL_NAME_SHARE:
                spellings = [f"{one} {other}" for one in first.spellings for other in last.spellings]
                yield _Name(f"{first.asked} {last.asked}", spellings)
            else:
                yield last

    def _word(self) -> _Name:
        asked = self._chance.choice(
            self._well_known if self._chance.random() < _WELL_KNOWN_SHARE else self._all
        )
        return _Name(asked, self._chance.sample(self._spellings[asked], len(self._spellings[asked])))


def _everyday(language: str, count: int, chance: random.Random) -> list[str]:
    words, shares = _cumulative(language)
    return chance.choices(words, cum_weights=shares, k=count)


@cache
def _cumulative(language: str) -> tuple[list[str], list[float]]:
    shares = frequencies(language)
    return list(shares), list(accumulate(shares.values()))
