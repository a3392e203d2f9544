"""The archives on which the linker is fitted. Each is gathered with channels that have not seen its names."""

import random
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from indexer.progress import Progress
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import WORD, fold
from namenorm.files.lists import read_pairs
from namenorm.models.model import Model
from namenorm.models.pronouncer import shipped_pronouncer
from recipes import spelling
from recipes.archives import Archive
from recipes.casts import Cast
from recipes.crowds import Crowd
from recipes.forks import in_forks
from recipes.habits import Habits
from recipes.namesakes import Namesakes
from recipes.parallel_speech import CASELESS, Utterance, held_out_names, names_in, read_corpora
from recipes.planting import Planter, Sighting
from recipes.relatives import Relatives
from recipes.sowing import Sower, Sowing, Stock
from recipes.speech_parts import SpeechParts
from recipes.trials import excerpt, whole_archives
from recipes.unlearned import Unlearned
from recipes.written_forms import WrittenForms

_WHOLE = 1_000_000
_LONG = {
    "digests": ["own"],
    "engineers": ["own"],
    "talks": ["draft"],
    "earnings": ["amazon", "google", "rev-espnet", "rev-kaldi"],
    "lectures": ["whisper-large-v3"],
}
_LONG_SIZES = [(_WHOLE, 1), (80_000, 2), (25_000, 6), (4_000, 24), (300, 80)]
"""Words in an archive, and such archives, which a corpus's recognisers share. Each has a whole one."""
_READERS = ("whisper-large-v2", "whisper-large-v3", "whisper-small", "whisper-base", "canary-1b-v2")
_READ_SIZES = [(12_000, 10), (300, 60)]
_FOREIGN_WORDS, _UNCASED_WORDS = 10_000, 100_000
_GOOD_RECOGNISERS = ("whisper-large-v2", "whisper-large-v3", "whisper-small", "canary-1b-v2", "draft")
_BACKGROUND = "engineers"
"""Names are planted in it, since it has few of its own, and the channels have never seen it."""
_PLANTED = ("crowd", "cast", "well-heard cast")
_CROWDS = [(120, 15_000, 24), (60, 120_000, 2), (20, 3_000, 40), (3, 300, 160), (1, 0, 500)]
"""Families of names; words of other speech; such archives."""
_ANY_SIZE = [(0, 1, 3, 300), (0, 1, 40, 300), (3_000, 10, 40, 30), (40_000, 60, 300, 4)]
"""Words of other speech; names; the most mentions of a spelling; such archives."""
_MANY = [*_ANY_SIZE, (0, 8, 6, 150), (0, 8, 40, 150)]
"""For the stocks of which a search finds few."""
_SOWN = {
    "relatives": _ANY_SIZE,
    "unlearned": _ANY_SIZE,
    "habits": _ANY_SIZE,
    "forms": _MANY,
    "namesakes": _MANY,
}
_ALIASES = ("wikidata-name", "ancestry-given")
_LESSER_ZIPFS = (1.5, 2.8)
"""Of a name's other written form. A better known one is as often another name, as Austen is to Austin."""
_COMMON_ZIPF = 3.5


class Design(NamedTuple):
    setting: str
    """A corpus, `foreign`, or what is planted or sown."""
    words: int
    number: int
    recogniser: str = "own"
    language: str = DEFAULT_LANGUAGE
    is_cased: bool = True
    names: int = 0
    most: int = 0


