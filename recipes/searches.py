"""The searches on which the scores are fitted: which names are asked of a collection, and what is right."""

import random
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz import fuzz, process

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from namenorm.channel.phonetics import loosely, without_doubles
from namenorm.forms.inflection import paradigm_of
from namenorm.models.pronouncer import Pronouncer
from namenorm.proposing.models import Models
from namenorm.training.search_score import LabelledSearch
from recipes.archives import Archive, Archives, Heard, Plan
from recipes.parallel_speech import Corpora, names_in

FOLDS = 4
_ABSENT, _LOOK_ALIKES, _NAMESAKES, _RESPELLED = 0.6, 0.12, 0.3, 0.2
"""How many names of each of these kinds are asked, at most, for each one that was spoken."""
RECOGNISED_SHARE = 1 / 3
"""Names that were never misheard teach little, so only some are asked, and those weigh more."""
_RECURRING_FROM = 8
_WELL_KNOWN_ZIPF = 2.8


class Query(NamedTuple):
    kind: str
    phrase: str
    meant: str
    """The name whose mentions are right, which `phrase` may spell in another way."""


def fold_of(phrase: str) -> int:
    return zlib.crc32(phrase.rpartition(" ")[2].encode()) % FOLDS


class Searches:
    def __init__(
        self,
        corpora: Corpora,
        language: str,
        held_out: set[str],
        homophones: Iterable[tuple[str, str]],
        pronouncer: Pronouncer,
    ) -> None:
        self._language, self._held_out, self._pronouncer = language, held_out, pronouncer
        self._homophones = defaultdict(list)
        for word, other in homophones if language == DEFAULT_LANGUAGE else ():
            self._homophones[word].append(other)
        every_name = sorted({name for corpus in corpora.values() for name in names_in(corpus, language)})
        self.names = [name for name in every_name if name not in held_out]
        self._is_name = set(self.names)
        self._full_names = [name.split() for name in self.names if name.count(" ") == 1]
        self._well_known = [name for name in self.names if zipf(name, language) >= _WELL_KNOWN_ZIPF]
        self.archives = Archives(corpora, self._is_name, language)
        self._sound_alikes = defaultdict(list)
        for name, sound in zip(every_name, self._sounds(every_name), strict=True):
            self._sound_alikes[sound].append(name)

    def of(self, plan: Plan, models: Sequence[Models]) -> Iterator[tuple[Query, LabelledSearch]]:
        """`models` has, for each fold, those that have not seen its names."""
        archive, queries = self.asked(plan)
        for query in queries:
            found = [one for name in self._same_to_the_ear(query.meant) for one in archive.where(name)]
            unseen = models[fold_of(query.meant)]
            yield query, LabelledSearch(query.phrase.split(), archive.heard, found, unseen)

    def asked(self, plan: Plan) -> tuple[Archive, list[Query]]:
        chance = random.Random(repr(plan))
        archive = self.archives.built(plan, chance)
        spoken = some_of(self._names_spoken(archive.own), plan.queries, chance)
        recurring = some_of(self._names_spoken(archive.planted), plan.queries * 0.6, chance)
        return archive, [
            query
            for query in self._queries(spoken, recurring, archive, chance)
            if query.kind != "recognised" or chance.random() <= RECOGNISED_SHARE
            if query.phrase not in self._held_out
        ]

    def _names_spoken(self, drawn: Heard) -> list[str]:
        spoken: set[str] = set()
        for utterance, _ in drawn:
            words = utterance.said.folded
            spoken.update(words, (" ".join(words[run.start : run.stop]) for run in utterance.entities))
        return sorted(spoken & self._is_name)

    def _queries(
        self, own: list[str], recurring: list[str], archive: Archive, chance: random.Random
    ) -> Iterator[Query]:
        spoken = list(dict.fromkeys(own + recurring))
        for name in spoken:
            errors = archive.times_misheard(name)
            yield Query(
                "recognised" if not errors else "recurring" if errors >= _RECURRING_FROM else "misheard",
                name,
                name,
            )
        unspoken = {
            "absent": some_of(self.names, _ABSENT * len(spoken), chance),
            "look-alike": [
                other
                for name in some_of(spoken, _LOOK_ALIKES * len(spoken), chance)
                for other in self._look_alikes(name)
            ],
            "namesake": [
                self._namesake(name.split(), chance)
                for name in some_of(spoken, _NAMESAKES * len(spoken), chance)
                if name.count(" ") == 1 and self._full_names
            ],
            "inflection": [chance.choice(forms) for name in spoken if (forms := self._inflections(name))],
        }
        for kind, names in unspoken.items():
            yield from (Query(kind, name, name) for name in names if not archive.was_said(name))
        respelled = [
            *(
                ("homophone", name, self._homophones.get(name))
                for name in some_of(spoken, _RESPELLED * len(spoken), chance)
            ),
            *(
                ("rare spelling", name, archive.rarer_spellings(name))
                for name in recurring + some_of(own, _RESPELLED * len(own), chance)
            ),
        ]
        for kind, name, others in respelled:
            if others and not archive.was_said(other := chance.choice(others)):
                yield Query(kind, other, name)

    def _look_alikes(self, name: str) -> list[str]:
        """Another well-known name, as Algeria is to Nigeria."""
        if zipf(name, self._language) < _WELL_KNOWN_ZIPF:
            return []
        found = process.extract(name, self._well_known, scorer=fuzz.ratio, score_cutoff=65, limit=3)
        return [other for other, _, _ in found if other != name]

    def _inflections(self, name: str) -> list[str]:
        """Rules find these. The scores must not take one for a mishearing, however small the collection."""
        forms = paradigm_of(name, self._language) - {name}
        return sorted(form for form in forms if form in self._is_name or zipf(form, self._language))

    def _namesake(self, name: list[str], chance: random.Random) -> str:
        """A full name that shares one part with it, as a relative's would."""
        first, last = chance.choice(self._full_names)
        return f"{first} {name[1]}" if chance.random() < 0.6 else f"{name[0]} {last}"

    def _same_to_the_ear(self, name: str) -> list[str]:
        """The name, its homophones among the names, and its letters as two words or as one."""
        letters = name.replace(" ", "")
        respaced = [letters, *(f"{letters[:cut]} {letters[cut:]}" for cut in range(3, len(letters) - 2))]
        return sorted({name, *respaced, *self._sound_alikes.get(self._sounds([name])[0], ())})

    def _sounds(self, names: list[str]) -> list[str]:
        """The pronouncer knows English alone. Elsewhere, only a letter's doubling is taken to be unheard."""
        if self._language == DEFAULT_LANGUAGE:
            return list(map(loosely, self._pronouncer.sounds(names)))
        return list(map(without_doubles, names))


def some_of(names: Sequence[str], count: float, chance: random.Random) -> list[str]:
    """A fraction counts as that chance of one more."""
    return chance.sample(names, min(len(names), int(count + chance.random())))
