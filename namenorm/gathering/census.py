"""An archive's names, and how often and in which recordings each spelling is heard.

Taking it reads the whole archive. No decision changes it, so one census serves a whole review.
"""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from indexer.engines import Snapshot
from indexer.progress import Progress, log, silently
from indexer.text.passages import Passage
from namenorm.gathering.batch import WORDS_IN_A_BATCH, Batch, in_parts
from namenorm.gathering.index_classes import file_keys
from namenorm.gathering.recognising import Recogniser
from namenorm.gathering.sightings import Sightings


class Heard(NamedTuple):
    mentions: int = 0
    recordings: tuple[int, ...] = ()
    """By number."""


class Census:
    def __init__(self, snapshot: Snapshot, progress: Progress = silently) -> None:
        self._snapshot, files = snapshot, list(file_keys(snapshot).values())
        lexicon, language = snapshot.lexicon, snapshot.language

        def parts(task: str) -> Iterable[list[Passage]]:
            return in_parts(snapshot, progress(files, task, len(files)))

        first_pass = parts("Finding names")
        held = list(first_pass) if lexicon.size <= WORDS_IN_A_BATCH else []
        sightings = Sightings(chain.from_iterable(held or first_pass), lexicon, language)
        self.recogniser = Recogniser(lexicon, language, sightings)
        if self.recogniser.lacks_capitals:
            log.warning("most of the text has no capitals, so its names are told less well from other words")
        self.names = dict(sorted(self.recogniser.names().items()))
        """Each by its phrase, as it is mostly written."""
        self._numbers: dict[str, int] = {}
        classed = (member.phrase for members in snapshot.classification.found for member in members)
        self._heard = self._counted({*self.names, *classed}, held or parts("Counting names"))

    def include(self, phrases: Iterable[str]) -> None:
        """Count any of these that are no names of the archive's own, from their passages alone."""
        new = [phrase for phrase in phrases if (phrase, False) not in self._heard]
        passages = chain.from_iterable(self._snapshot.passages_with(phrase.split()) for phrase in new)
        self._heard |= self._counted(new, [list({(one.file, one.offset): one for one in passages}.values())])

    def heard(self, phrase: str, *, is_root: bool) -> Heard:
        """A root that is also an everyday word counts only where it has a capital."""
        return self._heard[phrase, is_root]

    def _counted(
        self, phrases: Iterable[str], parts: Iterable[list[Passage]]
    ) -> dict[tuple[str, bool], Heard]:
        totals = {(phrase, is_root): Heard() for phrase in phrases for is_root in (False, True)}
        for passages in filter(None, parts):
            batch = Batch(passages, self._snapshot.lexicon, self._snapshot.language)
            numbers = [self._numbers.setdefault(one, len(self._numbers)) for one in batch.recording_keys]
            for (phrase, is_root), (mentions, recordings) in totals.items():
                places = batch.heard_in(phrase, needs_capital=is_root and self.recogniser.is_ordinary(phrase))
                totals[phrase, is_root] = Heard(
                    mentions + len(places), (*recordings, *(numbers[place] for place in set(places)))
                )
        return totals
