"""An open archive's notes: those that it remembers, those given for now, and its transcripts' own labels."""

import threading
import zlib
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from indexer.engines import Snapshot
from indexer.progress import Progress, silently
from indexer.text.words import phrase_of
from namenorm.classes.decisions import Decisions, holds_any
from namenorm.defaults import MIN_SCORE
from namenorm.files.notes.document import Notes
from namenorm.files.notes.matching import Matched
from namenorm.files.paths import Where
from namenorm.gathering.noting import NotedNames
from namenorm.proposing.models import models_with
from namenorm.resolving.findings import Finding
from namenorm.resolving.mentions import mention_at
from namenorm.resolving.notes.dossier import Dossier
from namenorm.resolving.notes.evident import evident_names
from namenorm.resolving.notes.finder import NotedFinder, NotedHit
from namenorm.resolving.tallies import tallies_of
from namenorm.results import Explanation

if TYPE_CHECKING:
    from namenorm.models.model import Model


class Noted:
    """For one snapshot. Threads may share it."""

    def __init__(
        self, notes: Notes, matched: Sequence[Matched], snapshot: Snapshot, model: "Model | Where"
    ) -> None:
        self.notes, self.snapshot, self._lock = notes, snapshot, threading.Lock()
        self.dossier = Dossier(matched, snapshot.lexicon, snapshot.language)
        self._found: set[str] = set()
        self._finder = NotedFinder(self.dossier, snapshot, models_with(model))

    @cached_property
    def checksum(self) -> str:
        return f"{zlib.crc32(ascii(list(self.notes.values())).encode()):x}" if self.notes else ""

    def hits(self, phrases: Sequence[str], progress: Progress = silently) -> dict[str, list[NotedHit]]:
        with self._lock:
            self._found.update(hits := self._finder.hits(phrases, progress))
            return hits

    def found_among(self, phrases: Sequence[str]) -> list[str]:
        """Those for which a search so far has had any hit, however faint."""
        return [phrase for phrase in phrases if phrase in self._found]

    def names(self, progress: Progress) -> NotedNames:
        """For the directory. No decision changes them."""
        language, source, names = self.snapshot.language, self.dossier.source, self.dossier.names()
        likely = {
            name: hits
            for name, own in self.hits(names, progress).items()
            if (hits := [one.hit for one in own if one.hit.score >= MIN_SCORE])
        }
        found = {name: tallies_of(source(name).written, hits, language) for name, hits in likely.items()}
        evident = evident_names(chain(*self.notes.values()), names, language)
        sources = ({name: source(name) for name in own} for own in (evident, found))
        return NotedNames(found, *sources)

    def findings(
        self, names: Sequence[str], decisions: Decisions, progress: Progress = silently, explain: bool = False
    ) -> list[list[Finding]]:
        """Each name's, but for those that the user has ruled out, for it or for a longer name."""
        hits = self.hits([phrase for name in names if (phrase := phrase_of(name))], progress)

        def allowed(name: str) -> list[NotedHit]:
            if not (own := hits.get(phrase := phrase_of(name))):
                return []
            wholes = [phrase, *(one for one in decisions.spelling_of if holds_any(one, [phrase]))]
            barred = [one for whole in wholes for one in decisions.on_name(whole.split())[1]]
            return [one for one in own if not one.hit.place.occurrence.touches_any(barred)]

        return [[_finding(name, one, explain) for one in allowed(name)] for name in names]


def _finding(name: str, noted: NotedHit, explain: bool) -> Finding:
    (place, score, *_), source = noted
    alignment = [(phrase_of(name), place.occurrence.phrase)]
    why = Explanation(f"like a name in {source.citation}", alignment, {}) if explain else None
    return Finding(mention_at(name, place, score, why), score, is_certain=False, source=source)
