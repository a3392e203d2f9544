"""An archive's names, and how often and in which recordings each spelling is heard.

No decision changes it, so one census serves a whole review. Only the first reads the whole archive.
"""

import hashlib
from collections.abc import Collection, Iterable
from itertools import chain
from pathlib import Path

from indexer.engines import Snapshot
from indexer.progress import Progress, log
from indexer.text.passages import Passage
from namenorm.gathering.batch import WORDS_IN_A_BATCH, Batch, in_parts
from namenorm.gathering.counted import Counted, Heard
from namenorm.gathering.recognising import Recogniser
from namenorm.gathering.sightings import Sightings, runs_in

_Key = tuple[str, bool]


class Census:
    def __init__(self, snapshot: Snapshot, kept_in: Path, progress: Progress) -> None:
        self._snapshot, lexicon, language = snapshot, snapshot.lexicon, snapshot.language
        records = sorted((file, record) for file, record in snapshot.catalog.files.items() if record.words)
        file_of = {hashlib.sha256(ascii(one).encode()).hexdigest()[:16]: one[0] for one in records}
        self._counted = counted = Counted.of_some(set(file_of), language, kept_in)
        new = [file for fingerprint, file in file_of.items() if fingerprint not in counted.files]

        def parts(task: str) -> Iterable[list[Passage]]:
            return in_parts(snapshot, progress(new, task, len(new)))

        first_pass = parts("Finding names")
        held = (
            list(first_pass)
            if sum(snapshot.catalog.files[file].words for file in new) <= WORDS_IN_A_BATCH
            else []
        )
        counted.runs.update(runs_in(chain.from_iterable(held or first_pass), language))
        self.recogniser = Recogniser(lexicon, language, Sightings(counted.runs, lexicon, language))
        if self.recogniser.lacks_capitals:
            log.warning("most of the text has no capitals, so its names are told less well from other words")
        self.names = dict(sorted(self.recogniser.names().items()))
        """Each by its phrase, as it is mostly written."""
        phrases = {*self.names, *(one.phrase for members in snapshot.classification.found for one in members)}
        so_far = counted.heard if counted.files else dict.fromkeys(self._keys(phrases), Heard())
        counted.heard = self._added(so_far, held or parts("Counting names"))
        self.include(phrases)
        if new:
            counted.files = set(file_of)
            counted.save(kept_in)

    def include(self, phrases: Collection[str]) -> None:
        """Count any of these that are not counted yet, from their own passages alone."""
        new = [phrase for phrase in phrases if (phrase, False) not in self._counted.heard]
        passages = chain.from_iterable(self._snapshot.passages_with(phrase.split()) for phrase in new)
        distinct = list({(one.file, one.offset): one for one in passages}.values())
        self._counted.heard |= self._added(dict.fromkeys(self._keys(new), Heard()), [distinct])

    def heard(self, phrase: str, *, is_root: bool) -> Heard:
        """A root that is also an everyday word counts only where it has a capital."""
        return self._counted.heard[phrase, is_root and self.recogniser.is_ordinary(phrase)]

    def _keys(self, phrases: Iterable[str]) -> set[_Key]:
        return {(one, needs) for one in phrases for needs in (False, self.recogniser.is_ordinary(one))}

    def _added(self, totals: dict[_Key, Heard], parts: Iterable[list[Passage]]) -> dict[_Key, Heard]:
        number_of = self._counted.recordings
        for passages in filter(None, parts):
            batch = Batch(passages, self._snapshot.lexicon, self._snapshot.language)
            numbers = [number_of.setdefault(one, len(number_of)) for one in batch.recording_keys]
            for (phrase, needs_capital), (mentions, recordings) in totals.items():
                if places := batch.heard_in(phrase, needs_capital=needs_capital):
                    heard_in = (*recordings, *(numbers[place] for place in set(places)))
                    totals[phrase, needs_capital] = Heard(mentions + len(places), heard_in)
        return totals
