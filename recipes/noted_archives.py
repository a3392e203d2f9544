"""The archives on which `notes` is fitted. Some have their own notes, and some have made ones."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.words import fold, spellings_of, words_of
from namenorm.files.notes.document import Document
from namenorm.files.notes.formats import documents_in
from namenorm.files.notes.matching import Matched
from recipes.archives import Archive
from recipes.parallel_speech import Corpora, Utterance, by_recording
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
_FOLDERS = {"earnings": "calls", "digests": "digests"}
_CASELESS = ("ar", "ja", "zh")
_COMMONEST_TOPIC_ZIPF = 4.5
_UNCASED_SHARE, _MISTYPED_SHARE = 0.08, 0.04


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
    ("earnings", "own", 1, _WHOLE, 21),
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
    ("digests", "title", 18, _WHOLE, 10),
    ("digests", "title", 1, _WHOLE, 70),
    ("digests", "lines", 1, 3, 600),
    ("engineers", "title", 15, _WHOLE, 4),
    ("engineers", "list", 5, _WHOLE, 6),
    ("talks", "title", 15, _WHOLE, 8),
    ("talks", "list", 5, _WHOLE, 6),
    ("sentences", "list", 1, 60, 60),
    ("sentences", "list", 1, 3, 700),
    ("sentences", "title", 1, 1, 300),
]
"""A corpus; its notes; recordings; utterances of each; such archives."""
_FOREIGN = [(200, 3), (3, 30)]
"""Utterances, and such archives in each language."""


class NotedArchives:
    def __init__(self, data: Path, corpora: dict[str, Corpora], seed: int) -> None:
        self._seed, self._folder = seed, data / "archives" / "train"
        whole = {folder.name: own for folder, own in whole_archives(data).items()}
        self._speech = {
            (language, corpus): by_recording(own)
            for language, some in (corpora | {DEFAULT_LANGUAGE: corpora[DEFAULT_LANGUAGE] | whole}).items()
            for corpus, own in some.items()
            if corpus in _VOICES and language not in _CASELESS
        }
        del self._speech[DEFAULT_LANGUAGE, "digests"][HELD_OUT]
        self._sentences = {
            language: [one for recording in own for one in recording]
            for (language, corpus), own in self._speech.items()
            if corpus == "sentences"
        }

    def designs(self) -> list[Design]:
        designs = [Design(*plan, number) for *plan, archives in _PLANS for number in range(archives)]  # type: ignore
        return designs + [
            Design("sentences", "list", 1, utterances, number, language)
            for language in sorted(self._sentences.keys() - {DEFAULT_LANGUAGE})
            for utterances, archives in _FOREIGN
            for number in range(archives)
        ]

    def built(self, design: Design) -> tuple[Archive, list[Matched]]:
        chance = random.Random(repr((design, self._seed)))
        recordings = self._recordings(design, chance)
        voices = [voice for voice in _VOICES[design.corpus] if voice in recordings[0][0].heard] or [
            max(recordings[0][0].heard)
        ]
        voice = voices[design.number // (2 if design.recordings == 10 else 1) % len(voices)]
        is_cased = chance.random() > _UNCASED_SHARE
        heard = [
            (one if is_cased else one.uncased, voice) for own in recordings for one in _in_a_row(own, voice)
        ]
        keys = [(own[0].said.file, own[0].said.recording) for own in recordings]
        matched = [
            Matched(document, frozenset(keys if design.notes == "pooled" else [key]))
            for key, own in zip(keys, recordings, strict=True)
            for document in self._notes(design, own, chance)
        ]
        return Archive(heard, [], [], design.language), matched

    def _recordings(self, design: Design, chance: random.Random) -> list[list[Utterance]]:
        """In turn, so that the archives of one plan cover the corpus."""
        if design.corpus == "sentences":
            return [chance.sample(self._sentences[design.language], design.utterances)]
        every, first = self._speech[design.language, design.corpus], design.number * design.recordings
        whole = [every[(first + step) % len(every)] for step in range(design.recordings)]
        starts = [chance.randint(0, max(len(own) - design.utterances, 0)) for own in whole]
        return [own[start : start + design.utterances] for own, start in zip(whole, starts, strict=True)]

    def _notes(self, design: Design, speech: list[Utterance], chance: random.Random) -> list[Document]:
        other = chance.choice(self._speech[design.language, design.corpus])
        if design.notes == "list":
            others = (
                chance.sample(self._sentences[design.language], 30) if design.corpus == "sentences" else other
            )
            return [_made(_listed(speech, others, chance))]
        documents = self._documents(design.corpus, other if design.notes == "mixed" else speech)
        if design.notes == "title":
            return [_made([_title(design, speech, documents, chance)])]
        return [_made(_lines_about(speech, documents, chance))] if design.notes == "lines" else documents

    def _documents(self, corpus: str, speech: list[Utterance]) -> list[Document]:
        folder = self._folder / _FOLDERS.get(corpus, corpus) / "notes" / speech[0].said.recording
        return [document for path in sorted(folder.glob("*")) for document in documents_in(path)]


def _in_a_row(speech: Sequence[Utterance], voice: str) -> Iterator[Utterance]:
    """As one recording, with the offsets that it would have in a file."""
    offset, recording = 0, speech[0].said.recording
    for utterance in speech:
        if heard := utterance.heard.get(voice):
            yield replace(utterance, heard={voice: replace(heard, recording=recording, offset=offset)})
            offset += len(heard.text) + 1


def _made(lines: Sequence[str]) -> Document:
    return Document.of("made", "line", enumerate(lines, 1))


def _names(speech: Sequence[Utterance]) -> Iterator[str]:
    for utterance in speech:
        _, starts, stops = utterance.said.words
        yield from (utterance.said.text[starts[run[0]] : stops[run[-1]]] for run in utterance.entities)


def _listed(speech: list[Utterance], others: list[Utterance], chance: random.Random) -> list[str]:
    """Some of the names that are spoken and some that are not, alone or within sentences on other things."""
    spoken, unspoken = (sorted(set(_names(some))) for some in (speech, others))
    names = chance.sample(spoken, round(len(spoken) * chance.uniform(0.4, 1)))
    names += chance.sample(unspoken, min(round((len(names) + 1) * chance.uniform(0, 2)), len(unspoken)))
    names = [_mistyped(name, chance) for name in chance.sample(names, len(names))]
    if chance.random() < 0.5:
        return names
    lines = []
    for name in names:
        words = chance.choice(others).said.text.split()[: chance.randint(1, 14)]
        words.insert(chance.randint(0, len(words)), name)
        lines.append(" ".join(words))
    return lines


def _mistyped(name: str, chance: random.Random) -> str:
    """Now and then it has lost a letter, or two have changed places."""
    if len(name) < 5 or chance.random() > _MISTYPED_SHARE:
        return name
    at = chance.randrange(1, len(name) - 2)
    return name[:at] + name[at + 1] + name[at] * chance.randint(0, 1) + name[at + 2 :]


def _title(design: Design, speech: list[Utterance], documents: list[Document], chance: random.Random) -> str:
    """The file's name, a short line of the real notes, or the words that stand out in what was said."""
    short = [text for one in documents for _, text in one.lines if 2 <= len(text.split()) <= 8]
    if design.corpus == "engineers" and design.number < 2:
        title = speech[0].said.recording.replace("_", " ")
    elif short and chance.random() < 0.3:
        title = chance.choice(short)
    else:
        written = [word for one in speech for word in spellings_of(one.said.text)]
        counts, spelling = Counter(map(fold, written)), {fold(word): word for word in written}
        merits = {
            word: count * (_COMMONEST_TOPIC_ZIPF + 1 - level) ** 2
            for word, count in counts.items()
            if (level := zipf(word, design.language)) < _COMMONEST_TOPIC_ZIPF + 1
        }
        topics = sorted(merits, key=lambda word: -merits[word])[:8]
        words = chance.sample(topics, min(chance.randint(1, 4), len(topics)))
        words += chance.choices(list(map(fold, written)), k=chance.randint(0, 3) if written else 0)
        title = " ".join(_mistyped(spelling[word], chance) for word in chance.sample(words, len(words)))
    return chance.choice([title, title.lower(), title.lower(), title.title()])


def _lines_about(speech: list[Utterance], documents: list[Document], chance: random.Random) -> list[str]:
    """A few lines of the real notes, as would come with a short clip: on its names, and on others."""
    lines = [text for one in documents for _, text in one.lines]
    spoken = {
        word for name in _names(speech) for word in words_of(name) if zipf(word, DEFAULT_LANGUAGE) < 4.5
    }
    apt = [line for line in lines if not spoken.isdisjoint(words_of(line))]
    return [
        line for some in (apt, lines) for line in chance.sample(some, min(chance.randint(1, 6), len(some)))
    ]