class UnlistedArchives:
    """The words of names are dealt into halves. Planted and read names are of one half in each archive."""

    def __init__(self, data: Path, progress: Progress, seed: int) -> None:
        self._corpora, self._seed = read_corpora(data), seed
        english = self._corpora[DEFAULT_LANGUAGE]
        names = {corpus: names_in(own, DEFAULT_LANGUAGE) for corpus, own in english.items()}
        halves = halves_of(every := set().union(*names.values()))
        of_long = _words_of({name for corpus in _LONG for name in names.get(corpus, ())})
        parts = SpeechParts.of(english, data, shipped_pronouncer())
        *self._of_halves, self._of_long = in_forks(parts.trained, [*halves, of_long], "Training", progress)
        self._long = english | {folder.name: own for folder, own in whole_archives(data).items()}
        asked, speech = every - held_out_names(data), [one for own in english.values() for one in own]
        sightings, well_heard = (_sightings(some, asked) for some in (speech, map(_by_good_ones, speech)))
        surnames = sorted({members[0] for members in spelling.training_classes(data, "ancestry-surname")})
        stocks: dict[str, Stock] = {
            "forms": WrittenForms(_aliases(data), _LESSER_ZIPFS),
            "relatives": Relatives(sorted(asked), surnames),
            "habits": Habits(asked),
            "namesakes": Namesakes([*asked, *surnames]),
        }
        contexts = [own[0] for own in sightings.values()]
        background = [(one, "own") for one in self._long[_BACKGROUND]]
        self._crowds, self._sowers = list[dict[str, Crowd]](), []
        for half in halves:
            own, good = (
                {name: seen for name, seen in some.items() if half.issuperset(name.split())}
                for some in (sightings, well_heard)
            )
            crowds = Crowd(own, surnames), Cast(own, surnames), Cast(good, surnames)
            self._crowds.append(dict(zip(_PLANTED, crowds, strict=True)))
            self._sowers.append(Sower(stocks | {"unlearned": Unlearned(own, surnames)}, contexts, background))

    def designs(self) -> list[Design]:
        """The largest first."""
        designs = [
            Design(corpus, words, number, voices[number % len(voices)])
            for corpus, voices in _LONG.items()
            for words, archives in _LONG_SIZES
            for number in range(len(voices) if words == _WHOLE else archives)
            if corpus != "lectures" or words == _WHOLE
        ]
        designs += [Design(one, _UNCASED_WORDS, 0, own[0], is_cased=False) for one, own in _LONG.items()]
        designs += [
            Design("sentences", words, number, _READERS[number % len(_READERS)])
            for words, archives in _READ_SIZES
            for number in range(archives)
        ]
        designs += [
            Design("foreign", _FOREIGN_WORDS, 0, max(own["sentences"][0].heard, key=_is_large), language)
            for language, own in sorted(self._corpora.items())
            if language not in (DEFAULT_LANGUAGE, *CASELESS)
        ]
        designs += [
            Design(setting, words, number, names=families)
            for setting in _PLANTED
            for families, words, archives in _CROWDS
            for number in range(archives)
        ]
        designs += [
            Design(setting, words, number, names=names, most=most)
            for setting, sizes in _SOWN.items()
            for words, names, most, archives in sizes
            for number in range(archives)
        ]
        return sorted(designs, key=lambda design: -design.words)

    def model_for(self, design: Design) -> Model:
        return self._of_long if design.setting in _LONG else self._of_halves[design.number % 2]

    def built(self, design: Design) -> Archive:
        chance, half = random.Random(repr((design, self._seed))), design.number % 2
        if design.most:
            number = 1000 * self._seed + design.number
            sowing = Sowing(design.setting, design.words, design.names, design.most, number)
            return self._sowers[half].built(sowing).archive
        drawn, _ = excerpt(self._speech_for(design), design.recogniser, design.words, chance)
        crowd = self._crowds[half].get(design.setting)
        planted = (
            crowd.speech(crowd.names(design.names, chance), design.names // 3 + 1, chance) if crowd else ()
        )
        return Archive(
            [(one if design.is_cased else one.uncased, design.recogniser) for one in drawn],
            [],
            [(one, "planted") for one in planted],
            design.language,
        )

    def _speech_for(self, design: Design) -> list[Utterance]:
        if design.setting == "foreign":
            return self._corpora[design.language]["sentences"]
        if design.setting == "sentences":
            return list(filter(partial(_has_names_of, design.number % 2), self._long["sentences"]))
        return self._long[_BACKGROUND if design.names else design.setting]


def _aliases(data: Path) -> list[list[str]]:
    """Classes of written forms. Those of one Arabic name differ most, as Gaddafi and Qaddafi do."""
    romanised = defaultdict(set)
    for arabic, english in read_pairs(data / "pairs" / "wd-ar-en" / "train.tsv"):
        romanised[arabic].add(fold(english))
    classes = (own for source in _ALIASES for own in spelling.training_classes(data, source))
    return [*map(list, classes), *map(sorted, romanised.values())]


def _words_of(names: Collection[str]) -> set[str]:
    return {word for name in names for word in name.split()}


def halves_of(names: Collection[str]) -> list[set[str]]:
    """Of their words."""
    return [{word for word in _words_of(names) if half_of(word) == half} for half in (0, 1)]


def half_of(word: str) -> int:
    return zlib.crc32(word.encode()) % 2


def _has_names_of(half: int, utterance: Utterance) -> bool:
    words = [utterance.said.folded[number] for run in utterance.entities for number in run]
    return all(half_of(word) == half for word in words if zipf(word, DEFAULT_LANGUAGE) < _COMMON_ZIPF)


def _is_large(recogniser: str) -> bool:
    return recogniser.startswith("whisper-large")


def _by_good_ones(utterance: Utterance) -> Utterance:
    return replace(
        utterance, heard={by: one for by, one in utterance.heard.items() if by in _GOOD_RECOGNISERS}
    )


def _sightings(speech: Iterable[Utterance], names: set[str]) -> dict[str, list[Sighting]]:
    sightings = Planter(speech, names, DEFAULT_LANGUAGE).sightings
    return {name: list(map(_alone, own)) for name, own in sorted(sightings.items())}


def _alone(sighting: Sighting) -> Sighting:
    """Without the other names in its context, which would be taken for right however they were written."""
    before, written, after = sighting
    start = max((word.end() for word in WORD.finditer(before) if _may_be_a_name(word[0])), default=0)
    stop = min((word.start() for word in WORD.finditer(after) if _may_be_a_name(word[0])), default=None)
    return Sighting(before[start:].lstrip(), written, after[:stop].rstrip())


def _may_be_a_name(word: str) -> bool:
    level = zipf(fold(word), DEFAULT_LANGUAGE)
    return level < _COMMON_ZIPF or (word != word.lower() and level < 6)
