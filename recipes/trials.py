"""The archives on which the resolver is fitted, each with a keeper's list of its names."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from indexer.lexicon.tally import lexicon_of
from indexer.text.language import DEFAULT_LANGUAGE
from indexer.text.words import phrase_of
from namenorm.proposing.known_errors import KnownErrors, known_errors_in
from namenorm.training.word_alignment import misrecognitions
from recipes import spelling
from recipes.archives import Archive
from recipes.crowds import Crowd
from recipes.parallel_speech import Corpora, Utterance, by_recording, held_out_names, names_in, utterances_of
from recipes.searches import Query, Searches, some_of
from recipes.strangers import Strangers

_SIZES = [(1_000_000, 1), (35_000, 3), (4_000, 6), (300, 20), (20, 100)]
"""Words in an archive, and such archives for each recogniser."""
_RECURRING_FROM = 4_000
"""From this size, a keeper lists only the names that are spoken twice."""
_MOST_NAMES = 800
_SEVERAL_RECOGNISERS = 0.4
"""Where several heard the same speech, each gives only this share of its archives."""
_CROWDS = [(120, 20_000, 7), (20, 4_000, 12), (1, 0, 400)]
"""Families of names; words of other speech; such archives."""
_ADAPTED_SHARE, _CAPTIONED = 0.3, 300
"""Of the archives that are searched with known errors, and the utterances that those are learned from."""


class Design(NamedTuple):
    """One archive. With `families`, a crowd of names is planted in it."""

    corpus: str
    recogniser: str
    words: int
    families: int
    number: int


class Trial(NamedTuple):
    archive: Archive
    queries: list[Query]
    kept: list[str]
    """The keeper's list, if there is one. All its names were spoken."""
    known_errors: KnownErrors


class Trials:
    def __init__(
        self, data: Path, parallel: Corpora, searches: Searches, homophones: Iterable[tuple[str, str]]
    ) -> None:
        self._corpora = {name: parallel[name] for name in ("earnings", "talks")}
        self._lists = {name: _as_written(corpus) for name, corpus in self._corpora.items()}
        for folder, corpus in whole_archives(data).items():
            self._corpora[folder.name] = corpus
            self._lists[folder.name] = (folder / "names.txt").read_text("utf-8").splitlines()
        names = {*searches.names, *(phrase_of(name) for own in self._lists.values() for name in own)}
        surnames = {members[0] for members in spelling.training_classes(data, "ancestry-surname")}
        self._unasked, self.strangers = held_out_names(data), Strangers(names, surnames, homophones)
        self._crowd = Crowd(searches.archives.planter.sightings, self.strangers.surnames)

    def designs(self, seed: int) -> list[Design]:
        chance, designs = random.Random(seed), []
        voices = [(name, sorted(corpus[0].heard)) for name, corpus in self._corpora.items()]
        for corpus, recognisers in voices:
            designs += [
                Design(corpus, recogniser, words, 0, 1000 * seed + number)
                for words, archives in _SIZES
                for recogniser in recognisers
                for number in range(archives)
                if len(recognisers) == 1 or chance.random() < _SEVERAL_RECOGNISERS
            ]
        plain = [(corpus, recognisers[0]) for corpus, recognisers in voices if len(recognisers) == 1]
        return designs + [
            Design(*chance.choice(plain), words, families, 1000 * seed + number)
            for families, words, archives in _CROWDS
            for number in range(archives)
        ]

    def built(self, design: Design) -> Trial:
        chance, by = random.Random(repr(design)), design.recogniser
        drawn, rest = excerpt(self._corpora[design.corpus], by, design.words, chance)
        crowd = self._crowd.names(design.families, chance)
        planted = self._crowd.speech(crowd, design.families // 3 + 1, chance)
        archive = Archive(
            [(one, by) for one in drawn], [], [(one, "planted") for one in planted], DEFAULT_LANGUAGE
        )
        least = 2 if design.words >= _RECURRING_FROM else 1
        kept, planted_names = (
            [name for name in names if archive.times_said(phrase_of(name)) >= least]
            for names in (self._lists[design.corpus], map(str.title, crowd))
        )
        spoken = some_of(planted_names if design.families else kept, _MOST_NAMES, chance)
        queries = [Query("spoken", name, phrase_of(name)) for name in spoken]
        queries += self.strangers.queries([query.meant for query in queries], archive, chance)
        return Trial(
            archive,
            [query for query in queries if query.meant not in self._unasked],
            sorted({*kept, *spoken}),
            _known_errors(rest[:_CAPTIONED], by) if chance.random() < _ADAPTED_SHARE else {},
        )


def excerpt(
    corpus: list[Utterance], recogniser: str, words: int, chance: random.Random
) -> tuple[list[Utterance], list[Utterance]]:
    """So many words of speech, and the rest. A short excerpt begins anywhere in its recording."""
    recordings = by_recording(one for one in corpus if recogniser in one.heard)
    chance.shuffle(recordings)
    start = chance.randrange(len(recordings[0])) * (words < _RECURRING_FROM)
    speech = [one for recording in recordings for one in recording][start:]
    for size, utterance in enumerate(speech):
        if words <= 0:
            return speech[:size], speech[size:]
        words -= len(utterance.said.folded)
    return speech, []


def whole_archives(data: Path) -> dict[Path, list[Utterance]]:
    folders = sorted((data / "archives" / "train").iterdir())
    return {folder: utterances_of(folder.name, DEFAULT_LANGUAGE, _lines(folder)) for folder in folders}


def _lines(folder: Path) -> Iterator[tuple[str, str, dict[str, str]]]:
    for path in sorted((folder / "heard").iterdir()):
        versions = ((folder / kind / path.name).read_text("utf-8").splitlines() for kind in ("said", "heard"))
        yield from ((path.stem, said, {"own": heard}) for said, heard in zip(*versions, strict=True))


def _as_written(corpus: list[Utterance]) -> list[str]:
    """Its names, each in its commonest spelling."""
    names, written = names_in(corpus, DEFAULT_LANGUAGE), defaultdict[str, Counter[str]](Counter)
    for utterance in corpus:
        words, starts, stops = utterance.said.words
        for run in {*utterance.entities, *(range(number, number + 1) for number in range(len(words)))}:
            if (name := " ".join(words[run.start : run.stop])) in names:
                written[name][utterance.said.text[starts[run.start] : stops[run.stop - 1]]] += 1
    return [max(sorted(counts), key=counts.__getitem__) for _, counts in sorted(written.items())]


def _known_errors(captioned: list[Utterance], by: str) -> KnownErrors:
    errors = Counter[tuple[str, str]]()
    for utterance in captioned:
        errors.update(misrecognitions(utterance.said.folded, utterance.heard[by].folded))
    return known_errors_in(errors, lexicon_of(one.heard[by] for one in captioned)) if errors else {}
