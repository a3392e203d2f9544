"""The archives on which `notes` is fitted. Some have their own notes, and some have made ones."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from indexer.text.language import DEFAULT_LANGUAGE
from namenorm.files.notes.document import Document
from namenorm.files.notes.formats import documents_in
from namenorm.files.notes.matching import Matched
from recipes import made_notes
from recipes.archives import Archive
from recipes.parallel_speech import CASELESS, Corpora, Utterance, by_recording
from recipes.trials import whole_archives

HELD_OUT = slice(3, None, 4)
"""Of the digests, in the order of their names. They are a check on the fit."""
_VOICES = {
    "earnings": ("amazon", "google", "rev-espnet", "rev-kaldi"),
    "digests": ("own",),
    "engineers": ("own",),
    "talks": ("draft",),
    "sentences": ("whisper-large-v2", "whisper-large-v3", "whisper-small", "canary-1b-v2"),
}
_READ = ("sentences", "people")
"""The second has those of the first that hold a full name."""
_FOLDERS = {"earnings": "calls"}
_UNCASED_SHARE, _REAL_TITLES = 0.08, 0.3
_REPEATING_SHARE = 0.5
"""Of the archives of read sentences. Each name is read once, but a recogniser repeats its mistakes."""


class Design(NamedTuple):
    corpus: str
    notes: str
    """`own`; `pooled`, where all hold for all; `mixed`, which are another's; `title`; `list`; `lines`."""
    recordings: int
    utterances: int
    """The most of each recording."""
    number: int
    language: str = DEFAULT_LANGUAGE


_WHOLE = 10_000
_PLANS = [
    ("earnings", "own", 10, _WHOLE, 8),
    ("earnings", "own", 1, _WHOLE, 20),
    ("earnings", "pooled", 3, _WHOLE, 2),
    ("earnings", "mixed", 2, _WHOLE, 3),
    ("earnings", "title", 10, _WHOLE, 6),
    ("earnings", "lines", 1, 2, 200),
    ("digests", "own", 35, _WHOLE, 1),
    ("digests", "own", 5, _WHOLE, 7),
    ("digests", "own", 1, _WHOLE, 35),
    ("digests", "pooled", 7, _WHOLE, 2),
    ("digests", "pooled", 18, _WHOLE, 1),
    ("digests", "mixed", 3, _WHOLE, 3),
    ("digests", "title", 18, _WHOLE, 16),
    ("digests", "title", 1, _WHOLE, 70),
    ("digests", "lines", 1, 3, 600),
    ("digests", "list", 3, 6, 150),
    ("engineers", "title", 15, _WHOLE, 4),
    ("engineers", "list", 5, _WHOLE, 6),
    ("talks", "title", 15, _WHOLE, 12),
    ("talks", "list", 5, _WHOLE, 6),
    ("sentences", "list", 1, 60, 60),
    ("sentences", "list", 1, 4, 400),
    ("people", "list", 4, 10, 80),
    ("people", "list", 2, 2, 700),
    ("people", "list", 1, 4, 1000),
    ("sentences", "title", 1, 3, 500),
]
"""A corpus; its notes; recordings; utterances of each; such archives."""
_FOREIGN = [(200, 3), (3, 30)]
"""Utterances, and such archives in each language."""


