"""An archive's names, and how often and in which recordings each is written.

The counts are kept in a file, so that the next census need read only the transcripts that are new.
"""

import hashlib
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple, Self

from indexer.engines import Snapshot
from indexer.progress import Progress, log
from indexer.text.passages import Passage
from namenorm.gathering.batch import WORDS_IN_A_BATCH, Batch, in_parts
from namenorm.gathering.keeping import Kept
from namenorm.resolving.capitals import Runs, runs_in
from namenorm.resolving.detection import Detector, lacks_capitals


class _Count(NamedTuple):
    mentions: int = 0
    recordings: tuple[int, ...] = ()
    """By number."""


@dataclass
class _Counts:
    files: set[str] = field(default_factory=set)
    """A fingerprint of each."""
    runs: Runs = field(default_factory=Runs)
    recordings: dict[str, int] = field(default_factory=dict)
    of_phrase: dict[str, _Count] = field(default_factory=dict)

    def to_json(self) -> list[Any]:
        runs = [(*run, count) for run, count in self.runs.items()]
        return [list(self.files), runs, self.recordings, self.of_phrase]

    @classmethod
    def from_json(cls, stored: list[Any]) -> Self:
        files, runs, recordings, of_phrase = stored
        return cls(
            set(files),
            Runs({(text, follows): count for text, follows, count in runs}),
            recordings,
            {phrase: _Count(mentions, tuple(where)) for phrase, (mentions, where) in of_phrase.items()},
        )


class Census:
    def __init__(self, snapshot: Snapshot, kept: Kept, progress: Progress) -> None:
        self._snapshot, lexicon, language = snapshot, snapshot.lexicon, snapshot.language
        records = sorted((file, record) for file, record in snapshot.catalog.files.items() if record.words)
        file_of = {hashlib.sha256(ascii(one).encode()).hexdigest()[:16]: one[0] for one in records}
        earlier = _Counts.from_json(stored) if (stored := kept.load(language)) else _Counts()
        self._counts = counts = earlier if earlier.files <= file_of.keys() else _Counts()
        new = [file for fingerprint, file in file_of.items() if fingerprint not in counts.files]

        def parts(task: str) -> Iterable[list[Passage]]:
            return in_parts(snapshot, progress(new, task, len(new)))

        first_pass = parts("Finding names")
        is_small = sum(snapshot.catalog.files[file].words for file in new) <= WORDS_IN_A_BATCH
        held = list(first_pass) if is_small else []
        counts.runs.update(runs_in(chain.from_iterable(held or first_pass), language))
        if lacks_capitals(lexicon):
            log.warning("most of the text has no capitals, so its names are told less well from other words")
        self.names = Detector(lexicon, language, counts.runs).names()
        so_far = counts.of_phrase if counts.files else dict.fromkeys(self.names.evident, _Count())
        counts.of_phrase = self._added(so_far, held or parts("Counting names"))
        self._include(self.names.evident)
        self.lexicon = lexicon
        self._lock, self._keys = threading.Lock(), list[str]()
        self.files = sorted(file_of)
        """A fingerprint of each, with its path."""
        if new:
            counts.files = set(file_of)
            kept.save(language, counts.to_json())

    def count(self, phrase: str) -> tuple[int, frozenset[str]]:
        """Its occurrences, and their recordings."""
        with self._lock:
            self._include([phrase])
            if len(self._keys) < len(self._counts.recordings):
                self._keys = list(self._counts.recordings)
            mentions, numbers = self._counts.of_phrase[phrase]
            return mentions, frozenset(map(self._keys.__getitem__, numbers))

    def _include(self, phrases: Iterable[str]) -> None:
        """Count any of these that are not counted yet, from their own passages alone."""
        if new := [phrase for phrase in phrases if phrase not in self._counts.of_phrase]:
            passages = chain.from_iterable(self._snapshot.passages_with(phrase.split()) for phrase in new)
            distinct = list({(one.file, one.offset): one for one in passages}.values())
            self._counts.of_phrase |= self._added(dict.fromkeys(new, _Count()), [distinct])

    def _added(self, totals: dict[str, _Count], parts: Iterable[list[Passage]]) -> dict[str, _Count]:
        number_of = self._counts.recordings
        for passages in filter(None, parts):
            batch = Batch(passages, self._snapshot.lexicon)
            numbers = [number_of.setdefault(one, len(number_of)) for one in batch.recording_keys]
            for phrase, (mentions, recordings) in totals.items():
                if places := batch.heard_in(phrase):
                    heard_in = (*recordings, *(numbers[place] for place in set(places)))
                    totals[phrase] = _Count(mentions + len(places), heard_in)
        return totals