class NotedArchives:
    def __init__(self, data: Path, corpora: dict[str, Corpora], seed: int) -> None:
        self._seed, self._folder, self._like = seed, data / "archives" / "train", made_notes.LookAlikes(data)
        english = corpora[DEFAULT_LANGUAGE] | {
            folder.name: own for folder, own in whole_archives(data).items()
        }
        self._long = {name: by_recording(english[name]) for name in _VOICES if name != "sentences"}
        del self._long["digests"][HELD_OUT]
        self._read = {
            ("sentences", one): own["sentences"] for one, own in corpora.items() if one not in CASELESS
        }
        self._read["people", DEFAULT_LANGUAGE] = [
            one for one in english["sentences"] if any(len(run) == 2 for run in one.entities)
        ]

    def designs(self) -> list[Design]:
        designs = [Design(*plan[:4], number) for plan in _PLANS for number in range(plan[4])]
        return designs + [
            Design("sentences", "list", 1, utterances, number, language)
            for language in sorted({language for _, language in self._read} - {DEFAULT_LANGUAGE})
            for utterances, archives in _FOREIGN
            for number in range(archives)
        ]

    def built(self, design: Design) -> tuple[Archive, list[Matched]]:
        chance = random.Random(repr((design, self._seed)))
        recordings, is_cased = self._recordings(design, chance), chance.random() > _UNCASED_SHARE
        voice, heard, matched = self._voice(design, recordings[0][0]), [], []
        keys = [(name := f"{own[0].said.recording}#{n}", name) for n, own in enumerate(recordings)]
        for number, (key, own) in enumerate(zip(keys, recordings, strict=True)):
            heard += [(one if is_cased else one.uncased, voice) for one in _in_a_row(own, voice, key[1])]
            other = recordings[number - 1] if recordings[1:] else self._drawn(design, chance)
            holders = frozenset(keys if design.notes == "pooled" else [key])
            matched += [Matched(one, holders) for one in self._notes(design, own, other, chance)]
        return Archive(heard, [], [], design.language), matched

    def _recordings(self, design: Design, chance: random.Random) -> list[list[Utterance]]:
        """In turn, so that the archives of one plan cover the corpus. Sentences are dealt into recordings."""
        count, length = design.recordings, design.utterances
        if design.corpus in _READ:
            drawn = chance.sample(self._read[design.corpus, design.language], count * length)
            if chance.random() < _REPEATING_SHARE:
                drawn = chance.choices(drawn[: len(drawn) // 2 + 1], k=len(drawn))
            return [drawn[start::count] for start in range(count)]
        every = self._long[design.corpus]
        whole = [every[(design.number * count + step) % len(every)] for step in range(count)]
        return [own[chance.randint(0, max(len(own) - length, 0)) :][:length] for own in whole]

    def _drawn(self, design: Design, chance: random.Random) -> list[Utterance]:
        if design.corpus in _READ:
            return chance.sample(self._read[design.corpus, design.language], 30)
        return chance.choice(self._long[design.corpus])

    def _voice(self, design: Design, utterance: Utterance) -> str:
        """The next one each time that a plan has gone through its corpus, so each hears all of it."""
        voices = [
            one for one in _VOICES.get(design.corpus, _VOICES["sentences"]) if one in utterance.heard
        ] or sorted(utterance.heard)
        rounds = design.number * design.recordings // len(self._long.get(design.corpus, [()]))
        return voices[(design.number if design.recordings == 1 else rounds) % len(voices)]

    def _notes(
        self, design: Design, speech: list[Utterance], other: list[Utterance], chance: random.Random
    ) -> list[Document]:
        owner = (self._drawn(design, chance) if design.notes == "mixed" else speech)[0].said.recording
        folder = self._folder / _FOLDERS.get(design.corpus, design.corpus) / "notes" / owner
        documents = [document for path in sorted(folder.glob("*")) for document in documents_in(path)]
        real = [text for document in documents for _, text in document.lines]
        if design.notes == "list":
            lines = made_notes.listed(speech, other, self._like, chance)
        elif design.notes == "lines":
            lines = made_notes.lines_about(speech, real, chance)
        elif design.notes == "title":
            titles = [text for text in real if 2 <= len(text.split()) <= 8]
            titles += [owner.replace("_", " ")] * (
                design.corpus == "engineers"
            )  # it is named after its guest
            is_real = titles and chance.random() < _REAL_TITLES
            title = chance.choice(titles) if is_real else made_notes.title(speech, chance)
            lines = [chance.choice([title, title.lower(), title.lower(), title.title()])]
        else:
            return documents
        return [Document.of("made", "line", enumerate(lines, 1))]


def _in_a_row(speech: Sequence[Utterance], voice: str, recording: str) -> Iterator[Utterance]:
    """As one recording, with the offsets that it would have in a file."""
    offset = 0
    for utterance in speech:
        if heard := utterance.heard.get(voice):
            yield replace(
                utterance, heard={voice: replace(heard, file=recording, recording=recording, offset=offset)}
            )
            offset += len(heard.text) + 1
